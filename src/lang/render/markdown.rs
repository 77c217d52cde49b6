//! Writes values and tables as Markdown, with GitHub's syntax for tables. `tables/markdown.rs` reads the tables back.

use crate::lang::notation::{MARKDOWN_BACKSLASH, escape_at, is_unprintable};
use crate::lang::{Table, Value};

/// The text with escapes, so that Markdown takes none of it for markup. An unprintable character is written as an
/// escape such as `\n`. A backslash of the text that would look like the start of such an escape is written as an
/// entity.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    // The characters `+-=.)` begin a list, a heading or a rule only as the first character after any digits and spaces,
    // so they are escaped only at that byte offset.
    let opening = text.find(|c: char| !c.is_ascii_digit() && c != ' ');
    for (at, c) in text.char_indices() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' if escape_at(&text[at + 1..]).is_some() => escaped += MARKDOWN_BACKSLASH,
            _ if is_unprintable(c) => escaped += &format!("\\{}", c.escape_default()),
            _ if "\\`*_[]|~$#".contains(c) || Some(at) == opening && "+-=.)".contains(c) => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The cell with a space at either end written as an entity, so that a reader does not take that space for padding.
fn with_outer_spaces(cell: String) -> String {
    let cell = cell.strip_prefix(' ').map(|rest| format!("&#32;{rest}")).unwrap_or(cell);
    cell.strip_suffix(' ').map(|rest| format!("{rest}&#32;")).unwrap_or(cell)
}

/// The Markdown for one value. A rational number is written as it is. A string, or any value whose text has a quote, a
/// backtick, a bar or a line end, is written as escaped text. Any other value is written as code.
pub fn cell(value: &Value) -> String {
    match super::cell(value) {
        text if value.as_rational().is_some() || text.is_empty() => text,
        text if matches!(value, Value::Text(_)) || text.contains(['`', '|', '\n', '"']) => escape(&text),
        text => format!("`{text}`"),
    }
}

/// The table, followed by a blank line.
pub fn table(table: &Table) -> String {
    let row = |cells: Vec<String>| {
        format!("| {} |\n", cells.into_iter().map(with_outer_spaces).collect::<Vec<_>>().join(" | "))
    };
    let head = row(table.headers.iter().map(|header| escape(header)).collect())
        + &row(vec!["---".to_owned(); table.headers.len()]);
    head + &table.cells().map(|cells| row(cells.iter().map(cell).collect())).collect::<String>() + "\n"
}
