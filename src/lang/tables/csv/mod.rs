//! Reads CSV and TSV files, as agm, spreadsheets and pandas save them.
//!
//! `fields.rs` divides the text into rows, `separator.rs` guesses the separator, and `header.rs` finds the header. For
//! a row, `filled` is the number of its cells that are present, `margin` is the number of absent cells at its start,
//! and `reach` is the number of cells up to the last that is present. A cell is absent if it has neither text nor
//! quotes.

mod fields;
mod header;
mod separator;

use super::cell::{self, Look};
use super::notation::{is_kept_by_quotes, needs_apostrophe, needs_quotes};
use super::part::{Doubt, Notes, Part, misfit};
use crate::error::excerpt;
use crate::lang::Value;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::value::List;
use fields::{CsvField, Quotes, Row, Rows};
use separator::Guess;

/// The rows of a file that are not blank.
struct Sheet<'a> {
    rows: Vec<Row<'a>>,
    /// The index of the header in `rows`.
    header: usize,
    /// The numbers of the lines that have separators and nothing else.
    empty_lines: Vec<usize>,
}

/// Whether a row is to be skipped because it has no text. The exception is a row that has `""` in its first field and
/// nothing in the others, which is how agm writes a row of empty cells.
fn is_blank(row: &Row) -> bool {
    let is_marked = row.fields[0].quotes == Quotes::Around && row.filled() == 1;
    !is_marked && row.fields.iter().all(|field| field.text.is_empty())
}

/// Forgets all quotes if the file comes from a program that quotes fields without need, since quotes then do not mark
/// strings. Such a program is recognised by needless quotes in the first row, or in the first row with several cells.
fn drop_habitual_quotes(rows: &mut [Row]) {
    let is_needless =
        |field: &CsvField| field.quotes == Quotes::Around && !field.text.is_empty() && !needs_quotes(&field.text);
    let has_habit = |row: &Row| row.fields.iter().any(is_needless);
    if rows.first().is_some_and(has_habit) || rows.iter().find(|row| row.filled() > 1).is_some_and(has_habit) {
        for field in rows.iter_mut().flat_map(|row| &mut row.fields) {
            *field = CsvField { text: field.text.trim().to_owned().into(), quotes: Quotes::None };
        }
    }
}

impl<'a> Sheet<'a> {
    fn new(source: Rows<'a>) -> Outcome<Self> {
        let mut rows = Vec::new();
        let mut empty_lines = Vec::new();
        let mut fields = 0;
        for row in source {
            let row = row?;
            let is_nameless_header = row.line == 1 && row.filled() == row.fields.len();
            if is_nameless_header || !is_blank(&row) {
                fields += row.fields.len();
                List::reserve(fields as f64)?;
                rows.push(row);
            } else if row.fields.len() > 1 {
                empty_lines.push(row.line);
            }
        }
        if rows.is_empty() {
            return fail("the file has no row of headers");
        }
        drop_habitual_quotes(&mut rows);
        Ok(Self { header: header::place(&rows, source.separator), rows, empty_lines })
    }

    /// Whether this looks like a table of one column in which the separator has only split some texts: the header has
    /// one field, and no row that was split begins with a number.
    fn has_split_texts(&self) -> bool {
        let is_text = |row: &Row| row.fields.len() == 1 || !Look::of(&row.fields[0].text).is_number();
        self.rows[self.header].fields.len() == 1 && self.rows.iter().all(is_text)
    }

    /// Adds notes that say which lines are skipped, and whether the header may really be a row of data.
    fn explain(&self, notes: &mut Notes) {
        for Row { line, fields } in &self.rows[..self.header] {
            let title = || excerpt(&fields.iter().map(|field| &*field.text).collect::<String>());
            notes.add(Doubt::Title, || format!("line {line} is passed over as a title: {}", title()));
        }
        let header = &self.rows[self.header];
        let is_number = |field: &CsvField| Look::of(&field.text).is_number();
        let counts_from =
            |first: usize| header.fields.iter().zip(first..).all(|(field, k)| field.text == k.to_string());
        if header.fields.iter().all(is_number) && !counts_from(0) && !counts_from(1) {
            notes.add(Doubt::Header, || {
                format!("line {} is read as the header, though it has only numbers", header.line)
            });
        }
        if let Some(name) = header::name_over_numbers(&self.rows).filter(|&name| name > self.header) {
            let [first, second] = [header.line, self.rows[name].line];
            let note = || format!("line {first} is read as the header; if line {second} is, put a blank line above it");
            notes.add(Doubt::Header, note);
        }
        for line in self.empty_lines.iter().filter(|&&line| line > header.line) {
            notes.add(Doubt::EmptyRow, || format!("line {line} is passed over, as all its cells are empty"));
        }
    }

