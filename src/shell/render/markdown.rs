//! Markdown, with GitHub's tables.

use super::printable;
use crate::lang::{Table, Value};

/// Text in which nothing is markup.
pub fn escape(text: &str) -> String {
    let (text, mut escaped) = (printable(text), String::new());
    // Only at the start of a line do these begin a list, a heading or a rule.
    let opening = text.find(|c: char| !c.is_ascii_digit() && c != ' ');
    for (at, c) in text.char_indices() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if "\\`*_[]|~$#".contains(c) || Some(at) == opening && "+-=.)".contains(c) => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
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
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = row(table.headers.iter().map(|header| escape(header)).collect())
        + &row(vec!["---".to_owned(); table.headers.len()]);
    head + &table.cells().map(|cells| row(cells.iter().map(cell).collect())).collect::<String>() + "\n"
}
