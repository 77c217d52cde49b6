//! Writes tables for a terminal, and breaks their cells between terms so that they fit its width.
//!
//! All widths count terminal columns, and `terminal` is the width of the terminal. A *piece* is a part of a text
//! between two places where a line may break (`cells.rs`). The first of the `rows` holds the headers.

use super::cells::{is_numeric, pieces};
use super::colour::{Colour, paint};
use super::{cell, printable};
use crate::lang::Table;
use comfy_table::{CellAlignment, presets};
use unicode_width::UnicodeWidthStr;

/// The text in lines of at most `width` columns. A piece that is wider than that gets a line to itself.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0;
    for piece in pieces(text) {
        used += 1 + piece.width();
        match lines.last_mut().filter(|_| used <= width) {
            Some(line) => line.extend([" ", &piece]),
            None => {
                used = piece.width();
                lines.push(piece);
            }
        }
    }
    lines
}

/// The widths of the columns, with the widest ones narrowed until the table fits. No column becomes narrower than its
/// longest piece, and the result is `None` if the table does not fit even then.
fn fit(rows: &[Vec<String>], terminal: usize) -> Option<Vec<usize>> {
    let widest = |k: usize, of: fn(&str) -> usize| rows.iter().map(|row| of(&row[k])).max().unwrap_or(0);
    let longest_piece = |text: &str| pieces(text).iter().map(|piece| piece.width()).max().unwrap_or(0);
    let bounds: Vec<_> =
        (0..rows[0].len()).map(|k| (widest(k, longest_piece), widest(k, |text| text.width()))).collect();
    // Each column has a rule and two spaces, and one more rule closes the row.
    let room = terminal.checked_sub(3 * bounds.len() + 1)?;
    let capped = |cap: usize| bounds.iter().map(|&(least, most)| cap.clamp(least, most)).collect::<Vec<_>>();
    (0..=room).rev().map(capped).find(|widths| widths.iter().sum::<usize>() <= room)
}

/// The table as a list with one `header: cell` entry for each cell, and a blank line after each row. It is used when
/// the table cannot fit the terminal.
fn records(rows: &[Vec<String>], terminal: usize) -> String {
    let record = |row: &Vec<String>| {
        let line = |(header, cell)| wrap(&format!("{header}: {cell}"), terminal.saturating_sub(2)).join("\n  ") + "\n";
        rows[0].iter().zip(row).map(line).collect::<String>() + "\n"
    };
    rows[1..].iter().map(record).collect()
}

/// The table with rules if it can be made to fit the terminal, and otherwise as [`records`].
pub fn table(table: &Table, terminal: usize, has_colour: bool) -> String {
    let header = table.headers.iter().map(|header| printable(header)).collect();
    let mut rows: Vec<Vec<String>> = [header]
        .into_iter()
        .chain(table.cells().map(|row| row.iter().map(|value| printable(&cell(value))).collect()))
        .collect();
    let Some(widths) = fit(&rows, terminal) else { return records(&rows, terminal) };
    for (text, width) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&widths)) {
        *text = wrap(text, *width).join("\n");
    }
    let mut grid = comfy_table::Table::new();
    grid.load_style(presets::UTF8_FULL_CONDENSED).set_header(rows.remove(0)).add_rows(rows);
    for (k, column) in grid.column_iter_mut().enumerate() {
        if is_numeric(table, k) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    let line = |(k, line): (usize, String)| {
        // Line 0 is the top rule, so line 1 is the first line of the headers.
        (if k == 1 && has_colour { paint(&line, Colour::Strong) } else { line }).replace('┆', "│") + "\n"
    };
    grid.lines().enumerate().map(line).collect()
}
