//! Reads the reference values.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A row of reference values, by column.
pub type Row = HashMap<String, String>;

pub fn rows(file: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(project_file("tests/data").join(file)).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().unwrap();
    let rows: Vec<Row> = lines.map(|cells| header.clone().zip(cells).collect()).collect();
    assert!(!rows.is_empty(), "{file} has no rows");
    rows
}

/// The template with each `{column}` replaced by the row's entry.
pub fn fill(template: &str, row: &Row) -> String {
    row.iter().fold(template.to_owned(), |text, (column, entry)| text.replace(&format!("{{{column}}}"), entry))
}

/// The lines that make the field K and the curve E of a row.
pub const CURVE: &str = "K = GF({p})[z]/({modulus})\nE = curve(K, [{a1}, {a2}, {a3}, {a4}, {a6}])\n";
