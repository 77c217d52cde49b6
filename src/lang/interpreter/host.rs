//! What the language asks of the program around it.

use crate::lang::Value;
use crate::lang::failure::Outcome;

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}

impl Format {
    /// Each format with its name and its file extension.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Table, "table", "txt"),
        (Self::Json, "json", "json"),
        (Self::Csv, "csv", "csv"),
        (Self::Markdown, "markdown", "md"),
        (Self::Latex, "latex", "tex"),
    ];
}

/// The terminal, or whatever stands in for it.
pub trait Host: Send + Sync {
    /// Writes a result.
    fn show(&self, value: &Value) -> Outcome<()>;

    /// Writes the arguments of `print` on one line.
    fn print(&self, values: &[Value]) -> Outcome<()>;

    /// Tells the user something that is not a result.
    fn note(&self, text: &str);

    /// Shows a place that may not mean what its author thinks.
    fn warn(&self, warning: &crate::lang::failure::Failure);
    /// A value as a whole file.
    fn document(&self, value: &Value, format: Format) -> Outcome<String>;
}
