//! A table from CSV or TSV, as spreadsheets save them.

use super::Value;
use super::table::Table;
use crate::lang::failure::{Context, Outcome, fail};
use rug::Integer;

const SEPARATORS: [u8; 4] = *b"\t;,|";

/// The rows that are not empty, each with its line and without the empty cells at its end.
type Rows = Vec<(u64, Vec<String>)>;

fn split(text: &str, separator: u8) -> Rows {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    // A record's position lies before the line breaks that lead to it.
    let line = |start: &csv::Position| {
        let breaks = text.as_bytes().iter().skip(start.byte() as usize).take_while(|byte| b"\r\n".contains(byte));
        start.line() + breaks.filter(|&&byte| byte == b'\n').count() as u64
    };
    let row = |record: csv::StringRecord| {
        let mut cells: Vec<_> = record.iter().map(str::to_owned).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some((record.position().map_or(0, line), cells))
    };
    reader.from_reader(text.as_bytes()).into_records().flatten().filter_map(row).collect()
}

fn width(rows: &Rows) -> usize {
    rows.iter().map(|row| row.1.len()).max().unwrap_or(0)
}

/// The rows by the one separator that splits the most of them.
fn detected(text: &str) -> Outcome<Rows> {
    let score = |rows: &Rows| rows.iter().filter(|row| row.1.len() > 1).count();
    let mut all = SEPARATORS.map(|separator| (split(text, separator), char::from(separator)));
    all.sort_by_key(|entry| std::cmp::Reverse(score(&entry.0)));
    let [(best, first), (next, second), ..] = all;
    if score(&next) > 0 && score(&next) == score(&best) && first != '\t' {
        return fail(format!("the separator could be {first:?} or {second:?}"))
            .hint(format!("add separator = \"{first}\""));
    }
    Ok(best)
}

/// An integer, nothing for an empty cell, or else the text.
fn cell(text: &str, line: u64) -> Outcome<Value> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (digits, radix) = unsigned.strip_prefix("0x").map_or((unsigned, 10), |digits| (digits, 16));
    let is_number = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',');
    if let Some(n) =
        Integer::from_str_radix(digits, radix as i32).ok().filter(|_| digits.chars().all(|c| c.is_digit(radix)))
    {
        return Ok(if text.starts_with('-') { -n } else { n }.into());
    } else if unsigned.to_uppercase().split_once("E+").is_some_and(|(left, right)| is_number(left) && is_number(right))
    {
        return fail(format!("line {line} has {text}, a number that a spreadsheet has rounded"))
            .hint("give that column the format Text, enter the digits again, and save");
    }
    Ok(if text.is_empty() { Value::Nothing } else { text.into() })
}

impl Table {
    /// The table in a text. Lines with a single cell above the header are a title.
    pub fn read(text: &str, separator: Option<u8>) -> Outcome<Self> {
        // Excel reads and writes a first line that names the separator.
        let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
        let mut rows = separator.or(declared).map_or_else(|| detected(text), |separator| Ok(split(text, separator)))?;
        rows.retain(|row| declared.is_none() || row.0 > 1);
        let is_title =
            |row: &&(u64, Vec<String>)| width(&rows) > 1 && row.1.iter().filter(|cell| !cell.is_empty()).count() == 1;
        let Some(((_, headers), body)) = rows[rows.iter().take_while(is_title).count()..].split_first() else {
            return fail("the file has no row of headers");
        };
        // Empty columns on the left are a margin.
        let margin = body
            .iter()
            .map(|row| &row.1)
            .chain([headers])
            .map(|row| row.iter().take_while(|cell| cell.is_empty()).count())
            .min()
            .unwrap_or(0);
        let values = |(line, cells): &(u64, Vec<String>)| {
            if cells.len() > headers.len() {
                return fail(format!("line {line} has {} cells, and the header has {}", cells.len(), headers.len()))
                    .hint("a cell that holds the separator must be in quotes");
            }
            (margin..headers.len()).map(|k| cell(cells.get(k).map_or("", String::as_str), *line)).collect()
        };
        Self::new(
            &headers[margin..].iter().map(String::as_str).collect::<Vec<_>>(),
            body.iter().map(values).collect::<Outcome<Vec<_>>>()?,
        )
    }
}
