//! Code with a name, and what can be said of code without running it.

use crate::lang::render::highlight::highlight;
use crate::lang::{Source, is_incomplete};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// The text of a script, with the name that its errors show. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Script(pub(super) Arc<Source>);

impl Script {
    /// Code with a name.
    pub fn new(name: &str, code: &str) -> Self {
        Self(Source::new(name, code))
    }

    /// The script in a file, in UTF-8, UTF-16 or Windows-1252. Its calls of `load` look beside it.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        Source::open(path.as_ref()).map(Self)
    }

    /// The script that a stream holds up to its end.
    pub fn read(name: &str, reader: impl Read) -> io::Result<Self> {
        Source::read(name, reader, None).map(Self)
    }

    /// Whether code ends inside a statement, so that a prompt should read on.
    pub fn is_incomplete(code: &str) -> bool {
        is_incomplete(code)
    }

    /// Code in a terminal's colours. If the `cursor` is at a bracket, that and its partner are marked.
    pub fn highlight(code: &str, cursor: Option<usize>) -> String {
        highlight(code, cursor)
    }
}
