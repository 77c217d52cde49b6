//! The program: its command line, its prompt, and the streams that results and errors go to.
//!
//! It is a client of [`Session`](crate::Session), and reaches below the library's public items only for the process
//! itself.

#[cfg(not(feature = "cli"))]
mod bare;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod history;
mod output;
mod runner;
mod terminal;

#[cfg(not(feature = "cli"))]
use bare::status;
#[cfg(feature = "cli")]
use cli::status;
use std::ffi::OsString;
use std::process::ExitCode;

/// Runs the `agm` program on its command line, which begins with the program's name.
///
/// This takes over the process: it handles Ctrl-C and reports panics.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    ExitCode::from(status(arguments.into_iter().map(Into::into).collect()))
}
