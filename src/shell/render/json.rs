//! One JSON document for each result. docs/formats.md gives the shape.

use super::{cell, tables};
use crate::lang::{Format, Signal, Value};
use serde_json::{Map, Value as Json, json};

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
