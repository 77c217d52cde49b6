//! What a stream can show, and the messages on standard error.

use crate::{Error, ErrorKind};
use std::io::{self, IsTerminal, Write};

/// Whether a stream is a terminal that takes escape sequences.
pub fn takes_escapes(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Whether a stream should have colour.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    takes_escapes(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// A stream of output.
#[derive(Clone, Copy)]
pub enum Stream {
    Results,
    Messages,
}

/// The columns of a stream's terminal, if it has one.
#[cfg(feature = "cli")]
pub fn columns(stream: Stream) -> Option<usize> {
    let (terminal_size::Width(columns), _) = match stream {
        Stream::Results => terminal_size::terminal_size_of(io::stdout()),
        Stream::Messages => terminal_size::terminal_size_of(io::stderr()),
    }?;
    Some(columns.into())
}

/// A build without the terminal's crates cannot tell.
#[cfg(not(feature = "cli"))]
pub fn columns(_: Stream) -> Option<usize> {
    None
}

/// The text in a terminal's faint style.
pub fn faint(text: &str) -> String {
    format!("\x1b[2m{text}\x1b[0m")
}

/// Nothing can be done about a message that cannot be written.
pub fn write_message(text: &str) {
    drop(io::stderr().write_all(text.as_bytes()));
}

/// Shows an error with its place.
pub fn report(error: &Error) {
    write_message(&error.report(has_colour(&io::stderr())));
}

/// Shows an error of the program itself, which has no place.
pub fn complain(message: &str) {
    report(&Error::new(ErrorKind::Io, message.replace('\n', " ")));
}

/// Shows a remark that is no result.
pub fn note(text: &str) {
    let text = if has_colour(&io::stderr()) { faint(text) } else { text.to_owned() };
    write_message(&format!("{text}\n"));
}
