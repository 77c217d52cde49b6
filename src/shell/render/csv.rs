//! Comma-separated values, quoted as in RFC 4180.

use super::cell;
use crate::lang::{Table, Value};

/// A user's string that a spreadsheet would run as a formula gets an apostrophe in front.
fn field(value: &Value) -> String {
    let text = cell(value);
    let is_formula = matches!(value, Value::Text(_))
        && (text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']));
    let text = if is_formula { format!("'{text}") } else { text };
    if text.contains([',', ';', '\t', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn row(cells: &[Value]) -> String {
    match &cells.iter().map(field).collect::<Vec<_>>()[..] {
        // Readers skip an empty line.
        [only] if only.is_empty() => "\"\"\n".to_owned(),
        fields => fields.join(",") + "\n",
    }
}

/// A list is a row, a list of lists is several, and anything else is one field.
pub fn value(value: &Value) -> String {
    match value {
        Value::List(rows) if !rows.is_empty() && rows.iter().all(|row| matches!(row, Value::List(_))) => {
            rows.iter().map(|cells| row(&cells.stored().unwrap_or_default())).collect()
        }
        Value::List(cells) => row(cells),
        _ => row(std::slice::from_ref(value)),
    }
}

pub fn table(table: &Table) -> String {
    let headers: Vec<Value> = table.headers.iter().map(|header| header.as_str().into()).collect();
    [&headers[..]].into_iter().chain(table.cells()).map(row).collect()
}
