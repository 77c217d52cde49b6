//! The output formats.

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Text and ruled tables, for people.
    Table,
    /// One JSON document a line.
    Json,
    /// Comma-separated values.
    Csv,
    /// Markdown, with GitHub's tables.
    Markdown,
    /// One document for pdfLaTeX.
    Latex,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Table, Self::Json, Self::Csv, Self::Markdown, Self::Latex];

    /// The name that `--format` and `export` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Markdown => "markdown",
            Self::Latex => "latex",
        }
    }

    /// The extension of a file in this format.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Table => "txt",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Markdown => "md",
            Self::Latex => "tex",
        }
    }
}

/// How to write a value.
#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// The columns of the terminal, if there is one.
    pub width: Option<usize>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only a table that fits the terminal has colour"))]
    pub has_colour: bool,
}

impl From<Format> for Style {
    /// For a file or a pipe.
    fn from(format: Format) -> Self {
        Self { format, width: None, has_colour: false }
    }
}
