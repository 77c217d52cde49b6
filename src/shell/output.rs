//! Standard output, standard error and the progress bar, as the listener of the shell's session.

use super::terminal::{self, Stream, has_colour, takes_escapes};
use crate::{Document, Error, ErrorKind, Listener, Progress, Value};
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

const CLEAR_LINE: &str = "\r\x1b[K";

/// The columns of the progress bar.
const BAR: usize = 24;

/// When the progress bar appears.
const PATIENCE: Duration = Duration::from_secs(1);

/// Where results go.
pub struct Output {
    document: Document,
    /// Whether the document's opening has been written.
    has_begun: AtomicBool,
    /// Whether some output could not be written.
    has_failed: AtomicBool,
    /// Whether the progress bar is on the screen.
    has_bar: AtomicBool,
}

impl Output {
    pub fn new(document: Document) -> Self {
        Self { document, has_begun: false.into(), has_failed: false.into(), has_bar: false.into() }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    fn clear_bar(&self) {
        if self.has_bar.swap(false, Relaxed) {
            terminal::write_message(CLEAR_LINE);
        }
    }

    /// Writes to standard output. A reader that has gone away ends the program quietly.
    pub fn write(&self, text: &str) -> Result<(), Error> {
        self.clear_bar();
        let mut out = io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                Err(Error::new(ErrorKind::Quit, error.to_string()))
            }
            Err(error) => {
                self.has_failed.store(true, Relaxed);
                Err(Error::new(ErrorKind::Io, format!("cannot write the output: {error}")))
            }
        }
    }

    /// Writes a part of the document, after its opening.
    fn write_part(&self, text: &str) -> Result<(), Error> {
        if !self.has_begun.swap(true, Relaxed) {
            self.write(&self.document.opening())?;
        }
        self.write(text)
    }

    /// Writes the document's closing.
    pub fn finish(&self) -> Result<(), Error> {
        let closing = self.document.closing();
        if self.has_begun.load(Relaxed) && !closing.is_empty() { self.write(closing) } else { Ok(()) }
    }

    /// Clears the bar, or after an interrupt the terminal's `^C`.
    pub fn end_progress(&self, was_interrupted: bool) {
        self.has_bar.fetch_or(was_interrupted && takes_escapes(&io::stderr()), Relaxed);
        self.clear_bar();
    }
}

impl Listener for Output {
    fn result(&self, value: &Value) -> Result<(), Error> {
        let document = self.document.for_terminal(terminal::columns(Stream::Results), has_colour(&io::stdout()));
        self.write_part(&document.value(value)?)
    }

    fn print(&self, text: &str) -> Result<(), Error> {
        self.write_part(&self.document.line(text))
    }

    fn note(&self, text: &str) {
        self.clear_bar();
        terminal::note(text);
    }

    fn warning(&self, warning: &Error) {
        self.clear_bar();
        terminal::write_message(&warning.report_as_warning(has_colour(&io::stderr())));
    }

    fn progress(&self, Progress { stage, fraction, detail, elapsed }: &Progress) {
        if *elapsed <= PATIENCE || !takes_escapes(&io::stderr()) {
            return;
        }
        let bar = "=".repeat((fraction * BAR as f64) as usize);
        let stage = if stage.is_empty() { "working" } else { stage };
        let colon = if detail.is_empty() { "" } else { ": " };
        let line = format!("{:>4} s [{bar:BAR$}] {stage}{colon}{detail} (Ctrl-C stops)", elapsed.as_secs());
        // The line stops short of the edge, so that the `^C` which the terminal adds is cleared with it.
        let room = terminal::columns(Stream::Messages).unwrap_or(80).saturating_sub(4);
        terminal::write_message(&format!("{CLEAR_LINE}{line:.room$}"));
        self.has_bar.store(true, Relaxed);
    }
}
