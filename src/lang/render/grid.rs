//! Writes tables ruled with box-drawing characters, for a file or a pipe. No cell is broken across lines, however wide
//! it is, so that `tables/grid.rs` can read each cell back.

use super::cell;
use super::cells::is_numeric;
use crate::lang::Table;
use crate::lang::notation::{escape_at, is_unprintable};
use unicode_width::UnicodeWidthStr;

/// The text of a cell with escapes, such as `\n` or `\u{20}`, for the characters that a reader would otherwise lose:
/// unprintable characters, the vertical rule `│`, and a space at either end.
///
/// A backslash of the text is doubled if it is in a run that stands just before such an escape, or just before text
/// that would complete an escape, such as `n`. All other backslashes stay single.
fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    // The length of the run of backslashes that ends just before the current character.
    let mut backslashes = 0;
    for (at, c) in text.char_indices() {
        let is_outer_space = c == ' ' && (at == 0 || at + 1 == text.len());
        let escape = match c {
            _ if is_outer_space => Some(c.escape_unicode().to_string()),
            _ if c == '│' || is_unprintable(c) => Some(c.escape_default().to_string()),
            _ => None,
        };
        if escape.is_some() || escape_at(&text[at..]).is_some() {
            shown.extend(std::iter::repeat_n('\\', backslashes));
        }
        match escape {
            Some(escape) => shown += &escape,
            None => shown.push(c),
        }
        backslashes = if c == '\\' { backslashes + 1 } else { 0 };
    }
    shown
}

struct Column {
    /// The width in terminal columns, without the space on each side.
    width: usize,
    is_numeric: bool,
}

impl Column {
    fn padded(&self, text: &str) -> String {
        let padding = " ".repeat(self.width - text.width());
        if self.is_numeric { format!(" {padding}{text} ") } else { format!(" {text}{padding} ") }
    }
}

/// The table with its rules, and a line end after each line.
pub fn table(table: &Table) -> String {
    let headers: Vec<String> = table.headers.iter().map(|header| escaped(header)).collect();
    let rows: Vec<Vec<String>> =
        table.cells().map(|row| row.iter().map(|value| escaped(&cell(value))).collect()).collect();
    let column = |k: usize| Column {
        width: rows.iter().chain([&headers]).map(|row| row[k].width()).fold(1, usize::max),
        is_numeric: is_numeric(table, k),
    };
    let columns: Vec<Column> = (0..headers.len()).map(column).collect();
    let rule = |[left, line, joint, right]: [&str; 4]| {
        let stretches: Vec<String> = columns.iter().map(|column| line.repeat(column.width + 2)).collect();
        format!("{left}{}{right}\n", stretches.join(joint))
    };
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = columns.iter().zip(row).map(|(column, text)| column.padded(text)).collect();
        if cells.is_empty() { String::new() } else { format!("│{}│\n", cells.join("│")) }
    };
    let head = rule(["┌", "─", "┬", "┐"]) + &line(&headers) + &rule(["╞", "═", "╪", "╡"]);
    head + &rows.iter().map(line).collect::<String>() + &rule(["└", "─", "┴", "┘"])
}
