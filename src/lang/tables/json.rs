//! Reads tables from JSON: from agm's own documents, and from those shapes of pandas's `to_json` that name their
//! columns. A file may hold several documents, one after another.

use super::cell;
use super::part::{Notes, Part, line_ends};
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use serde_json::{Map, Value as Json};
use std::collections::HashSet;

type JsonObject = Map<String, Json>;

/// A document, and the line that it begins on.
struct Document {
    line: usize,
    json: Json,
}

/// Whether a text begins like a JSON object with a key, or like an array of objects or arrays.
pub fn begins(text: &str) -> bool {
    let text = text.trim_ascii_start();
    let is_object = text.strip_prefix('{').is_some_and(|rest| rest.trim_ascii_start().starts_with('"'));
    let is_array = text.strip_prefix('[').is_some_and(|rest| rest.trim_ascii_start().starts_with(['{', '[']));
    is_object || is_array
}

/// All the documents in a text.
fn documents(text: &str) -> Outcome<Vec<Document>> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter();
    let mut all = Vec::new();
    let mut line = 1;
    let mut last_start = 0;
    loop {
        let start = text.len() - text[stream.byte_offset()..].trim_ascii_start().len();
        line += line_ends(&text[last_start..start]);
        last_start = start;
        match stream.next() {
            Some(Ok(json)) => all.push(Document { line, json }),
            Some(Err(error)) => return fail(format!("the file is not valid JSON: {error}")),
            None => return Ok(all),
        }
    }
}

/// The content of a JSON string, or the JSON text of any other value.
fn text(json: &Json) -> String {
    json.as_str().map_or_else(|| json.to_string(), str::to_owned)
}

/// A cell from another program, where JSON's own types tell a string from a number.
fn foreign(json: &Json, line: usize) -> Outcome<Value> {
    match json {
        Json::Null => Ok(Value::Nothing),
        Json::Bool(truth) => Ok(Value::Bool(*truth)),
        // The notes concern only how spreadsheets write numbers, so they are discarded here.
        Json::Number(number) => cell::foreign(number.as_str(), line, &mut Notes::default()),
        _ => Ok(text(json).as_str().into()),
    }
}

/// The table with a list of headers, and a list for each row.
fn of_lists(line: usize, headers: &[Json], rows: &[Json], value: fn(&Json, usize) -> Outcome<Value>) -> Outcome<Part> {
    let mut part = Part::new(line, headers.iter().map(text).collect());
    for (row, number) in rows.iter().zip(1..) {
        let Some(cells) = row.as_array().filter(|cells| cells.len() == headers.len()) else {
            return fail(format!("row {number} of the table on line {line} does not have a cell for each column"));
        };
        part.push(line, cells.iter().map(|json| value(json, line)).collect::<Outcome<_>>()?)?;
    }
    Ok(part)
}

/// The table in a document that agm wrote, if that document holds a table.
fn agm_table(document: &Document) -> Outcome<Option<Part>> {
    let Document { line, json } = document;
    let Some(headers) = json["columns"].as_array() else { return Ok(None) };
    let Some(rows) = json["rows"].as_array() else { return Ok(None) };
    let value = |json: &Json, line| {
        json.as_str().map_or_else(|| foreign(json, line), |text| Ok(cell::written_by_agm(text, str::to_owned)))
    };
    let mut part = of_lists(*line, headers, rows, value)?;
    let index = |json: &Json| usize::try_from(json.as_u64()?).ok();
    // The optional key "strings" lists the [row, column] of each cell that is a string although it looks like an
    // integer or is empty.
    for place in json["strings"].as_array().into_iter().flatten() {
        if let (Some(row), Some(column)) = (index(&place[0]), index(&place[1]))
            && let Some(value) = part.rows.get_mut(row).and_then(|cells| cells.get_mut(column))
        {
            *value = text(&rows[row][column]).as_str().into();
        }
    }
    Ok(Some(part))
}

/// The distinct keys of some objects, in the order in which they first come.
fn keys<'a>(objects: impl Iterator<Item = &'a JsonObject>) -> Vec<&'a String> {
    let mut seen = HashSet::new();
    objects.flat_map(JsonObject::keys).filter(|key| seen.insert(*key)).collect()
}

/// The table that has one JSON object for each row. Each of the `records` is a line number and such an object.
fn of_records(line: usize, records: Vec<(usize, &Json)>) -> Outcome<Part> {
    if let Some((line, _)) = records.iter().find(|(_, json)| !json.is_object()) {
        return fail(format!("the rows on line {line} have no headers")).hint("in pandas, use orient=\"split\"");
    }
    let headers = keys(records.iter().filter_map(|(_, json)| json.as_object()));
    let mut part = Part::new(line, headers.iter().copied().cloned().collect());
    for (line, record) in records {
        part.push(line, headers.iter().map(|header| foreign(&record[header], line)).collect::<Outcome<_>>()?)?;
    }
    Ok(part)
}

/// The table with an object for each column, whose keys name the rows.
fn of_columns(line: usize, columns: &JsonObject) -> Outcome<Part> {
    let mut part = Part::new(line, columns.keys().cloned().collect());
    for key in keys(columns.values().filter_map(Json::as_object)) {
        part.push(line, columns.values().map(|column| foreign(&column[key], line)).collect::<Outcome<_>>()?)?;
    }
    Ok(part)
}

/// The table in the only document of a file from another program.
fn single(document: &Document) -> Outcome<Part> {
    let Document { line, json } = document;
    let records = |rows: &[Json]| of_records(*line, rows.iter().map(|row| (*line, row)).collect());
    // The cases are pandas's orients "records", "split", "table" and "columns", and last a single record.
    match (json, &json["columns"], &json["data"]) {
        (Json::Array(rows), ..) => records(rows),
        (_, Json::Array(headers), Json::Array(rows)) => of_lists(*line, headers, rows, foreign),
        (_, _, Json::Array(rows)) if json["schema"].is_object() => records(rows),
        (Json::Object(columns), ..) if columns.values().all(Json::is_object) => of_columns(*line, columns),
        _ => records(std::slice::from_ref(json)),
    }
}

/// Whether a document has the keys that agm's have.
fn is_from_agm(json: &Json) -> bool {
    let is_known = |key: &String| ["type", "value", "ring", "items", "fields"].contains(&key.as_str());
    let has_only_known = json.as_object().is_some_and(|object| object.keys().all(is_known));
    json["type"].is_string() && (json["rows"].is_array() || has_only_known && !json["value"].is_number())
}

/// The tables in a text. Several documents that agm did not write are read as the rows of one table.
pub fn read(text: &str) -> Outcome<Vec<Part>> {
    match &documents(text)?[..] {
        all if all.iter().any(|document| is_from_agm(&document.json)) => {
            all.iter().filter_map(|document| agm_table(document).transpose()).collect()
        }
        [only] => Ok(vec![single(only)?]),
        all => Ok(vec![of_records(1, all.iter().map(|document| (document.line, &document.json)).collect())?]),
    }
}
