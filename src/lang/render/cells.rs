//! What the formats need to know of a table's cells.

use super::cell;
use crate::lang::Table;

/// The parts of a text between which a line may break. A sign stays with the term after it.
pub fn pieces(text: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match pieces.last_mut().filter(|last| ["+", "-", "="].contains(&last.as_str())) {
            Some(sign) => sign.extend([" ", word]),
            None => pieces.push(word.to_owned()),
        }
    }
    pieces
}

/// Whether a column has only rational numbers, which are set to the right.
pub fn is_numeric(table: &Table, column: usize) -> bool {
    table.cells().all(|row| row[column].as_rational().is_some() || cell(&row[column]).is_empty())
}
