//! A rough division of any text into tokens. It colours the prompt, and checks brackets before the parser,
//! whose recursion they drive, sees them.

use crate::lang::Failure;
use crate::lang::source::Span;

/// The deepest nesting of brackets, signs or powers.
pub const MAX_NESTING: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    Text,
    /// A string whose line ends before it does.
    OpenText,
    Comment,
    Open,
    Close,
    Space,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    /// Whether this is space or a comment.
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, TokenKind::Space | TokenKind::Comment)
    }

    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }
}

/// The kind and the length of the string that `rest` begins with.
fn string(rest: &str, quote: char) -> (TokenKind, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        if c == '\n' {
            return (TokenKind::OpenText, at);
        } else if c == quote && !escaped {
            return (TokenKind::Text, at + c.len_utf8());
        }
        escaped = c == '\\' && !escaped;
    }
    (TokenKind::OpenText, rest.len())
}

/// Tokens that together are the whole text.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut start = 0;
    let mut is_statement_start = true;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.chars().next()?;
        let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (kind, len) = match first {
            '#' => (TokenKind::Comment, until(|c| c == '\n')),
            '/' if is_statement_start && rest.starts_with("//") => (TokenKind::Comment, until(|c| c == '\n')),
            '"' | '\'' => string(rest, first),
            '“' => string(rest, '”'),
            '(' | '[' | '{' => (TokenKind::Open, 1),
            ')' | ']' | '}' => (TokenKind::Close, 1),
            '0' if rest[1..].starts_with(['x', 'X']) => {
                (TokenKind::Number, until(|c| !c.is_ascii_alphanumeric() && c != '_'))
            }
            '0'..='9' => (TokenKind::Number, until(|c| !c.is_ascii_digit() && c != '_')),
            _ if first.is_alphabetic() || first == '_' => {
                (TokenKind::Word, until(|c| !c.is_alphanumeric() && c != '_'))
            }
            _ if first.is_whitespace() => (TokenKind::Space, first.len_utf8()),
            _ => (TokenKind::Other, first.len_utf8()),
        };
        is_statement_start = matches!(first, '\n' | ';' | '{') || is_statement_start && kind == TokenKind::Space;
        start += len;
        Some(Token { kind, text: &rest[..len], start: start - len })
    })
}

/// The first fault of the brackets or strings, and where the parser must stop so as not to run into it.
pub fn check(text: &str, max_nesting: usize) -> Option<(Failure, usize)> {
    let mut open: Vec<Token> = Vec::new();
    for token in tokens(text) {
        let fault = match token.kind {
            TokenKind::Open if open.len() >= max_nesting => too_deep(),
            TokenKind::Open => {
                open.push(token);
                continue;
            }
            TokenKind::Close => match open.pop() {
                Some(first) if ["()", "[]", "{}"].contains(&[first.text, token.text].concat().as_str()) => continue,
                Some(first) => Failure::new(format!(
                    "syntax error: this `{}` does not match the open `{}`",
                    token.text, first.text
                )),
                None => Failure::new(format!("syntax error: this `{}` closes no bracket", token.text)),
            },
            TokenKind::OpenText => Failure::new("syntax error: this string is not closed on its line"),
            _ => continue,
        };
        return Some((fault.at(token.span()), token.start));
    }
    let last = open.pop()?;
    Some((Failure::new(format!("syntax error: this `{}` is never closed", last.text)).at(last.span()), text.len()))
}

pub fn too_deep() -> Failure {
    Failure::new(format!("the nesting of brackets, signs or powers is above the limit of {MAX_NESTING}"))
}
