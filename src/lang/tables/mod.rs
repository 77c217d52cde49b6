//! Reads a table from a file: one that agm wrote in any of its formats, or that a spreadsheet or pandas saved.
//!
//! This file recognises the format, and each format has a reader of its own. A reader returns the tables that it finds
//! as `Part`s, which `part::join` makes into one table. The writers are in `render/`.

mod cell;
mod csv;
mod grid;
mod json;
mod latex;
mod markdown;
pub mod notation;
mod part;

use super::failure::{Context, Outcome, fail};
use super::value::table::Table;
use part::{Line, Notes};

/// A table, and what was assumed in reading it.
pub struct Reading {
    pub table: Table,
    pub notes: Vec<String>,
}

/// How a file sets out its cells.
enum FileLayout {
    Separated,
    Json,
    Grid,
    Markdown,
    Latex,
    /// A table in a format that is recognised but cannot be read, with the name of that format.
    Foreign(&'static str),
}

/// The layout of a table that begins with the first of these lines.
fn opening(lines: &[Line]) -> Option<FileLayout> {
    let first = lines.first()?.text;
    if grid::begins(lines) {
        Some(FileLayout::Grid)
    } else if markdown::begins(lines) {
        Some(FileLayout::Markdown)
    } else if latex::begins(lines) {
        Some(FileLayout::Latex)
    } else if first.starts_with("\\begin{tabular}{") {
        Some(FileLayout::Foreign("a LaTeX tabular"))
    } else if first.starts_with("<table") && first.contains("class=\"") {
        Some(FileLayout::Foreign("an HTML table"))
    } else {
        None
    }
}

/// The layout of a file. It is judged from the content and not from the file's name, since redirected output can have
/// any name. A table that is drawn inside a quoted cell of a CSV file is only the text of that cell, and does not
/// count.
fn layout(text: &str, lines: &[Line]) -> FileLayout {
    if json::begins(text) {
        return FileLayout::Json;
    }
    let all_quotes = text.matches('"').count();
    let mut quotes = 0;
    for (k, line) in lines.iter().enumerate() {
        // A line is inside quotes if an odd number of quotes come before it and another quote is still to come.
        let is_quoted = quotes % 2 == 1 && quotes < all_quotes;
        if !is_quoted && let Some(layout) = opening(&lines[k..]) {
            return layout;
        }
        quotes += line.text.matches('"').count();
    }
    FileLayout::Separated
}

/// The one table in a text. The `separator` is that of a CSV file.
pub fn read(text: &str, separator: Option<u8>) -> Outcome<Reading> {
    let text = text.trim_start_matches('\u{FEFF}');
    let lines = part::lines(text)?;
    let mut notes = Notes::default();
    let parts = match layout(text, &lines) {
        FileLayout::Separated => vec![csv::read(text, separator, &mut notes)?],
        FileLayout::Json => json::read(text)?,
        FileLayout::Grid => grid::read(&lines)?,
        FileLayout::Markdown => markdown::read(&lines, &mut notes)?,
        FileLayout::Latex => latex::read(&lines)?,
        FileLayout::Foreign(name) => {
            return fail(format!("the file has {name}, which read_table does not read")).hint("save the table as CSV");
        }
    };
    Ok(Reading { table: part::join(parts)?, notes: notes.into_lines() })
}
