//! Colours a line of code for the terminal. All positions are byte offsets in the line.

use super::colour::{Colour, paint};
use crate::lang::{KEYWORDS, Token, TokenKind, builtins, tokens};

/// The positions of an opening bracket and of its closing partner, if one of the two is at the cursor or just before
/// it.
fn matching(all: &[Token], cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for token in all {
        match token.kind {
            TokenKind::Open => open.push(token.start),
            TokenKind::Close => pairs.extend(open.pop().map(|first| [first, token.start])),
            _ => {}
        }
    }
    // At the start of the line the subtraction wraps round to a position that no bracket has.
    [cursor, cursor.wrapping_sub(1)].iter().find_map(|at| pairs.iter().find(|pair| pair.contains(at))).copied()
}

/// The line in colour, with the brackets at the cursor marked.
pub fn highlight(line: &str, cursor: Option<usize>) -> String {
    let all: Vec<_> = tokens(line).collect();
    let pair = cursor.and_then(|cursor| matching(&all, cursor));
    let colour = |token: &Token| match token.kind {
        _ if pair.is_some_and(|pair| pair.contains(&token.start)) => Some(Colour::Matched),
        TokenKind::Word if KEYWORDS.contains(&token.text) => Some(Colour::Keyword),
        TokenKind::Word => builtins::LIBRARY.find(token.text).map(|_| Colour::Name),
        TokenKind::Number => Some(Colour::Number),
        TokenKind::Text | TokenKind::OpenText => Some(Colour::Text),
        TokenKind::Comment => Some(Colour::Faint),
        _ => None,
    };
    all.iter()
        .map(|token| colour(token).map_or_else(|| token.text.to_owned(), |colour| paint(token.text, colour)))
        .collect()
}
