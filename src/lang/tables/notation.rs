//! What the writers of tables and their readers agree on.

use super::cell::{self, Look};

/// The separators that a CSV file may have.
pub const SEPARATORS: [u8; 4] = *b"\t,;|";

/// Whether a spreadsheet would run this string as a formula, once the apostrophes in front are gone. In CSV it gets one
/// more of them, which the reader takes off.
pub fn needs_apostrophe(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.trim_start().starts_with(['=', '+', '-', '@']) || bare.starts_with(['\t', '\r'])
}

/// Whether a field of CSV would be split, trimmed or taken for the start of another format, unless it is in quotes.
pub fn needs_quotes(text: &str) -> bool {
    let openings = ["sep=", "\u{FEFF}", "┌", "```", "<table", "\\begin{"];
    text.bytes().any(|byte| SEPARATORS.contains(&byte) || b"\"\n\r".contains(&byte))
        || text.trim() != text
        || super::json::begins(text)
        || ["{", "["].contains(&text)
        || openings.iter().any(|opening| text.starts_with(opening))
}

/// Whether quotes keep this string from being read as a number or as nothing. They do not keep a plain integer, decimal
/// or hexadecimal, since people quote long ones.
pub fn is_kept_by_quotes(text: &str) -> bool {
    match Look::of(text) {
        Look::Missing | Look::Rounded => !text.is_empty(),
        Look::Integer(_) => cell::printed_integer(text.trim_start_matches('+')).is_none() && !text.contains("0x"),
        Look::Grouped | Look::Fraction | Look::Text => false,
    }
}

/// Whether a string would be read as something else where agm writes it bare.
pub fn looks_like_no_string(text: &str) -> bool {
    text.is_empty() || cell::printed_integer(text).is_some()
}

/// Whether a character is spelt out, as `\n` or `\u{1b}`: a control character, or one that turns text round.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The character that a backslash before this text would spell, and the text after it.
pub fn escape_at(text: &str) -> Option<(char, &str)> {
    if let Some(code) = text.strip_prefix("u{") {
        let len = code.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let c = char::from_u32(u32::from_str_radix(&code[..len], 16).ok()?)?;
        return Some((c, code[len..].strip_prefix('}')?));
    }
    [('n', '\n'), ('r', '\r'), ('t', '\t')].into_iter().find_map(|(letter, c)| Some((c, text.strip_prefix(letter)?)))
}

/// The text with its spelt characters restored.
pub fn unspelt(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, after) = escape_at(after).unwrap_or(('\\', after));
        plain.push_str(before);
        plain.push(c);
        rest = after;
    }
    plain + rest
}

/// A backslash of the user's that would seem to spell a character, in Markdown and in LaTeX. It looks like any other.
pub const MARKDOWN_BACKSLASH: &str = "&#92;";
pub const LATEX_BACKSLASH: &str = "{\\textbackslash}";

/// The characters that LaTeX's text has a command for.
pub const LATEX_SYMBOLS: [(char, &str); 5] = [
    ('\\', "\\textbackslash{}"),
    ('^', "\\textasciicircum{}"),
    ('~', "\\textasciitilde{}"),
    ('`', "\\textasciigrave{}"),
    ('\'', "\\textquotesingle{}"),
];

/// What ends a line of a cell that goes on with no space: after a formula, and unseen after a text.
pub const CUT_FORMULA: &str = "\\backslash";
pub const CUT_TEXT: &str = "{}";

/// The characters of formula that fit across a page of LaTeX, and the lines of a table that fit down it.
pub const PAGE_WIDTH: usize = 100;
pub const PAGE_LINES: usize = 45;

/// The width to which a column may be narrowed there, and the room between two columns.
pub const NARROWEST: usize = 18;
pub const GAP: usize = 3;

/// The small Greek letters from α on. The final sigma is among them.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
    varsigma sigma tau upsilon varphi chi psi omega";

/// The capitals that differ from Latin ones.
const GREEK_CAPITALS: &str = "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// The Greek letters with the names of their commands, in mathematics mode.
pub fn greek_letters() -> impl Iterator<Item = (char, &'static str)> {
    let capitals = GREEK_CAPITALS.split(' ').filter_map(|pair| {
        let mut chars = pair.chars();
        Some((chars.next()?, chars.as_str()))
    });
    ('α'..).zip(GREEK.split(' ')).chain(capitals)
}
