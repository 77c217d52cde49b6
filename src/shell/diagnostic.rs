//! Errors on standard error, with the place, a caret and the calls that led there.

use super::colour::has_colour;
use super::highlight::{Colour, paint};
use crate::lang::render::printable;
use crate::lang::{Failure, Place};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// The characters of a long line that are shown before the place, and from it on.
const CONTEXT: [usize; 2] = [30, 40];

/// The calls that are listed at each end of a long trail.
const CALLS: usize = 4;

/// Nothing can be done about an error that cannot be written.
fn write(text: &str) {
    drop(io::stderr().write_all(text.as_bytes()));
}

fn painted(text: &str, colour: Colour) -> String {
    if has_colour(&io::stderr()) { paint(text, colour) } else { text.to_owned() }
}

fn headline(label: &str, colour: Colour, message: &str) -> String {
    format!("{}: {}\n", painted(label, colour), printable(message))
}

/// An error that has no place.
pub fn complain(message: &str) {
    write(&headline("error", Colour::Error, &message.replace('\n', " ")));
}

pub fn note(text: &str) {
    write(&format!("{}\n", painted(&printable(text), Colour::Faint)));
}

/// `file:line:column`.
fn location(place: &Place) -> String {
    let (number, line, offset) = place.source.locate(place.span.start);
    format!("{}:{number}:{}", printable(&place.source.name), line[..offset].chars().count() + 1)
}

/// The line, cut round the place if it is long, and the carets under it.
fn snippet(place: &Place) -> String {
    let (number, line, offset) = place.source.locate(place.span.start);
    let end = line.len().min(offset + place.span.end.saturating_sub(place.span.start));
    let is_long = line.chars().nth(CONTEXT[0] + CONTEXT[1] + 30).is_some();
    let from = line[..offset].char_indices().rev().nth(CONTEXT[0]).filter(|_| is_long).map_or(0, |(at, _)| at);
    let to =
        line[offset..].char_indices().nth(CONTEXT[1]).filter(|_| is_long).map_or(line.len(), |(at, _)| offset + at);
    let [before, marked, after] =
        [from..offset, offset..end.min(to), end.min(to)..to].map(|part| printable(&line[part].replace('\t', "    ")));
    let (before, cut) =
        (if from > 0 { format!("...{before}") } else { before }, if to < line.len() { "..." } else { "" });
    let (margin, carets) =
        (" ".repeat(number.to_string().len()), painted(&"^".repeat(marked.width().max(1)), Colour::Error));
    let indent = " ".repeat(before.width());
    format!(
        "{margin}--> {}\n{margin} |\n{number} | {before}{marked}{after}{cut}\n{margin} | {indent}{carets}\n",
        location(place)
    )
}

pub fn report(failure: &Failure) {
    describe(headline("error", Colour::Error, &failure.0.message), failure);
}

pub fn warn(warning: &Failure) {
    describe(headline("warning", Colour::Number, &warning.0.message), warning);
}

/// Writes a headline, and after it the place, the calls and the hints.
fn describe(mut text: String, failure: &Failure) {
    let (report, trail) = (&failure.0, &failure.0.trail);
    text.extend(trail.first().filter(|_| !report.is_interrupt).map(snippet));
    for (k, pair) in trail.windows(2).enumerate().filter(|_| !report.is_interrupt) {
        if k < CALLS || k + 1 + CALLS >= trail.len() {
            let inner = pair[0]
                .function
                .as_ref()
                .map_or_else(|| format!("{}, run", printable(&pair[0].source.name)), |name| format!("{name}, called"));
            text += &format!("  = in {inner} at {}\n", location(&pair[1]));
        } else if k == CALLS {
            text += &format!("  = ... {} more calls ...\n", trail.len() - 1 - 2 * CALLS);
        }
    }
    for hint in &report.hints {
        text += &format!(
            "  = {}: {}\n",
            painted("help", Colour::Name),
            hint.lines().map(printable).collect::<Vec<_>>().join("\n      ")
        );
    }
    write(&text);
}
