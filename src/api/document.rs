//! Results as text in one of the formats.

use super::error::Error;
use super::script::Script;
use super::value::Value;
use crate::lang::{Format, Style, render};

/// Writes results in a format: the opening, then any values and lines, and then the closing.
#[derive(Clone, Copy)]
pub struct Document {
    style: Style,
    has_polygons: bool,
}

impl Document {
    /// A document for a file or a pipe, which can take any result.
    pub fn new(format: Format) -> Self {
        Self { style: format.into(), has_polygons: true }
    }

    /// For the results of these scripts and no others, so that LaTeX loads only the packages that they can need.
    #[must_use]
    pub fn for_scripts(self, scripts: &[Script]) -> Self {
        let is_latex = self.style.format == Format::Latex;
        let has_polygons = is_latex && scripts.iter().any(|script| render::may_draw_polygon(&script.0.text));
        Self { has_polygons, ..self }
    }

    /// For a terminal, which tables are fitted to if its number of columns is known.
    #[must_use]
    pub fn for_terminal(self, columns: Option<usize>, has_colour: bool) -> Self {
        Self { style: Style { width: columns, has_colour, ..self.style }, ..self }
    }

    /// What comes before the first result.
    pub fn opening(&self) -> String {
        render::opening(self.style.format, self.has_polygons)
    }

    /// A result, with its last line end.
    pub fn value(&self, value: &Value) -> Result<String, Error> {
        render::value(&value.0, self.style).map_err(Error::of)
    }

    /// A text that `print` wrote, with its last line end.
    pub fn line(&self, text: &str) -> String {
        render::line(text, self.style.format)
    }

    /// What comes after the last result.
    pub fn closing(&self) -> &'static str {
        render::closing(self.style.format)
    }
}
