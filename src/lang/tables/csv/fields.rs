//! Reads a text as rows of fields (RFC 4180). It records the line number of each row, and how each field was quoted.

use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::tables::part::line_ends;
use crate::runtime::watch;
use std::borrow::Cow;

const QUOTE_HINT: &str = "a quote inside a cell is written twice, and the whole cell is put in quotes";

/// How quotes are used in a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotes {
    /// The field has no quotes.
    None,
    /// A pair of quotes encloses the whole field.
    Around,
    /// The quotes are part of the text, as in `5" disk`. Such quotes may also be a sign that the file has another
    /// separator.
    Stray,
}

/// One field of a row.
pub struct CsvField<'a> {
    /// What is inside the quotes, or else the text without the blanks at its ends.
    pub text: Cow<'a, str>,
    pub quotes: Quotes,
}

impl CsvField<'_> {
    /// Whether there is neither text nor a pair of quotes.
    pub fn is_absent(&self) -> bool {
        self.text.is_empty() && self.quotes == Quotes::None
    }
}

/// One row, which has at least one field. `line` is the number of the line that it begins on.
pub struct Row<'a> {
    pub line: usize,
    pub fields: Vec<CsvField<'a>>,
}

impl Row<'_> {
    /// The number of fields that are not absent.
    pub fn filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_absent()).count()
    }

    /// The number of absent fields at the start.
    pub fn margin(&self) -> usize {
        self.fields.iter().take_while(|field| field.is_absent()).count()
    }

    /// The number of fields without the absent ones at the end.
    pub fn reach(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_absent()).map_or(0, |last| last + 1)
    }
}

/// An iterator over the rows of a text, of which `rest` is still unread. It ends after the first error.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub rest: &'a str,
    /// The line that `rest` begins on.
    pub line: usize,
    pub separator: char,
}

/// The byte offset of the quote that closes a field, where `text` begins just after the opening quote. A doubled quote
/// stands for a quote in the text, and does not close the field.
fn closing_quote(text: &str) -> Option<usize> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some(at)
}

impl<'a> Rows<'a> {
    /// The text up to the next separator or line end, and the text from there on.
    fn up_to_end(&self, text: &'a str) -> (&'a str, &'a str) {
        text.split_at(text.find([self.separator, '\n', '\r']).unwrap_or(text.len()))
    }

    /// Reads one field, and stops before the separator or the line end that follows it.
    fn field(&mut self) -> Outcome<CsvField<'a>> {
        let start = self.rest;
        let (bare, rest) = self.up_to_end(start);
        if !bare.trim_start().starts_with('"') {
            self.rest = rest;
            let quotes = if bare.contains('"') { Quotes::Stray } else { Quotes::None };
            return Ok(CsvField { text: bare.trim().into(), quotes });
        }
        let opened = &start.trim_start()[1..];
        let Some(close) = closing_quote(opened) else {
            return fail(format!("line {} opens a quote that is never closed", self.line)).hint(QUOTE_HINT);
        };
        let inner = &opened[..close];
        let (tail, rest) = self.up_to_end(&opened[close + 1..]);
        let last_line = self.line + line_ends(inner);
        let field = if tail.trim().is_empty() {
            let text = if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() };
            CsvField { text, quotes: Quotes::Around }
        } else if last_line == self.line {
            CsvField { text: start[..start.len() - rest.len()].trim().into(), quotes: Quotes::Stray }
        } else {
            let message =
                format!("line {} opens a quote that ends in the middle of a cell on line {last_line}", self.line);
            return fail(message).hint(QUOTE_HINT);
        };
        self.rest = rest;
        self.line = last_line;
        Ok(field)
    }

    /// Reads one row, including its line end.
    fn row(&mut self) -> Outcome<Row<'a>> {
        watch::checkpoint()?;
        let line = self.line;
        let mut fields = vec![self.field()?];
        while let Some(rest) = self.rest.strip_prefix(self.separator) {
            self.rest = rest;
            fields.push(self.field()?);
        }
        self.rest = self.rest.strip_prefix('\r').unwrap_or(self.rest);
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        self.line += 1;
        Ok(Row { line, fields })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Outcome<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.rest.is_empty()).then(|| self.row().inspect_err(|_| self.rest = ""))
    }
}
