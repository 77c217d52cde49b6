//! Reads the tables that `--format table` writes (`render/grid.rs`), which are ruled with box-drawing characters.

use super::cell;
use super::notation::escape_at;
use super::part::{Line, Part, cut_off, misfit};
use crate::lang::failure::{Outcome, fail};

/// Whether a line begins with the first of the `characters`, and has no others than these.
fn is_rule(line: &Line, characters: &str) -> bool {
    line.text.chars().next() == characters.chars().next() && line.text.chars().all(|c| characters.contains(c))
}

/// Whether a ruled table begins on the first of these lines.
pub fn begins(lines: &[Line]) -> bool {
    matches!(lines, [top, next, ..] if is_rule(top, "┌─┬┐") && next.text.starts_with(['│', '╞']))
}

/// The text of a cell with its escapes, such as `\n` or `\u{20}`, replaced by their characters.
///
/// In a run of backslashes that is followed by the rest of an escape, such as `n`, each pair stands for one backslash,
/// and an odd one left over begins the escape. Any other run of backslashes stands for itself.
fn decode(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find('\\') {
        plain.push_str(&rest[..start]);
        let after = rest[start..].trim_start_matches('\\');
        let run = rest.len() - start - after.len();
        let escape = escape_at(after);
        plain.extend(std::iter::repeat_n('\\', if escape.is_some() { run / 2 } else { run }));
        rest = after;
        if let Some((c, after)) = escape.filter(|_| run % 2 == 1) {
            plain.push(c);
            rest = after;
        }
    }
    plain + rest
}

/// The texts between the vertical rules of a line, without their padding.
fn cells<'a>(line: &Line<'a>) -> Outcome<Vec<&'a str>> {
    match line.text.strip_prefix('│').and_then(|rest| rest.strip_suffix('│')) {
        Some(inner) => Ok(inner.split('│').map(str::trim_ascii).collect()),
        None => fail(format!("line {} lies inside a ruled table, and is not a row of it", line.number)),
    }
}

/// The table in the lines between a top rule and a bottom rule. `top` is the line number of the top rule.
fn table(top: usize, lines: &[Line]) -> Outcome<Part> {
    let (headers, body) = match lines {
        // A table without columns has only the rule that would lie under its header.
        [rule] if is_rule(rule, "╞╡") => return Ok(Part::new(top, Vec::new())),
        [headers, rule, body @ ..] if is_rule(rule, "╞═╪╡") => (headers, body),
        _ => return fail(format!("the table that begins on line {top} has no header of one line")),
    };
    let mut part = Part::new(top, cells(headers)?.into_iter().map(decode).collect());
    for line in body {
        let cells = cells(line)?;
        if cells.len() != part.headers.len() {
            return misfit(line.number, cells.len(), part.headers.len());
        }
        part.push(line.number, cells.into_iter().map(|text| cell::written_by_agm(text, decode)).collect())?;
    }
    Ok(part)
}

/// All the ruled tables among the lines. Any other lines are skipped.
pub fn read(mut lines: &[Line]) -> Outcome<Vec<Part>> {
    let mut parts = Vec::new();
    while let Some(start) = (0..lines.len()).find(|&k| begins(&lines[k..])) {
        let top = lines[start].number;
        lines = &lines[start + 1..];
        let Some(end) = lines.iter().position(|line| is_rule(line, "└─┴┘")) else { return cut_off(top) };
        parts.push(table(top, &lines[..end])?);
        lines = &lines[end..];
    }
    Ok(parts)
}
