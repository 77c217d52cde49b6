//! What a session tells while it works.

use super::error::Error;
use super::value::Value;
use crate::lang::render::printable;
use crate::lang::{self, Failure, Host, Signal};
use crate::runtime::watch;
use std::sync::Arc;
use std::time::Duration;

/// How far long work has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The name of the stage, which is empty outside any.
    pub stage: &'static str,
    /// The part of the stage that is done, from 0 to 1.
    pub fraction: f64,
    /// What the stage has found so far, in words. It may be empty.
    pub detail: String,
    /// The time since the call began.
    pub elapsed: Duration,
}

/// Takes the output of a [`Session`](super::Session) as it comes, from any thread. By default each method drops it.
///
/// An error of `result` or `print` stops the script, and is what its run returns.
pub trait Listener: Send + Sync {
    /// The value of an expression statement, or the one value that `print` was given, if that is no string.
    fn result(&self, _value: &Value) -> Result<(), Error> {
        Ok(())
    }

    /// Any other text that `print` or `help` writes, without its last line end.
    fn print(&self, _text: &str) -> Result<(), Error> {
        Ok(())
    }

    /// A remark that is no result, such as the time of a statement.
    fn note(&self, _text: &str) {}

    /// A place that may not mean what its author thinks.
    fn warning(&self, _warning: &Error) {}

    /// Called about forty times a second while work goes on.
    fn progress(&self, _progress: &Progress) {}
}

/// The listener that drops everything.
pub(super) struct Silence;

impl Listener for Silence {}

/// A listener, as the interpreter's host. Work that was cancelled and goes on unseen has no output.
pub(super) struct ListeningHost(pub Arc<dyn Listener>);

impl Host for ListeningHost {
    fn show(&self, value: &lang::Value) -> Result<(), Signal> {
        watch::checkpoint()?;
        self.0.result(&Value(value.clone())).map_err(Error::into_signal)
    }

    fn print(&self, text: &str) -> Result<(), Signal> {
        watch::checkpoint()?;
        self.0.print(text).map_err(Error::into_signal)
    }

    fn note(&self, text: &str) {
        self.0.note(&printable(text));
    }

    fn warn(&self, warning: Failure) {
        self.0.warning(&Error::of(warning));
    }
}
