//! Strings, which know their length and grow in place.

use std::fmt;
use std::ops::Deref;

/// The contents of a string value.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text {
    string: String,
    characters: usize,
}

impl Text {
    /// The number of characters.
    pub fn characters(&self) -> usize {
        self.characters
    }

    pub fn push(&mut self, more: &Text) {
        self.string.push_str(more);
        self.characters += more.characters;
    }

    /// Keeps so many bytes, which must end at a character.
    pub fn truncate(&mut self, bytes: usize) {
        self.characters -= self.string[bytes..].chars().count();
        self.string.truncate(bytes);
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self { string: text.to_owned(), characters: text.chars().count() }
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.string
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.string.fmt(out)
    }
}
