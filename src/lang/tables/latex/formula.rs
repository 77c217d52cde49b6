//! Reads a formula that `render/latex.rs` wrote, and gives back the plain text that agm prints for the value.

use super::text;
use crate::error::excerpt;
use crate::lang::failure::{Context, Outcome, fail};

/// If `latex` begins with a group in braces, the content of that group and the text after it. Groups do not nest.
fn group(latex: &str) -> Option<(&str, &str)> {
    latex.strip_prefix('{')?.split_once('}')
}

/// The plain text of the first symbol, subscript, superscript or command in `latex`, and the LaTeX after it. It is
/// `None` for LaTeX that agm does not write.
fn unit(latex: &str) -> Option<(String, &str)> {
    if let Some(rest) = latex.strip_prefix("\\,") {
        return Some(("*".to_owned(), rest));
    } else if let Some(rest) = latex.strip_prefix("\\tfrac") {
        let (above, rest) = group(rest)?;
        let (below, rest) = group(rest)?;
        return Some((format!("{above}/{below}*"), rest));
    } else if let Some((letter, rest)) = text::greek(latex) {
        return Some((letter.to_string(), rest));
    }
    let mut chars = latex.chars();
    match (chars.next()?, chars.as_str()) {
        ('\\', _) => text::read(latex),
        ('{' | '}', _) => None,
        (mark @ ('^' | '_'), rest) if rest.starts_with('{') => {
            let (script, rest) = group(rest)?;
            let is_number = script.bytes().all(|byte| byte.is_ascii_digit());
            Some((if is_number { format!("{mark}{script}") } else { format!("{mark}({script})") }, rest))
        }
        (c, rest) => Some((c.to_string(), rest)),
    }
}

/// The plain text of a formula. The `*` that the writer leaves out after a number is put back. `line` is the line
/// number for messages.
pub fn decode(latex: &str, line: usize) -> Outcome<String> {
    let mut plain = String::new();
    let mut rest = latex;
    let mut is_after_number = false;
    while !rest.is_empty() {
        let Some((text, after)) = unit(rest) else {
            return fail(format!("line {line} has LaTeX that agm does not write: {}", excerpt(rest)))
                .hint("save the table as CSV");
        };
        let is_word = rest.starts_with("\\text");
        if is_after_number && (is_word || text.starts_with(|c: char| c.is_alphabetic() || c == '(')) {
            plain.push('*');
        }
        is_after_number = !is_word && text.ends_with(|c: char| c.is_ascii_digit());
        plain += &text;
        rest = after;
    }
    Ok(plain)
}

/// If `text` begins like `1/2)*`, which is a bracketed coefficient without its opening bracket, the fraction and the
/// text from the `*` on.
fn coefficient(text: &str) -> Option<(&str, &str)> {
    let len = text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'/').count();
    let rest = text[len..].strip_prefix(')')?;
    (text[..len].contains('/') && rest.starts_with('*')).then_some((&text[..len], rest))
}

/// The formula without the brackets that the writer puts round a fractional coefficient when it cuts that coefficient
/// across lines. The brackets of an exponent are kept.
pub fn without_added_brackets(formula: &str) -> String {
    let mut plain = String::with_capacity(formula.len());
    let mut rest = formula;
    while let Some((before, after)) = rest.split_once('(') {
        plain += before;
        let (kept, after) = coefficient(after).filter(|_| !before.ends_with('^')).unwrap_or(("(", after));
        plain += kept;
        rest = after;
    }
    plain + rest
}
