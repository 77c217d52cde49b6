//! Writes errors and warnings as text: the message, the source line with carets under the place of the error, and the
//! calls that led there.
//!
//! A *frame* is a place in a script, and the *trail* is the list of frames from the error outwards through its callers.
//! Spans and offsets count bytes, and the limits below count characters.

use super::colour::{Colour, paint};
use super::printable;
use crate::error::ErrorKind;
use crate::lang::{Failure, Frame};
use unicode_width::UnicodeWidthStr;

/// The characters of a long line that are shown before the place.
const BEFORE: usize = 30;

/// The characters of a long line that are shown from the place on.
const AFTER: usize = 40;

/// A line of more characters than this is cut.
const LONG_LINE: usize = 100;

/// The number of calls that are listed at each end of a long trail.
const CALLS: usize = 4;

/// Whether a report is an error, which stops the script, or a warning, which does not.
#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
}

fn painted(text: &str, colour: Colour, has_colour: bool) -> String {
    if has_colour { paint(text, colour) } else { text.to_owned() }
}

/// `file:line:column`.
fn location(frame: &Frame) -> String {
    let position = frame.source.position(frame.span.start);
    format!("{}:{}:{}", printable(&frame.source.name), position.line_number, position.column())
}

/// The source line of a frame, with carets under its span. Of a long line only the part round the span is shown.
fn snippet(frame: &Frame, has_colour: bool) -> String {
    let position = frame.source.position(frame.span.start);
    let line = position.line;
    let start = position.offset;

    // The range from..to of the bytes of the line that are shown.
    let mut from = 0;
    let mut to = line.len();
    if line.chars().nth(LONG_LINE).is_some() {
        from = line[..start].char_indices().rev().nth(BEFORE).map_or(0, |(at, _)| at);
        to = line[start..].char_indices().nth(AFTER).map_or(line.len(), |(at, _)| start + at);
    }
    let end = to.min(start + frame.span.end.saturating_sub(frame.span.start));

    let shown = |part: &str| printable(&part.replace('\t', "    "));
    let before = format!("{}{}", if from > 0 { "..." } else { "" }, shown(&line[from..start]));
    let marked = shown(&line[start..end]);
    let after = format!("{}{}", shown(&line[end..to]), if to < line.len() { "..." } else { "" });

    let number = position.line_number;
    let margin = " ".repeat(number.to_string().len());
    let indent = " ".repeat(before.width());
    let carets = painted(&"^".repeat(marked.width().max(1)), Colour::Error, has_colour);
    format!(
        "{margin}--> {}\n{margin} |\n{number} | {before}{marked}{after}\n{margin} | {indent}{carets}\n",
        location(frame)
    )
}

/// One line for each call that led to the first frame. The middle of a long trail is replaced by a count.
fn calls(trail: &[Frame]) -> String {
    let mut text = String::new();
    for (k, [inner, outer]) in trail.array_windows().enumerate() {
        if k < CALLS || k + 1 + CALLS >= trail.len() {
            let called = match &inner.function {
                Some(name) => format!("{name}, called"),
                None => format!("{}, run", printable(&inner.source.name)),
            };
            text += &format!("  = in {called} at {}\n", location(outer));
        } else if k == CALLS {
            text += &format!("  = ... {} more calls ...\n", trail.len() - 1 - 2 * CALLS);
        }
    }
    text
}

/// A headline, and after it the place, the calls and the hints.
pub fn report(severity: Severity, failure: &Failure, has_colour: bool) -> String {
    let report = &failure.0;
    let label = match severity {
        Severity::Error => painted("error", Colour::Error, has_colour),
        Severity::Warning => painted("warning", Colour::Number, has_colour),
    };
    let mut text = format!("{label}: {}\n", printable(&report.message));
    // An interrupt arrives at an arbitrary place in the script, so no place is shown for it.
    if let Some(frame) = report.trail.first().filter(|_| report.kind != ErrorKind::Cancelled) {
        text += &snippet(frame, has_colour);
        text += &calls(&report.trail);
    }
    for hint in &report.hints {
        let lines: Vec<_> = hint.lines().map(printable).collect();
        text += &format!("  = {}: {}\n", painted("help", Colour::Name, has_colour), lines.join("\n      "));
    }
    text
}
