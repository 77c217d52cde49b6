//! Writes values and tables as comma-separated values, quoted as in RFC 4180. The rules that the reader shares are in
//! `tables/notation.rs`.

use super::cell;
use crate::lang::notation::{is_kept_by_quotes, needs_apostrophe, needs_quotes};
use crate::lang::{Table, Value};

/// An empty field in quotes. A reader does not skip it as it would a blank line.
const EMPTY: &str = "\"\"";

/// The text in quotes, with each quote inside it doubled.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The field for a user's string. If a spreadsheet would run the string as a formula, it gets an apostrophe in front.
fn string(text: &str) -> String {
    let guarded = if needs_apostrophe(text) { format!("'{text}") } else { text.to_owned() };
    if needs_quotes(&guarded) { quoted(&guarded) } else { guarded }
}

/// The field for one value. A string that would be read as a number or as a missing value gets quotes, where quotes
/// prevent that.
fn field(value: &Value) -> String {
    let text = cell(value);
    match value {
        Value::Text(_) if is_kept_by_quotes(&text) && !needs_apostrophe(&text) => quoted(&text),
        Value::Text(_) => string(&text),
        _ if needs_quotes(&text) => quoted(&text),
        _ => text,
    }
}

/// One line of fields, with its line end.
fn row(cells: &[Value]) -> String {
    let line = cells.iter().map(field).collect::<Vec<_>>().join(",");
    // Readers skip a line whose fields are all empty, so the first field of such a line is written in quotes.
    let is_blank = !cells.is_empty() && line.bytes().all(|byte| byte == b',');
    format!("{}{line}\n", if is_blank { EMPTY } else { "" })
}

/// A value as CSV. A list becomes one row, a list of lists becomes several rows, and any other value becomes one field.
pub fn value(value: &Value) -> String {
    match value {
        Value::List(rows) if !rows.is_empty() && rows.iter().all(|row| matches!(row, Value::List(_))) => {
            rows.iter().map(|cells| row(&cells.stored().unwrap_or_default())).collect()
        }
        Value::List(cells) => row(cells),
        _ => row(std::slice::from_ref(value)),
    }
}

/// A table as CSV: a line of headers, and then a line for each row.
pub fn table(table: &Table) -> String {
    let header = |text: &String| if text.is_empty() { EMPTY.to_owned() } else { string(text) };
    let headers: Vec<String> = table.headers.iter().map(header).collect();
    headers.join(",") + "\n" + &table.cells().map(row).collect::<String>()
}
