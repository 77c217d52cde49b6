//! The conventions that the writers of tables (`render/`) and their readers (this folder) share.
//!
//! An *escape* is a backslash followed by `n`, `r`, `t` or `u{…}` with a hexadecimal code. The writers use escapes for
//! characters that cannot be printed as they are.

use super::cell::{self, Look};

/// The separators that a CSV file may have.
pub const SEPARATORS: [u8; 4] = *b"\t,;|";

/// Whether a spreadsheet would run this string as a formula, once any apostrophes at its start are removed. The CSV
/// writer puts one more apostrophe in front of such a string, and the reader removes it.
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

/// Whether this text is read as a string when it is in quotes, although without them it would be read as a number or as
/// a missing value. That does not hold for a plain decimal or hexadecimal integer, which is read as an integer even in
/// quotes, since people put quotes round long integers.
pub fn is_kept_by_quotes(text: &str) -> bool {
    match Look::of(text) {
        Look::Missing | Look::Rounded => !text.is_empty(),
        Look::Integer(_) => cell::printed_integer(text.trim_start_matches('+')).is_none() && !text.contains("0x"),
        Look::Grouped | Look::Fraction | Look::Text => false,
    }
}

/// Whether a string would be read back as an empty cell or as an integer if agm wrote it without any mark.
pub fn looks_like_no_string(text: &str) -> bool {
    text.is_empty() || cell::printed_integer(text).is_some()
}

/// Whether a character is written as an escape, such as `\n` or `\u{1b}`. These are the control characters, and the
/// characters that change the direction of writing.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// If a backslash followed by `text` would begin with an escape, the character of that escape and the text after it.
pub fn escape_at(text: &str) -> Option<(char, &str)> {
    if let Some(code) = text.strip_prefix("u{") {
        let len = code.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let c = char::from_u32(u32::from_str_radix(&code[..len], 16).ok()?)?;
        return Some((c, code[len..].strip_prefix('}')?));
    }
    [('n', '\n'), ('r', '\r'), ('t', '\t')].into_iter().find_map(|(letter, c)| Some((c, text.strip_prefix(letter)?)))
}

/// The text with each escape replaced by its character. A backslash that begins no escape is kept.
pub fn decode_escapes(text: &str) -> String {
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

/// How Markdown writes a backslash of the user's text that would otherwise be read as the start of an escape. It is
/// displayed like any other backslash.
pub const MARKDOWN_BACKSLASH: &str = "&#92;";
/// How LaTeX writes a backslash of the user's text that would otherwise be read as the start of an escape.
pub const LATEX_BACKSLASH: &str = "{\\textbackslash}";

/// The characters that LaTeX's text has a command for.
pub const LATEX_SYMBOLS: [(char, &str); 5] = [
    ('\\', "\\textbackslash{}"),
    ('^', "\\textasciicircum{}"),
    ('~', "\\textasciitilde{}"),
    ('`', "\\textasciigrave{}"),
    ('\'', "\\textquotesingle{}"),
];

/// The mark at the end of a line of a formula that is cut, so that the next line continues it without a space.
pub const CUT_FORMULA: &str = "\\backslash";
/// The mark at the end of a line of text that is cut. It typesets nothing.
pub const CUT_TEXT: &str = "{}";

/// The number of characters of a formula that fit across a page of LaTeX.
pub const PAGE_WIDTH: usize = 100;
/// The number of lines of a table that fit down a page of LaTeX.
pub const PAGE_LINES: usize = 45;

/// The least width, in characters, to which a column of a LaTeX table is narrowed.
pub const NARROWEST: usize = 18;
/// The room between two columns of a LaTeX table, in characters.
pub const GAP: usize = 3;

/// The names of the LaTeX commands for the small Greek letters, in the order of Unicode from α on. That order includes
/// the final sigma.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
    varsigma sigma tau upsilon varphi chi psi omega";

/// The Greek capitals that differ from Latin ones, each followed by the name of its command.
const GREEK_CAPITALS: &str = "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// The Greek letters with the names of their commands, in mathematics mode.
pub fn greek_letters() -> impl Iterator<Item = (char, &'static str)> {
    let capitals = GREEK_CAPITALS.split(' ').filter_map(|pair| {
        let mut chars = pair.chars();
        Some((chars.next()?, chars.as_str()))
    });
    ('α'..).zip(GREEK.split(' ')).chain(capitals)
}
