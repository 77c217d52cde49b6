//! Errors and warnings, as a program sees them.

use crate::error::ErrorKind;
use crate::lang::render::diagnostic::{self, Severity};
use crate::lang::{Failure, Signal};
use std::fmt;

/// Why there is no result. Its text names the cause. A warning has the same parts.
#[derive(Clone)]
pub struct Error {
    failure: Failure,
    exit_status: Option<u8>,
}

/// A place in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the script.
    pub script: String,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl Error {
    /// An error without a place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::of(Failure::new(message).of_kind(kind))
    }

    /// The error of any layer below.
    pub(super) fn of(signal: impl Into<Signal>) -> Self {
        match signal.into() {
            Signal::Failure(failure) => Self { failure, exit_status: None },
            Signal::Quit(status) => {
                Self { exit_status: Some(status), ..Self::new(ErrorKind::Quit, "the script has quit") }
            }
            Signal::Break | Signal::Continue | Signal::Return => {
                Self::of(crate::error::Error::Internal("a jump has left its script"))
            }
        }
    }

    /// The inverse of [`Error::of`].
    pub(super) fn into_signal(self) -> Signal {
        match self.kind() {
            ErrorKind::Quit => Signal::Quit(self.exit_status.unwrap_or(0)),
            _ => Signal::Failure(self.failure),
        }
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.failure.0.kind
    }

    /// Where in a script it arose.
    pub fn location(&self) -> Option<Location> {
        let frame = self.failure.0.trail.first()?;
        let position = frame.source.position(frame.span.start);
        Some(Location { script: frame.source.name.clone(), line: position.line_number, column: position.column() })
    }

    /// What to write instead, where agm can tell.
    pub fn hints(&self) -> &[String] {
        &self.failure.0.hints
    }

    /// The status that `quit` was given, for [`ErrorKind::Quit`].
    pub fn exit_status(&self) -> Option<u8> {
        self.exit_status
    }

    /// The error as the shell shows it: with its line, the calls that led there and the hints.
    pub fn report(&self, has_colour: bool) -> String {
        diagnostic::report(Severity::Error, &self.failure, has_colour)
    }

    /// [`Error::report`] for what [`Listener::warning`](super::Listener::warning) was given.
    pub fn report_as_warning(&self, has_colour: bool) -> String {
        diagnostic::report(Severity::Warning, &self.failure, has_colour)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.failure.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &self.failure.0.message)
            .field("location", &self.location())
            .finish()
    }
}

impl std::error::Error for Error {}
