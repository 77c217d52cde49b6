//! One JSON document for each result. docs/formats.md gives the shape.

use super::{cell, tables};
use crate::lang::notation::looks_like_no_string;
use crate::lang::{Format, Signal, Table, Value};
use serde_json::{Map, Value as Json, json};

/// The row and the column of each string whose text is that of an integer or of an empty cell.
fn hidden_strings(table: &Table) -> Vec<[usize; 2]> {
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

fn tree(value: &Value) -> Result<Json, Signal> {
    let mut object = Map::from_iter([("type".to_owned(), json!(value.type_name()))]);
    let mut put = |key: &str, json: Json| drop(object.insert(key.to_owned(), json));
    match value {
        Value::Bool(truth) => put("value", json!(truth)),
        Value::List(items) => put("items", items.iter().map(tree).collect::<Result<_, _>>()?),
        Value::Table(_) | Value::Sequence(_) => {
            for table in tables(value, Format::Json)? {
                put("columns", json!(table.headers));
                put("rows", table.cells().map(|row| row.iter().map(cell).collect::<Json>()).collect());
                let strings = hidden_strings(&table);
                if !strings.is_empty() {
                    put("strings", json!(strings));
                }
            }
        }
        Value::Isogeny(_) | Value::Polygon(_) => {
            let field = |name: &str| Ok((name.to_owned(), tree(&value.field(name)?)?));
            put("fields", Json::Object(value.shown_fields().into_iter().map(field).collect::<Result<_, Signal>>()?));
        }
        _ => put("value", json!(value.plain())),
    }
    if let Some(ring) = value.ring().filter(|_| value.as_rational().is_none() && !matches!(value, Value::Ring(_))) {
        put("ring", json!(ring.describe()));
    }
    Ok(Json::Object(object))
}

pub fn document(value: &Value) -> Result<String, Signal> {
    Ok(tree(value)?.to_string())
}

pub fn line(text: &str) -> String {
    json!({"type": "text", "value": text}).to_string()
}
