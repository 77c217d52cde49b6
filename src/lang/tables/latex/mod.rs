//! Reads the ruled arrays that `--format latex` writes (`render/latex.rs`). The writer divides a long table into
//! several pages, and a wide table into several groups of columns, each with an `array` of its own. This file joins
//! them again. A row may take several lines, and ends at an `\hline`.

mod formula;
mod text;

use super::cell;
use super::notation::{CUT_FORMULA, CUT_TEXT, GAP, NARROWEST, PAGE_LINES, PAGE_WIDTH};
use super::part::{Line, Part, cut_off, misfit, split_unescaped};
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};

/// One array, or the pages of one.
struct Array<'a> {
    line: usize,
    header: Line<'a>,
    body: Vec<Line<'a>>,
    /// Whether nothing is printed between the array before and this one.
    is_adjacent: bool,
}

/// Whether a ruled array begins on the first of these lines.
pub fn begins(lines: &[Line]) -> bool {
    lines.first().is_some_and(|line| line.text.starts_with("\\begin{array}{|"))
}

/// The arrays of a document. An array that directly follows a full page with the same header is the next page of the
/// same array.
fn arrays<'a>(mut lines: &[Line<'a>]) -> Outcome<Vec<Array<'a>>> {
    let mut all: Vec<Array> = Vec::new();
    let mut was_full = false;
    while let Some(start) = (0..lines.len()).find(|&k| begins(&lines[k..])) {
        let line = lines[start].number;
        let is_adjacent = lines[..start].iter().all(|line| ["", "\\[", "\\]"].contains(&line.text));
        lines = &lines[start + 1..];
        let Some(end) = lines.iter().position(|line| line.text == "\\end{array}") else { return cut_off(line) };
        let mut inner = lines[..end].iter().copied().filter(|line| !["", "\\hline"].contains(&line.text));
        let Some(header) = inner.next() else { return fail(format!("the array on line {line} has no header")) };
        let body: Vec<Line> = inner.collect();
        let is_full = body.len() == PAGE_LINES;
        match all.last_mut().filter(|last| was_full && is_adjacent && last.header.text == header.text) {
            Some(last) => last.body.extend(body),
            None => all.push(Array { line, header, body, is_adjacent }),
        }
        was_full = is_full;
        lines = &lines[end + 1..];
    }
    Ok(all)
}

/// The cells of a line, and whether a rule ends their row.
fn cells<'a>(line: &Line<'a>) -> Outcome<(Vec<&'a str>, bool)> {
    let unruled = line.text.strip_suffix("\\hline");
    let Some(row) = unruled.unwrap_or(line.text).trim_ascii_end().strip_suffix("\\\\") else {
        return fail(format!("line {} lies inside an array, and does not end in \\\\", line.number));
    };
    Ok((split_unescaped(row.strip_prefix("{}").unwrap_or(row), '&'), unruled.is_some()))
}

/// The value of a cell, from its LaTeX on each line of its row. The cell is a string if each of its lines is a single
/// `\text{…}`. Lines are joined with a space, unless the earlier line ends in a mark that says it was cut.
fn value(sources: &[Line]) -> Outcome<Value> {
    let mut plain = String::new();
    let mut is_string = !sources.is_empty();
    let mut joint = "";
    for source in sources {
        let cut_text = source.text.strip_suffix(CUT_TEXT).filter(|rest| rest.ends_with('}'));
        let cut = source.text.strip_suffix(CUT_FORMULA).or(cut_text);
        let latex = cut.unwrap_or(source.text);
        plain += joint;
        plain += &formula::decode(latex, source.number)?;
        is_string &= text::read(latex).is_some_and(|(_, rest)| rest.is_empty());
        joint = if cut.is_some() { "" } else { " " };
    }
    Ok(if is_string { plain.as_str().into() } else { cell::written_by_agm(&plain, formula::without_added_brackets) })
}

/// The table in one array.
fn table(array: &Array) -> Outcome<Part> {
    let mut headers = cells(&array.header)?.0;
    if headers == [""] {
        headers.clear();
    }
    let headers = headers.into_iter().map(|latex| formula::decode(latex, array.header.number));
    let mut part = Part::new(array.line, headers.collect::<Outcome<_>>()?);
    let mut row = vec![Vec::new(); part.headers.len()];
    for (k, line) in array.body.iter().enumerate() {
        let (cells, is_ruled) = cells(line)?;
        if cells.len() != row.len() {
            return misfit(line.number, cells.len(), row.len());
        }
        for (sources, text) in row.iter_mut().zip(cells).filter(|(_, text)| !text.is_empty()) {
            sources.push(Line { number: line.number, text });
        }
        if is_ruled {
            part.push(line.number, row.iter().map(|sources| value(sources)).collect::<Outcome<_>>()?)?;
            row.iter_mut().for_each(Vec::clear);
        } else if k + 1 == array.body.len() {
            return fail(format!("the row on line {} has no \\hline under it", line.number));
        }
    }
    Ok(part)
}

/// The least width, in characters, that the writer gives each column, including the gap between columns.
fn least_widths(part: &Part) -> Vec<usize> {
    let size = |value: &Value| if matches!(value, Value::Nothing) { 0 } else { value.plain().chars().count() };
    let least = |(k, header): (usize, &String)| {
        let natural = part.rows.iter().map(|row| size(&row[k])).max().unwrap_or(0);
        natural.min(NARROWEST).max(header.chars().count()) + GAP
    };
    part.headers.iter().enumerate().map(least).collect()
}

/// The tables of a document. An array continues the table before it with further columns if it follows directly, has
/// the same number of rows, and begins with a column that would not have fitted on the page beside the previous array.
pub fn read(lines: &[Line]) -> Outcome<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    let mut used = 0;
    for array in arrays(lines)? {
        let part = table(&array)?;
        let widths = least_widths(&part);
        let had_no_room = widths.first().is_some_and(|first| used + first > PAGE_WIDTH);
        match parts.last_mut().filter(|last| array.is_adjacent && had_no_room && last.rows.len() == part.rows.len()) {
            Some(last) => last.widen(part, 0),
            None => parts.push(part),
        }
        used = widths.iter().sum();
    }
    Ok(parts)
}
