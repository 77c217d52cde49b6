//! What to say about the place where the grammar stops.

use crate::error::excerpt;
use crate::lang::Failure;
use crate::lang::syntax::scan::{Token, TokenKind, tokens};

/// Advice for text that other systems accept. `before` and `rest` are the line up to the place and from it.
fn advice(before: &str, rest: &str) -> Option<&'static str> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| rest.starts_with(prefix));
    let has_word = |words: &[&str]| tokens(before).chain(tokens(rest)).any(|token| words.contains(&token.text));
    let digit = |c: char| c.is_ascii_digit();
    let trimmed = before.trim_end();
    let fraction =
        rest.strip_prefix('.').map(|after| (before, after)).or(before.strip_suffix('.').map(|whole| (whole, rest)));
    Some(match fraction {
        Some((whole, _)) if whole.ends_with(digit) => "numbers are exact: write 3/2 for 1.5",
        Some((_, after)) if after.starts_with(digit) => "a ring's generator is generator(K)",
        _ if starts(&["\\frac"]) => "write \\frac{a}{b} as (a)/(b)",
        _ if starts(&["&&", "||"]) || rest.starts_with('!') && !trimmed.ends_with(char::is_alphanumeric) => {
            "the logical operators are `and`, `or` and `not`"
        }
        _ if starts(&["!"]) => "to convert into a ring, write K(v)",
        _ if starts(&["&"]) => "leave out the `&` and `\\\\` that align a formula in LaTeX",
        _ if starts(&["\\\\", "/*"]) || before.ends_with('/') && starts(&["*"]) => {
            "a comment begins with #, and LaTeX's `\\\\` is left out"
        }
        _ if starts(&["\\"]) => {
            "integer division is //; of LaTeX's commands, \\cdot, \\times, \\left and \\right are read"
        }
        _ if starts(&["$"]) => "leave out the `$` around a formula",
        _ if starts(&["if "]) => "as an operand, a conditional goes in brackets",
        _ if has_word(&["def", "function", "lambda"]) => "a function is defined as in fn f(a) { a^2 }",
        _ if has_word(&["for"]) => "a loop is written as in for n in 1..17 { print(n) }",
        _ if has_word(&["if", "while"]) => "a condition is followed by a block, as in if n > 0 { print(n) }",
        _ if starts(&["{"]) => "a list is written [a, b], and a name with an index as a_1",
        _ if rest.starts_with(digit) && trimmed.ends_with(digit) => {
            "group digits as in 1_000_000, or put an operator between the numbers"
        }
        _ if rest.starts_with(digit) => "put an operator before the number, as in z^2 or z*2",
        _ if starts(&["="]) => "a comparison is written ==",
        _ if starts(&["\""]) && has_word(&["print", "load"]) => "arguments go in brackets, as in print(\"text\")",
        _ => return None,
    })
}

/// The error for a script that cannot go on at byte `at`.
pub fn unexpected(text: &str, at: usize) -> Failure {
    let Some(found) = tokens(&text[at..]).find(|token| !token.is_blank() || token.text.starts_with('/')) else {
        let last = tokens(&text[..at]).filter(|token| !token.is_blank()).last();
        let failure = Failure::new("syntax error: the input ends in the middle of a statement");
        return failure.at(last.unwrap_or(Token { kind: TokenKind::Other, text: "", start: 0 }).span());
    };
    let found = Token { start: at + found.start, ..found };
    let line_start = text[..found.start].rfind('\n').map_or(0, |end| end + 1);
    let before = &text[line_start..found.start];
    let rest = text[found.start..].lines().next().unwrap_or_default();
    let code = match found.text.chars().next() {
        Some(c) if found.kind == TokenKind::Other && !c.is_ascii_graphic() => format!(" (U+{:04X})", u32::from(c)),
        _ => String::new(),
    };
    let failure = Failure::new(format!("syntax error: unexpected `{}`{code}", excerpt(found.text))).at(found.span());
    advice(before, rest).into_iter().fold(failure, Failure::hint)
}
