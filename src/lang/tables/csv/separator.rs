//! Finds the separator of a CSV file that is being read, by trying each candidate on the whole text.

use super::fields::{Quotes, Rows};
use crate::lang::tables::notation::SEPARATORS;
use std::cmp::Reverse;

/// How well a separator suits a text. Fits are compared by their fields in this order, and the greater fit is the
/// better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Whether the separator splits all the rows that are not empty into the same number of fields, with no stray
    /// quote.
    is_perfect: bool,
    /// The number of rows that the separator splits.
    split: usize,
    /// The number of rows that have something after their first field.
    filled: usize,
}

fn fit(rows: Rows) -> Fit {
    let mut fit = Fit { is_perfect: true, ..Fit::default() };
    let mut first_width = None;
    for row in rows {
        let Ok(row) = row else { return Fit { is_perfect: false, ..fit } };
        let width = row.fields.len();
        if row.filled() > 0 {
            let has_strays = row.fields.iter().any(|field| field.quotes == Quotes::Stray);
            fit.is_perfect &= width > 1 && width == *first_width.get_or_insert(width) && !has_strays;
        }
        fit.split += usize::from(width > 1);
        fit.filled += usize::from(row.reach() > 1);
    }
    fit
}

/// The separator that suits a text best, and a rival that suits it equally well, if there is one.
pub struct Guess {
    pub separator: char,
    pub rival: Option<char>,
}

/// Guesses the separator of a text. The guess is a comma if no separator splits any row. A tab wins a tie without a
/// rival, since a cell seldom contains one.
pub fn guess(text: &str) -> Guess {
    let mut all = SEPARATORS.map(char::from).map(|separator| (fit(Rows { rest: text, line: 1, separator }), separator));
    all.sort_by_key(|(fit, _)| Reverse(*fit));
    let [(best, first), (next, second), ..] = all;
    if best.split == 0 {
        return Guess { separator: ',', rival: None };
    }
    Guess { separator: first, rival: (next == best && first != '\t').then_some(second) }
}

/// The rows after a first line such as `sep=;`, by which Excel is told the separator.
pub fn declared(text: &str) -> Option<Rows<'_>> {
    let (first, rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    let named = first.strip_prefix("sep=")?;
    let separator = named.chars().next()?;
    named.chars().all(|c| c == separator || c == ' ').then_some(Rows { rest, line: 1, separator })
}
