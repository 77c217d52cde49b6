//! What the language asks of the program around it.

use crate::lang::Value;
use crate::lang::failure::{Failure, Outcome};

/// Where the output of a script goes.
pub trait Host: Send + Sync {
    /// Takes a result.
    fn show(&self, value: &Value) -> Outcome<()>;

    /// Takes a text that `print` or the help writes, without its last line end.
    fn print(&self, text: &str) -> Outcome<()>;

    /// Tells the user something that is not a result.
    fn note(&self, text: &str);

    /// Shows a place that may not mean what its author thinks.
    fn warn(&self, warning: Failure);
}
