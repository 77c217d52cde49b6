//! Values in each output format.

mod csv;
mod grid;
mod json;
mod latex;
mod markdown;
mod polygon;
mod terminal;

pub use polygon::may_draw_polygon;

use crate::lang::notation::is_unprintable;
use crate::lang::{Format, Signal, Table, Value};
use std::sync::Arc;

/// How to write a value.
#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// The columns of the terminal, if there is one.
    pub width: Option<usize>,
    pub has_colour: bool,
}

/// The text with its control characters, and those that turn text round, spelt out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// The text of a table's cell.
fn cell(value: &Value) -> String {
    if matches!(value, Value::Nothing) { String::new() } else { value.plain() }
}

/// What a document begins with. LaTeX must know there whether a polygon may follow.
pub fn opening(format: Format, has_polygons: bool) -> String {
    if format == Format::Latex { latex::preamble(has_polygons) } else { String::new() }
}

/// What a document ends with.
pub fn closing(format: Format) -> &'static str {
    if format == Format::Latex { "\\end{document}\n" } else { "" }
}

/// The tables that a value is shown as. Formats for programs get a sequence in one.
fn tables(value: &Value, format: Format) -> Result<Vec<Arc<Table>>, Signal> {
    Ok(match value {
        Value::Table(table) => vec![table.clone()],
        Value::Sequence(sequence) if matches!(format, Format::Json | Format::Csv) => {
            vec![Table::of_sequence(sequence, None)?.into()]
        }
        Value::Sequence(sequence) => Table::paper_style(sequence)?.into_iter().map(Arc::new).collect(),
        Value::Isogeny(_) | Value::Polygon(_) => vec![Table::of_fields(value)?.into()],
        _ => Vec::new(),
    })
}

/// A value, with its last line end.
pub fn value(value: &Value, style: Style) -> Result<String, Signal> {
    let tables = tables(value, style.format)?;
    let each = |write: &dyn Fn(&Table) -> String| tables.iter().map(|table| write(table)).collect::<String>();
    Ok(match (style.format, value) {
        (Format::Json, _) => json::document(value)? + "\n",
        (Format::Table, Value::Polygon(polygon)) => polygon::summary(value)? + &polygon::drawing(polygon, style.width),
        (Format::Markdown, Value::Polygon(polygon)) => {
            format!("{}```\n{}```\n\n", each(&markdown::table), polygon::drawing(polygon, None))
        }
        (Format::Latex, Value::Polygon(polygon)) => polygon::tikz(polygon),
        (Format::Table, _) if tables.is_empty() => format!("{value}\n"),
        (Format::Csv, _) if tables.is_empty() => csv::value(value),
        (Format::Markdown, _) if tables.is_empty() => markdown::cell(value) + "\n\n",
        (Format::Latex, _) if tables.is_empty() => latex::value(value),
        (Format::Table, _) => match style.width {
            Some(width) => each(&|table| terminal::table(table, width, style.has_colour)),
            None => each(&grid::table),
        },
        (Format::Csv, _) => each(&csv::table),
        (Format::Markdown, _) => each(&markdown::table),
        (Format::Latex, _) => each(&latex::table),
    })
}

/// What `print` writes.
pub fn line(text: &str, format: Format) -> String {
    match format {
        Format::Table => format!("{text}\n"),
        Format::Json => json::line(text) + "\n",
        Format::Csv => csv::value(&text.into()),
        Format::Markdown => text.lines().map(markdown::escape).collect::<Vec<_>>().join("  \n") + "\n\n",
        Format::Latex => text.lines().map(|line| latex::value(&line.into())).collect(),
    }
}
