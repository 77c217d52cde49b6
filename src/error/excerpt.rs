//! Long values in messages.

/// The longest text that an error message quotes whole.
const EXCERPT: usize = 72;

/// The characters that an excerpt keeps from the start.
const HEAD: usize = 48;

/// Those from the end. With the dots between them, they make up [`EXCERPT`].
const TAIL: usize = 19;

/// The text, without its middle if it is long.
pub fn excerpt(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= EXCERPT {
        return text.to_owned();
    }
    let head = String::from_iter(&characters[..HEAD]);
    let tail = String::from_iter(&characters[characters.len() - TAIL..]);
    format!("{head} ... {tail}")
}
