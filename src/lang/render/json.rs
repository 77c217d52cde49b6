//! Writes each result as one JSON document. docs/formats.md gives the shape.

use super::cell;
use crate::lang::notation::looks_like_no_string;
use crate::lang::value::object::Layout;
use crate::lang::{Format, Signal, Table, Value};
use serde_json::{Map, Value as Json, json};

/// The row and the column of each string that is empty or has the text of an integer. Every cell is written as a JSON
/// string, so a reader needs this list to tell these strings from empty cells and from integers.
fn ambiguous_strings(table: &Table) -> Vec<[usize; 2]> {
    let mut places = Vec::new();
    for (row, cells) in table.cells().enumerate() {
        for (column, value) in cells.iter().enumerate() {
            if matches!(value, Value::Text(text) if looks_like_no_string(text)) {
                places.push([row, column]);
            }
        }
    }
    places
}

/// A value as a JSON object with its type, its content and, where that says something more, its ring.
fn tree(value: &Value) -> Result<Json, Signal> {
    let mut object = Map::from_iter([("type".to_owned(), json!(value.type_name()))]);
    let mut put = |key: &str, json: Json| drop(object.insert(key.to_owned(), json));
    match value.ask(|object| object.layout(Format::Json))? {
        Layout::Line if let Value::Bool(truth) = value => put("value", json!(truth)),
        Layout::Line => put("value", json!(value.plain())),
        Layout::Items => put("items", value.items()?.map(|item| tree(&item)).collect::<Result<_, _>>()?),
        Layout::Tables(tables) => {
            for table in tables {
                put("columns", json!(table.headers));
                put("rows", table.cells().map(|row| row.iter().map(cell).collect::<Json>()).collect());
                let strings = ambiguous_strings(&table);
                if !strings.is_empty() {
                    put("strings", json!(strings));
                }
            }
        }
        Layout::Fields(names) => {
            let mut fields = Map::new();
            for name in names {
                let field = tree(&value.field(&name)?)?;
                fields.insert(name, field);
            }
            put("fields", Json::Object(fields));
        }
    }
    if let Some(ring) = value.ring().filter(|_| value.as_rational().is_none() && !matches!(value, Value::Ring(_))) {
        put("ring", json!(ring.describe()));
    }
    Ok(Json::Object(object))
}

/// A value as a JSON document on one line, without a line end.
pub fn document(value: &Value) -> Result<String, Signal> {
    Ok(tree(value)?.to_string())
}

/// The document for a text that `print` writes.
pub fn line(text: &str) -> String {
    json!({"type": "text", "value": text}).to_string()
}
