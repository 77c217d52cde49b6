//! Decides, when a CSV file is read, which row is the header and which rows above it are a title.
//!
//! A title consists of rows with one filled cell each. But the first rows of a table with one column look the same, and
//! so does the header of a table of two columns of which one has no name. Taking such rows for a title would drop them,
//! so rows count as a title only if there is evidence for it.
//!
//! An *index* is the column of row labels that pandas writes on the left, without a name. For a row, `filled` is the
//! number of its cells that are present, `margin` is the number of absent cells at its start, and `reach` is the number
//! of cells up to the last that is present. The *body* is the rows below a candidate for the header.

use super::fields::Row;
use crate::lang::tables::cell::Look;
use crate::lang::tables::part::line_ends;
use std::ops::Range;

fn looks<'a>(row: &'a Row) -> impl Iterator<Item = Look> + 'a {
    row.fields.iter().map(|field| Look::of(field.text.trim()))
}

fn has_number(row: &Row) -> bool {
    looks(row).any(|look| look.is_number())
}

/// For each column, whether `row` has a name in it, and the `body` has at least one number and no text in it. An absent
/// first cell counts as a name, since an index has none.
fn named_numbers(row: &Row, body: &[Row]) -> Vec<bool> {
    let mut is_named: Vec<bool> = looks(row).map(|look| look == Look::Text).collect();
    is_named[0] |= row.fields[0].is_absent();
    let mut has_numbers = vec![false; is_named.len()];
    for (k, look) in body.iter().flat_map(|below| looks(below).take(row.fields.len()).enumerate()) {
        is_named[k] &= look != Look::Text;
        has_numbers[k] |= look.is_number();
    }
    is_named.into_iter().zip(has_numbers).map(|(is_named, has_numbers)| is_named && has_numbers).collect()
}

/// Whether a blank line lies between two rows.
fn is_set_apart(above: &Row, row: &Row) -> bool {
    let inner_lines: usize = above.fields.iter().map(|field| line_ends(&field.text)).sum();
    above.line + inner_lines + 1 < row.line
}

/// Whether there are two `columns` and the single cell of `above` lies over the second. The header of a table with an
/// index and one named column looks like that.
fn heads_index(above: &Row, columns: &Range<usize>) -> bool {
    above.reach() == columns.end && columns.len() == 2
}

/// Whether `row`, which is the first row with several filled cells, is the header, so that the rows above it are a
/// `title`.
fn is_under_title(title: &[Row], row: &Row, body: &[Row], separator: char) -> bool {
    let Some(above) = title.last() else { return true };
    let columns = row.margin()..row.reach();
    let is_apart = is_set_apart(above, row);
    let named_numbers = named_numbers(row, body);
    let heads_numbers = named_numbers.contains(&true);
    let begins_with_number = looks(row).nth(columns.start).is_some_and(|look| look.is_number());
    // The number of rows of the body that the separator does not split. Many of them suggest a table of one column.
    let unsplit = body.iter().filter(|below| below.fields.len() == 1).count();
    // If the supposed title or the supposed header looks like data, the strongest evidence is needed.
    if title.iter().any(has_number) || begins_with_number && columns.start <= title[0].margin() {
        is_apart && heads_numbers && 2 * unsplit <= body.len()
    } else if !is_apart && title.iter().any(|above| heads_index(above, &columns)) {
        named_numbers[columns.start]
    } else if heads_numbers {
        2 * unsplit <= body.len()
    } else if is_apart {
        unsplit == 0
    } else {
        // The contents give no evidence, so only the numbers of fields can decide. A `|` is more often a character
        // inside a text than a separator, so rows that it splits are not evidence enough.
        let has_shape = above.fields.len() > 1 || !body.is_empty() && separator != '|';
        has_shape && unsplit == 0 && !has_number(row)
    }
}

/// In a table of one column, the index of the last row with text, provided that there is a number below it and none
/// above it. That row is probably the name of the column.
pub fn name_over_numbers(rows: &[Row]) -> Option<usize> {
    let name = rows.iter().rposition(|row| looks(row).any(|look| look == Look::Text))?;
    let (above, below) = rows.split_at(name);
    let is_one_column = rows.iter().all(|row| row.filled() <= 1);
    (is_one_column && !above.iter().any(has_number) && below.iter().any(has_number)).then_some(name)
}

/// The index of the header among the `rows`, none of which is blank.
pub fn place(rows: &[Row], separator: char) -> usize {
    let Some(wide) = rows.iter().position(|row| row.filled() > 1) else {
        return name_over_numbers(rows).filter(|&k| k > 0 && is_set_apart(&rows[k - 1], &rows[k])).unwrap_or(0);
    };
    let above = &rows[..wide];
    let row = &rows[wide];
    let columns = row.margin()..row.reach();
    if is_under_title(above, row, &rows[wide + 1..], separator) {
        return wide;
    }
    let index = above.iter().position(|above| heads_index(above, &columns));
    index.filter(|&k| !above[..k].iter().any(has_number)).unwrap_or(0)
}
