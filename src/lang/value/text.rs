//! Values as one line of text, which reads back wherever a value has a literal.

use crate::error::excerpt;
use crate::lang::Value;
use std::fmt::{self, Display, Formatter, Write};

/// `[a, b, c]`.
pub fn write_list<T: Display>(out: &mut Formatter, items: impl IntoIterator<Item = T>) -> fmt::Result {
    out.write_char('[')?;
    for (k, item) in items.into_iter().enumerate() {
        write!(out, "{}{item}", if k > 0 { ", " } else { "" })?;
    }
    out.write_char(']')
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.ask(|object| object.write(out))
    }
}

impl Value {
    /// The text that `print` writes: a string is itself, without quotes.
    pub fn plain(&self) -> String {
        if let Self::Text(text) = self { text.to_string() } else { self.to_string() }
    }

    /// The text, short enough for a message.
    pub fn brief(&self) -> String {
        excerpt(&self.to_string())
    }

    /// The one word for the kind of the value, as JSON has it.
    pub fn type_name(&self) -> &'static str {
        self.ask(|object| object.type_name())
    }

    /// The kind of the value, as a message names it.
    pub fn kind(&self) -> String {
        self.ask(|object| object.description())
    }
}
