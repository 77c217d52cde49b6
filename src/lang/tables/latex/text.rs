//! The string in a `\text{…}`.

use crate::lang::tables::notation::{LATEX_BACKSLASH, LATEX_SYMBOLS, greek_letters, unspelt};

/// The Greek letter whose command this begins with, and the rest.
pub fn greek(latex: &str) -> Option<(char, &str)> {
    let command = latex.strip_prefix("{\\")?;
    greek_letters().find_map(|(letter, name)| Some((letter, command.strip_prefix(name)?.strip_prefix('}')?)))
}

/// The character whose code this begins with, as in `[U+2603]`, and the rest.
fn coded(latex: &str) -> Option<(char, &str)> {
    let code = latex.strip_prefix("[U+")?;
    let len = code.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let c = char::from_u32(u32::from_str_radix(&code[..len], 16).ok()?)?;
    Some((c, code[len..].strip_prefix(']')?))
}

/// The first character that is typeset, and the rest.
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

/// The string of the `\text{…}` that this begins with, and the rest.
pub fn read(latex: &str) -> Option<(String, &str)> {
    let mut rest = latex.strip_prefix("\\text{")?;
    let mut plain = String::new();
    // What is typeset since the last backslash that spells nothing.
    let mut run = String::new();
    loop {
        if let Some(after) = rest.strip_prefix('}') {
            return Some((plain + &unspelt(&run), after));
        } else if let Some(after) = rest.strip_prefix("{}") {
            rest = after;
        } else if let Some(after) = rest.strip_prefix(LATEX_BACKSLASH) {
            plain += &unspelt(&std::mem::take(&mut run));
            plain.push('\\');
            rest = after;
        } else {
            let (c, after) = character(rest)?;
            run.push(c);
            rest = after;
        }
    }
}