    /// The table that consists of the header and the rows below it.
    fn table(&self, notes: &mut Notes) -> Outcome<Part> {
        let rows = &self.rows[self.header..];
        let header = &rows[0];
        // A column may have an empty name, but the header must have a field for it.
        let named = header.reach();
        if let Some(row) = rows.iter().find(|row| row.reach() > named && row.fields.len() > header.fields.len()) {
            return misfit(row.line, row.reach(), named)
                .hint("put a cell that holds the separator in quotes, or name another, as in separator = \";\"");
        }
        // Empty columns on the left are a margin.
        let margin = rows.iter().filter(|row| row.filled() > 0).map(Row::margin).min().unwrap_or(0);
        let end = rows.iter().map(Row::reach).max().unwrap_or(0).max(1);
        let headers = header.fields[margin..end].iter().map(|field| unguarded(&field.text).to_owned());
        let mut part = Part::new(header.line, headers.collect());
        for Row { line, fields } in &rows[1..] {
            let values = fields.iter().take(end).skip(margin).map(|field| value(field, *line, notes));
            part.push(*line, values.collect::<Outcome<_>>()?)?;
        }
        Ok(part)
    }
}

/// The string without the apostrophe that was put in front of it to keep a spreadsheet from running it as a formula.
fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_apostrophe(rest)).unwrap_or(text)
}

/// The value of a field. It is a string if an apostrophe or quotes mark it as one, and otherwise its text decides.
fn value(field: &CsvField, line: usize, notes: &mut Notes) -> Outcome<Value> {
    let text = unguarded(&field.text);
    if text != field.text || field.quotes == Quotes::Around && is_kept_by_quotes(text) {
        return Ok(text.into());
    }
    cell::foreign(text, line, notes)
}

/// The sheet, read with a guessed separator. It fails if two separators suit the text equally well.
fn guessed(text: &str) -> Outcome<Sheet<'_>> {
    let Guess { separator, rival } = separator::guess(text);
    let sheet = Sheet::new(Rows { rest: text, line: 1, separator })?;
    // A program that separates by commas does not quote a text for containing another separator. So a file of one
    // column can seem to have that other separator.
    if separator != ',' && sheet.has_split_texts() {
        return Sheet::new(Rows { rest: text, line: 1, separator: ',' });
    }
    let Some(rival) = rival else { return Ok(sheet) };
    let line = sheet.rows.iter().find(|row| row.fields.len() > 1).map_or(1, |row| row.line);
    fail(format!("the separator could be {separator:?} or {rival:?}, from line {line} on"))
        .hint(format!("add separator = \"{separator}\" or separator = \"{rival}\""))
}

/// The text inside a fenced code block of Markdown. It begins with the line end of the opening fence, so that each line
/// keeps its number.
fn unfenced(text: &str) -> Option<&str> {
    let inner = text.strip_prefix("```")?.trim_end().strip_suffix("```")?;
    Some(&inner[inner.find(['\n', '\r'])?..])
}

/// The table in a text. The separator is the given one, or else the one that a first line `sep=` declares, or else a
/// guess.
pub fn read(text: &str, separator: Option<u8>, notes: &mut Notes) -> Outcome<Part> {
    let text = unfenced(text).unwrap_or(text);
    let sheet = match (separator::declared(text), separator.map(char::from)) {
        (Some(rows), given) => Sheet::new(Rows { separator: given.unwrap_or(rows.separator), ..rows })?,
        (None, Some(separator)) => Sheet::new(Rows { rest: text, line: 1, separator })?,
        (None, None) => guessed(text)?,
    };
    sheet.explain(notes);
    sheet.table(notes)
}
