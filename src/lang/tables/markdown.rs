//! GitHub's tables, from agm or from pandas.

use super::cell;
use super::notation::{MARKDOWN_BACKSLASH, unspelt};
use super::part::{Line, Notes, Part, split_unescaped};
use crate::lang::Value;
use crate::lang::failure::Outcome;

const ENTITIES: [(&str, char); 4] = [("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&'), ("&#32;", ' ')];

/// The cells of a row, whose outer bars may be left out.
fn cells<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let mut cells = split_unescaped(line.text.strip_prefix('|').unwrap_or(line.text), '|');
    cells.pop_if(|last| last.is_empty());
    cells
}

/// Whether this is the rule under a header. `-|-` is more likely a row of a file that has bars as separators.
fn is_rule(line: &Line) -> bool {
    let least = if line.text.starts_with('|') { 1 } else { 3 };
    let is_dashes = |cell: &&str| cell.len() >= least && cell.contains('-');
    line.text.contains('|')
        && line.text.contains('-')
        && line.text.chars().all(|c| "|:- ".contains(c))
        && cells(line).iter().all(is_dashes)
}

pub fn begins(lines: &[Line]) -> bool {
    matches!(lines, [header, rule, ..] if is_rule(rule) && cells(header).len() == cells(rule).len())
}

/// The text without its backslash escapes and entities.
fn unescaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let escaped = rest.strip_prefix('\\').and_then(|after| after.chars().next()).filter(char::is_ascii_punctuation);
        let entity = || ENTITIES.into_iter().find(|(name, _)| rest.starts_with(name)).map(|(name, c)| (c, name.len()));
        let (c, len) = escaped.map(|c| (c, 2)).or_else(entity).unwrap_or((first, first.len_utf8()));
        plain.push(c);
        rest = &rest[len..];
    }
    plain
}

/// The code between backticks, if that is the whole cell.
fn code(text: &str) -> Option<&str> {
    text.strip_prefix('`')?.strip_suffix('`').filter(|code| !code.contains('`'))
}

/// The string in a cell that agm wrote.
fn decode(text: &str) -> String {
    match code(text) {
        Some(formula) => formula.to_owned(),
        None => text.split(MARKDOWN_BACKSLASH).map(|run| unspelt(&unescaped(run))).collect::<Vec<_>>().join("\\"),
    }
}

fn table(header: &Line, rule: &Line, body: &[Line], notes: &mut Notes) -> Outcome<Part> {
    // Other programs stretch the rule to the width of the column, or align with colons.
    let is_own = cells(rule).iter().all(|cell| *cell == "---");
    let string = if is_own { decode } else { |text: &str| unescaped(code(text).unwrap_or(text)) };
    let mut part = Part::new(header.number, cells(header).into_iter().map(string).collect());
    for line in body {
        let value = |text: &str| -> Outcome<Value> {
            if is_own { Ok(cell::own(text, decode)) } else { cell::foreign(&string(text), line.number, notes) }
        };
        part.push(line.number, cells(line).into_iter().map(value).collect::<Outcome<_>>()?)?;
    }
    Ok(part)
}

pub fn read(mut lines: &[Line], notes: &mut Notes) -> Outcome<Vec<Part>> {
    let mut parts = Vec::new();
    while let Some(start) = (0..lines.len()).find(|&k| begins(&lines[k..])) {
        let after = &lines[start + 2..];
        let height = after.iter().take_while(|line| !line.text.is_empty() && !line.text.starts_with("```")).count();
        parts.push(table(&lines[start], &lines[start + 1], &after[..height], notes)?);
        lines = &after[height..];
    }
    Ok(parts)
}
