//! Long values in messages.

/// The longest text that an error message quotes whole.
const EXCERPT: usize = 72;

/// The text, without its middle if it is long.
pub fn excerpt(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= EXCERPT {
        return text.to_owned();
    }
    let (head, tail) = (&characters[..EXCERPT - 24], &characters[characters.len() - 19..]);
    format!("{} ... {}", String::from_iter(head), String::from_iter(tail))
}
