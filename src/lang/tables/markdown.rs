//! Reads Markdown tables in GitHub's syntax, as agm (`render/markdown.rs`) or pandas writes them.

use super::cell;
use super::notation::{MARKDOWN_BACKSLASH, decode_escapes};
use super::part::{Line, Notes, Part, split_unescaped};
use crate::lang::Value;
use crate::lang::failure::Outcome;

/// The HTML entities that are decoded, with their characters.
const ENTITIES: [(&str, char); 4] = [("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&'), ("&#32;", ' ')];

/// The cells of a row, whose outer bars may be left out.
fn cells<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let mut cells = split_unescaped(line.text.strip_prefix('|').unwrap_or(line.text), '|');
    cells.pop_if(|last| last.is_empty());
    cells
}

/// Whether this is the rule under a header. `-|-` is more likely a row of a file that has bars as separators.
fn is_rule(line: &Line) -> bool {
    // The least number of characters in a cell of the rule.
    let least = if line.text.starts_with('|') { 1 } else { 3 };
    let is_dashes = |cell: &&str| cell.len() >= least && cell.contains('-');
    line.text.contains('|')
        && line.text.contains('-')
        && line.text.chars().all(|c| "|:- ".contains(c))
        && cells(line).iter().all(is_dashes)
}

/// Whether the first two lines are the header of a table and the rule under it.
pub fn begins(lines: &[Line]) -> bool {
    matches!(lines, [header, rule, ..] if is_rule(rule) && cells(header).len() == cells(rule).len())
}

/// The text with Markdown's backslash escapes of punctuation, and the `ENTITIES`, replaced by their characters.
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

/// The string in a cell that agm wrote. Outside code, agm's escapes such as `\n` are decoded too. `MARKDOWN_BACKSLASH`
/// stands for a literal backslash, which never begins an escape.
fn decode(text: &str) -> String {
    match code(text) {
        Some(formula) => formula.to_owned(),
        None => {
            text.split(MARKDOWN_BACKSLASH).map(|run| decode_escapes(&unescaped(run))).collect::<Vec<_>>().join("\\")
        }
    }
}

/// The table with this header, rule and body.
fn table(header: &Line, rule: &Line, body: &[Line], notes: &mut Notes) -> Outcome<Part> {
    // agm writes exactly `---` in each cell of the rule. Other programs stretch the rule to the width of the column, or
    // add colons for alignment.
    let is_from_agm = cells(rule).iter().all(|cell| *cell == "---");
    let string = if is_from_agm { decode } else { |text: &str| unescaped(code(text).unwrap_or(text)) };
    let mut part = Part::new(header.number, cells(header).into_iter().map(string).collect());
    for line in body {
        let value = |text: &str| -> Outcome<Value> {
            if is_from_agm {
                Ok(cell::written_by_agm(text, decode))
            } else {
                cell::foreign(&string(text), line.number, notes)
            }
        };
        part.push(line.number, cells(line).into_iter().map(value).collect::<Outcome<_>>()?)?;
    }
    Ok(part)
}

/// All the tables among the lines. A table ends at a blank line or at a code fence.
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
