//! What the writers of several output formats need to know about the cells of a table.

use super::cell;
use crate::lang::Table;

/// The parts of a text between which a line may break. The text is split at spaces, except that a lone `+`, `-` or `=`
/// stays with the word after it.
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

/// Whether every cell of a column is a rational number or empty. Such a column is aligned to the right.
pub fn is_numeric(table: &Table, column: usize) -> bool {
    table.cells().all(|row| row[column].as_rational().is_some() || cell(&row[column]).is_empty())
}
