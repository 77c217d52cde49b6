//! Markdown, with GitHub's tables.

use crate::lang::notation::{MARKDOWN_BACKSLASH, escape_at, is_unprintable};
use crate::lang::{Table, Value};

/// Text in which nothing is markup.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    // Only at the start of a line do these begin a list, a heading or a rule.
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

/// A cell whose outer spaces are not taken for padding.
fn with_outer_spaces(cell: String) -> String {
    let cell = cell.strip_prefix(' ').map(|rest| format!("&#32;{rest}")).unwrap_or(cell);
    cell.strip_suffix(' ').map(|rest| format!("{rest}&#32;")).unwrap_or(cell)
}

/// Rational numbers stand as they are, formulas as code, and whatever holds a user's string as escaped text.
pub fn cell(value: &Value) -> String {
    match super::cell(value) {
        text if value.as_rational().is_some() || text.is_empty() => text,
        text if matches!(value, Value::Text(_)) || text.contains(['`', '|', '\n', '"']) => escape(&text),
        text => format!("`{text}`"),
    }
}

pub fn table(table: &Table) -> String {
    let row = |cells: Vec<String>| {
        format!("| {} |\n", cells.into_iter().map(with_outer_spaces).collect::<Vec<_>>().join(" | "))
    };
    let head = row(table.headers.iter().map(|header| escape(header)).collect())
        + &row(vec!["---".to_owned(); table.headers.len()]);
    head + &table.cells().map(|cells| row(cells.iter().map(cell).collect())).collect::<String>() + "\n"
}
