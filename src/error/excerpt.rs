//! Shortening a long value so that an error message can quote it. All lengths are in characters, and not in bytes.

/// The longest text that an error message quotes whole.
const MAX_CHARACTERS: usize = 72;

/// The characters that an excerpt keeps from the start.
const HEAD_CHARACTERS: usize = 48;

/// The characters that an excerpt keeps from the end. With the head and the five characters of ` ... `, they make up
/// [`MAX_CHARACTERS`].
const TAIL_CHARACTERS: usize = 19;

/// The text, without its middle if it is long.
pub fn excerpt(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= MAX_CHARACTERS {
        return text.to_owned();
    }
    let head = String::from_iter(&characters[..HEAD_CHARACTERS]);
    let tail = String::from_iter(&characters[characters.len() - TAIL_CHARACTERS..]);
    format!("{head} ... {tail}")
}
