//! Writes values in each output format. This file chooses the writer, and each format has a file of its own. The
//! readers of tables are in `tables/`.

mod cells;
mod colour;
mod csv;
pub mod diagnostic;
mod grid;
pub mod highlight;
mod json;
mod latex;
mod markdown;
pub mod polygon;
#[cfg(feature = "cli")]
mod terminal;

pub use polygon::may_draw_polygon;

use crate::lang::notation::is_unprintable;
use crate::lang::value::object::Layout;
use crate::lang::{Format, Signal, Style, Table, Value};

/// The text with escapes, such as `\n` or `\u{202e}`, for its control characters and for the characters that change the
/// direction of writing.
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

/// The text that a document begins with. `has_polygons` says whether a Newton polygon may be drawn, for which LaTeX
/// must load a package.
pub fn opening(format: Format, has_polygons: bool) -> String {
    if format == Format::Latex { latex::preamble(has_polygons) } else { String::new() }
}

/// What a document ends with.
pub fn closing(format: Format) -> &'static str {
    if format == Format::Latex { "\\end{document}\n" } else { "" }
}

/// A value that is set out as one line of text. JSON does not come here or to [`table`]: it is written as a whole.
fn one_line(value: &Value, format: Format) -> String {
    match format {
        Format::Table | Format::Json => format!("{value}\n"),
        Format::Csv => csv::value(value),
        Format::Markdown => markdown::cell(value) + "\n\n",
        Format::Latex => latex::value(value),
    }
}

/// A table in the format of the `style`. Only a terminal has a width.
fn table(table: &Table, style: Style) -> String {
    match (style.format, style.width) {
        #[cfg(feature = "cli")]
        (Format::Table, Some(width)) => terminal::table(table, width, style.has_colour),
        (Format::Table | Format::Json, _) => grid::table(table),
        (Format::Csv, _) => csv::table(table),
        (Format::Markdown, _) => markdown::table(table),
        (Format::Latex, _) => latex::table(table),
    }
}

/// The text of a value in a style, including its final line end.
pub fn value(value: &Value, style: Style) -> Result<String, Signal> {
    if style.format == Format::Json {
        return Ok(json::document(value)? + "\n");
    }
    // `value.ask(f)` calls f on the value as an `Object`, the trait in which each kind of value describes itself.
    let text = match value.ask(|object| object.layout(style.format))? {
        Layout::Line | Layout::Items => one_line(value, style.format),
        Layout::Tables(tables) => tables.iter().map(|each| table(each, style)).collect(),
        Layout::Fields(names) => table(&Table::of_fields(value, &names)?, style),
    };
    let drawing = value.ask(|object| object.figure(style, &text))?;
    Ok(drawing.unwrap_or(text))
}

/// A value as a whole file.
pub fn document(result: &Value, format: Format) -> Result<String, Signal> {
    let body = value(result, format.into())?;
    // A polygon inside a list or a table is written as text, and is not drawn.
    let has_polygons = matches!(result, Value::Polygon(_));
    Ok(opening(format, has_polygons) + &body + closing(format))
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
