//! Standard output, standard error and the progress bar.

use super::colour::{has_colour, takes_escapes};
use super::diagnostic;
use crate::lang::render;
use crate::lang::render::Style;
use crate::lang::{Failure, Format, Host, Signal, Source, Value};
use crate::runtime::watch::{self, lock};
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const CLEAR_LINE: &str = "\r\x1b[K";

/// The columns of the progress bar.
const BAR: usize = 24;

/// Where results go.
pub struct Output {
    format: Format,
    /// Whether the format's opening lines have been written.
    has_begun: AtomicBool,
    /// Whether a polygon may be among the results.
    has_polygons: bool,
    /// Whether some output could not be written.
    has_failed: AtomicBool,
    /// Whether the progress bar is on the screen.
    has_bar: Mutex<bool>,
}

impl Output {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            has_begun: AtomicBool::new(false),
            has_polygons: true,
            has_failed: AtomicBool::new(false),
            has_bar: Mutex::new(false),
        }
    }

    /// The output for these scripts and no other input, so that a document loads only what they can need.
    pub fn for_scripts(format: Format, scripts: &[Arc<Source>]) -> Self {
        let has_polygons =
            format == Format::Latex && scripts.iter().any(|script| render::may_draw_polygon(&script.text));
        Self { has_polygons, ..Self::new(format) }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    fn style(&self) -> Style {
        let width = terminal_size::terminal_size_of(io::stdout()).map(|size| size.0.0.into());
        Style { format: self.format, width, has_colour: has_colour(&io::stdout()) }
    }

    /// Writes with the progress bar out of the way.
    fn uncovered<T>(&self, write: impl FnOnce() -> T) -> T {
        if std::mem::take(&mut *lock(&self.has_bar)) {
            drop(io::stderr().write_all(CLEAR_LINE.as_bytes()));
        }
        write()
    }

    /// Writes to standard output. A reader that has gone away ends the program quietly.
    pub fn write(&self, text: &str) -> Result<(), Signal> {
        let write = || {
            let mut out = io::stdout().lock();
            out.write_all(text.as_bytes()).and_then(|()| out.flush())
        };
        self.uncovered(write).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Signal::Quit(0),
            _ => {
                self.has_failed.store(true, Relaxed);
                Failure::new(format!("cannot write the output: {error}")).into()
            }
        })
    }

    fn write_result(&self, text: &str) -> Result<(), Signal> {
        watch::checkpoint()?;
        if !self.has_begun.swap(true, Relaxed) {
            self.write(&render::opening(self.format, self.has_polygons))?;
        }
        self.write(text)
    }

    /// Writes the format's closing lines.
    pub fn finish(&self) -> Result<(), Signal> {
        let closing = render::closing(self.format);
        if self.has_begun.load(Relaxed) && !closing.is_empty() { self.write(closing) } else { Ok(()) }
    }

    /// Shows the stage and how many thousandths of it are done, on a terminal.
    ///
    /// The line stops short of the edge, so that the `^C` which the terminal adds is cleared with it.
    pub fn progress(&self, (stage, done): (&'static str, u32), detail: &str, elapsed: Duration) {
        if takes_escapes(&io::stderr()) {
            let width = terminal_size::terminal_size_of(io::stderr()).map_or(80, |size| size.0.0);
            let (bar, stage) =
                ("=".repeat(done.min(1000) as usize * BAR / 1000), if stage.is_empty() { "working" } else { stage });
            let colon = if detail.is_empty() { "" } else { ": " };
            let line = format!("{:>4} s [{bar:BAR$}] {stage}{colon}{detail} (Ctrl-C stops)", elapsed.as_secs());
            let (mut has_bar, room) = (lock(&self.has_bar), usize::from(width).saturating_sub(4));
            *has_bar = io::stderr().write_all(format!("{CLEAR_LINE}{line:.room$}").as_bytes()).is_ok();
        }
    }

    /// Clears the bar, or after an interrupt the terminal's `^C`.
    pub fn end_progress(&self, was_interrupted: bool) {
        *lock(&self.has_bar) |= was_interrupted && takes_escapes(&io::stderr());
        self.uncovered(|| ());
    }
}

impl Host for Output {
    fn show(&self, value: &Value) -> Result<(), Signal> {
        self.write_result(&render::value(value, self.style())?)
    }

    fn print(&self, values: &[Value]) -> Result<(), Signal> {
        match values {
            [single] if !matches!(single, Value::Text(_)) => self.show(single),
            _ => self.write_result(&render::line(
                &values.iter().map(Value::plain).collect::<Vec<_>>().join(" "),
                self.format,
            )),
        }
    }

    fn note(&self, text: &str) {
        self.uncovered(|| diagnostic::note(text));
    }

    fn warn(&self, warning: &Failure) {
        self.uncovered(|| diagnostic::warn(warning));
    }

    fn document(&self, value: &Value, format: Format) -> Result<String, Signal> {
        let body = render::value(value, Style { format, width: None, has_colour: false })?;
        Ok(render::opening(format, matches!(value, Value::Polygon(_))) + &body + render::closing(format))
    }
}
