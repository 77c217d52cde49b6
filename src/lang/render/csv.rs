//! Comma-separated values, quoted as in RFC 4180.

use super::cell;
use crate::lang::notation::{is_kept_by_quotes, needs_apostrophe, needs_quotes};
use crate::lang::{Table, Value};

/// An empty field that a reader does not pass over.
const EMPTY: &str = "\"\"";

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A user's string. If a spreadsheet would run it as a formula, it gets an apostrophe in front.
fn string(text: &str) -> String {
    let guarded = if needs_apostrophe(text) { format!("'{text}") } else { text.to_owned() };
    if needs_quotes(&guarded) { quoted(&guarded) } else { guarded }
}

fn field(value: &Value) -> String {
    let text = cell(value);
    match value {
        Value::Text(_) if is_kept_by_quotes(&text) && !needs_apostrophe(&text) => quoted(&text),
        Value::Text(_) => string(&text),
        _ if needs_quotes(&text) => quoted(&text),
        _ => text,
    }
}

fn row(cells: &[Value]) -> String {
    let line = cells.iter().map(field).collect::<Vec<_>>().join(",");
    // Readers skip a line with nothing in it.
    let is_blank = !cells.is_empty() && line.bytes().all(|byte| byte == b',');
    format!("{}{line}\n", if is_blank { EMPTY } else { "" })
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
    let header = |text: &String| if text.is_empty() { EMPTY.to_owned() } else { string(text) };
    let headers: Vec<String> = table.headers.iter().map(header).collect();
    headers.join(",") + "\n" + &table.cells().map(row).collect::<String>()
}
