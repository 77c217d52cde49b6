//! Writes coloured text for a terminal, with ANSI escape sequences.

/// The role of a piece of text. The value of each variant is the ANSI code of its style.
#[derive(Clone, Copy)]
pub enum Colour {
    #[cfg(feature = "cli")]
    Strong = 1,
    Faint = 2,
    Matched = 7,
    Error = 31,
    Text = 32,
    Number = 33,
    Keyword = 35,
    Name = 36,
}

/// The text between the escape sequence that selects a style and the one that resets it.
pub fn paint(text: &str, colour: Colour) -> String {
    format!("\x1b[{}m{text}\x1b[0m", colour as u8)
}
