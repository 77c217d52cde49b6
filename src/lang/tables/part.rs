//! What the readers of all formats share: the lines of a file, the tables found in them, and notes to the user.

use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::value::table::Table;
use crate::lang::value::{List, Value};
use crate::runtime::watch;
use std::collections::BTreeMap;

/// A line of the file without the blanks at its ends, and its number. The first line has the number 1.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// The lines of a text, which end in LF, CR or both.
pub fn lines(text: &str) -> Outcome<Vec<Line<'_>>> {
    let all = || text.split("\r\n").flat_map(|run| run.split(['\n', '\r']));
    watch::reserve((all().count() * size_of::<Line>()) as f64, "the lines of the file")?;
    Ok(all().zip(1..).map(|(text, number)| Line { number, text: text.trim_ascii() }).collect())
}

/// The number of line ends in a text.
pub fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// The cells between the separators that no backslash escapes, without the blanks at their ends.
pub fn split_unescaped(text: &str, separator: char) -> Vec<&str> {
    let mut is_escaped = false;
    let is_separator = |c: char| {
        let separates = c == separator && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        separates
    };
    text.split(is_separator).map(str::trim_ascii).collect()
}

/// The error for a row that does not fit its header.
pub fn misfit<T>(line: usize, cells: usize, headers: usize) -> Outcome<T> {
    let plural = if cells == 1 { "" } else { "s" };
    fail(format!("line {line} has {cells} cell{plural}, and the header has {headers}"))
}

/// The error for a file that ends inside a table.
pub fn cut_off<T>(line: usize) -> Outcome<T> {
    fail(format!("the table that begins on line {line} has no end")).hint("the file may be cut off")
}

/// The kinds of assumption that a reader may have to make, and of which it tells the user.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    Title,
    Header,
    EmptyRow,
    Grouping,
    Rounding,
}

/// For each kind of doubt, the text of its first note and the number of further notes.
#[derive(Default)]
pub struct Notes(BTreeMap<Doubt, (String, usize)>);

impl Notes {
    /// Records a doubt. `note` is called only for the first doubt of its kind.
    pub fn add(&mut self, doubt: Doubt, note: impl FnOnce() -> String) {
        self.0.entry(doubt).and_modify(|(_, others)| *others += 1).or_insert_with(|| (note(), 0));
    }

    /// One line of text for each kind of doubt that was recorded.
    pub fn into_lines(self) -> Vec<String> {
        let line = |(note, others)| if others == 0 { note } else { format!("{note} (and {others} more)") };
        self.0.into_values().map(line).collect()
    }
}

/// One table of a file, and the number of the line that it begins on. Each row has one value for each header.
pub struct Part {
    pub line: usize,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

impl Part {
    /// A table without rows.
    pub fn new(line: usize, headers: Vec<String>) -> Self {
        Self { line, headers, rows: Vec::new() }
    }

    /// Adds the row that was read from this line. A short row is filled up with `Value::Nothing`, and a long row is an
    /// error.
    pub fn push(&mut self, line: usize, mut row: Vec<Value>) -> Outcome<()> {
        let width = self.headers.len();
        if row.len() > width {
            return misfit(line, row.len(), width);
        }
        watch::checkpoint()?;
        List::reserve((self.rows.len() + 1) as f64 * (width + 1) as f64)?;
        row.resize(width, Value::Nothing);
        self.rows.push(row);
        Ok(())
    }

    /// Appends the columns of `other` on the right, beginning with its column number `first`. Both tables must have the
    /// same number of rows.
    pub fn widen(&mut self, other: Part, first: usize) {
        self.headers.extend(other.headers.into_iter().skip(first));
        for (row, more) in self.rows.iter_mut().zip(other.rows) {
            row.extend(more.into_iter().skip(first));
        }
    }

    fn first_column(&self) -> impl Iterator<Item = Option<&rug::Integer>> {
        self.rows.iter().map(|row| row.first().and_then(Value::as_integer))
    }
}

/// Whether these are the tables that [`Table::paper_style`] writes for one sequence of curves. These are a table for
/// each coefficient, with headers such as `n` and `a_n`, and last a table of the j-invariants. All have the same column
/// n.
fn is_sequence(parts: &[Part]) -> bool {
    let Some((last, coefficients)) = parts.split_last() else { return false };
    let is_j = matches!(&last.headers[..], [n, j, shared] if n == "n" && j == "j_n" && shared.starts_with("= j_(n-"));
    let is_coefficient = |part: &Part| {
        matches!(&part.headers[..], [n, name] if n == "n" && name.ends_with("_n"))
            && part.first_column().eq(last.first_column())
    };
    is_j && !coefficients.is_empty() && coefficients.iter().all(is_coefficient)
}

/// The one table of a file. Several parts are an error, unless they are the tables of one sequence of curves. Those are
/// joined into the single table that [`Table::of_sequence`] gives.
pub fn join(parts: Vec<Part>) -> Outcome<Table> {
    let is_sequence = is_sequence(&parts);
    let mut parts = parts.into_iter();
    let Some(mut whole) = parts.next() else { return fail("the file has no table") };
    for part in parts {
        if !is_sequence {
            return fail(format!("the file has a table on line {} and another on line {}", whole.line, part.line))
                .hint("export writes each to a file of its own");
        }
        whole.widen(part, 1);
    }
    let mut headers: Vec<&str> = whole.headers.iter().map(String::as_str).collect();
    if is_sequence {
        headers = headers.into_iter().map(|header| header.strip_suffix("_n").unwrap_or(header)).collect();
        headers.pop();
        headers.push("shared");
    }
    Table::new(&headers, whole.rows)
}
