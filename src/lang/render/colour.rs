//! A terminal's colours.

/// What a piece of text is, as the number of its terminal style.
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

pub fn paint(text: &str, colour: Colour) -> String {
    format!("\x1b[{}m{text}\x1b[0m", colour as u8)
}
