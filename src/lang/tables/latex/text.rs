//! Reads the string in a `\text{…}` that `render/latex.rs` wrote.
//!
//! The writer shows an unprintable character as an *escape*, such as a backslash followed by `n`. If the user's string
//! itself has a backslash that would look like the start of an escape, the writer uses `LATEX_BACKSLASH` for it.

use crate::lang::tables::notation::{LATEX_BACKSLASH, LATEX_SYMBOLS, decode_escapes, greek_letters};

/// If `latex` begins with the command for a Greek letter, that letter and the LaTeX after the command.
pub fn greek(latex: &str) -> Option<(char, &str)> {
    let command = latex.strip_prefix("{\\")?;
    greek_letters().find_map(|(letter, name)| Some((letter, command.strip_prefix(name)?.strip_prefix('}')?)))
}

/// If `latex` begins with a code such as `[U+2603]`, the character with that code and the LaTeX after the code.
fn coded(latex: &str) -> Option<(char, &str)> {
    let code = latex.strip_prefix("[U+")?;
    let len = code.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let c = char::from_u32(u32::from_str_radix(&code[..len], 16).ok()?)?;
    Some((c, code[len..].strip_prefix(']')?))
}

/// The first character that `latex` typesets, and the LaTeX after it.
fn character(latex: &str) -> Option<(char, &str)> {
    let mut chars = latex.chars();
    match chars.next()? {
        '\\' => match chars.next()? {
            c if "#$%&_{}".contains(c) => Some((c, chars.as_str())),
            _ => LATEX_SYMBOLS.into_iter().find_map(|(c, command)| Some((c, latex.strip_prefix(command)?))),
        },
        '$' => greek(chars.as_str()).and_then(|(letter, rest)| Some((letter, rest.strip_prefix('$')?))),
        '{' => Some(('[', chars.as_str().strip_prefix("[}")?)),
        c => coded(latex).or(Some((c, chars.as_str()))),
    }
}

/// If `latex` begins with a `\text{…}`, the string in it and the LaTeX after the closing brace.
pub fn read(latex: &str) -> Option<(String, &str)> {
    let mut rest = latex.strip_prefix("\\text{")?;
    let mut plain = String::new();
    // The characters since the last `LATEX_BACKSLASH`. Escapes are decoded only within such a run, so that this literal
    // backslash never begins one.
    let mut run = String::new();
    loop {
        if let Some(after) = rest.strip_prefix('}') {
            return Some((plain + &decode_escapes(&run), after));
        } else if let Some(after) = rest.strip_prefix("{}") {
            rest = after;
        } else if let Some(after) = rest.strip_prefix(LATEX_BACKSLASH) {
            plain += &decode_escapes(&std::mem::take(&mut run));
            plain.push('\\');
            rest = after;
        } else {
            let (c, after) = character(rest)?;
            run.push(c);
            rest = after;
        }
    }
}
