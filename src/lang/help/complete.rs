//! What Tab offers, and the signature that is hinted.

use crate::count::Method;
use crate::lang::interpreter::Library;
use crate::lang::{EXAMPLES, KEYWORDS, State, Token, TokenKind, Value, tokens};

/// Words that replace some code from a byte on.
pub struct Candidates {
    pub start: usize,
    pub words: Vec<String>,
}

/// What is known of a function that is being called.
struct Callee {
    /// The parameters that are worth naming.
    parameters: Vec<String>,
    signature: String,
}

/// The name before the innermost bracket that is open.
fn enclosing_call<'a>(all: &[Token<'a>]) -> Option<&'a str> {
    let mut open = Vec::new();
    for (k, token) in all.iter().enumerate() {
        match token.kind {
            TokenKind::Open => {
                open.push(all[..k].last().filter(|name| token.text == "(" && name.kind == TokenKind::Word))
            }
            TokenKind::Close => drop(open.pop()),
            _ => {}
        }
    }
    open.into_iter().flatten().last().map(|name| name.text)
}

fn callee(name: &str, library: &Library, state: &State) -> Option<Callee> {
    if let Some(Value::Function(function)) = state.get(name) {
        let parameters: Vec<_> = function.parameters.iter().map(ToString::to_string).collect();
        let signature = format!("{name}({})", parameters.join(", "));
        return Some(Callee { parameters, signature });
    }
    let signature = library.find(name)?.signature();
    let optional = signature.parameter_names().skip(signature.required().max(1));
    Some(Callee { parameters: optional.map(str::to_owned).collect(), signature: signature.to_string() })
}

/// The value of the `name.field[1]` that the tokens end with, if reading it runs no code.
fn trailing_value(all: &[Token], state: &State) -> Option<Value> {
    match all {
        [before @ .., dot, name] if dot.text == "." => trailing_value(before, state)?.field(name.text).ok(),
        [before @ .., open, index, close] if open.text == "[" && close.text == "]" => {
            let index: usize = index.text.parse().ok()?;
            trailing_value(before, state)?.entry(&index.into()).ok()
        }
        _ => state.get(all.last()?.text),
    }
}

/// The names of arguments that begin with `prefix`, if an argument of a call begins after the tokens.
fn argument_names(before: &[Token], prefix: &str, library: &Library, state: &State) -> Vec<String> {
    let last = before.iter().rfind(|token| !token.is_blank());
    if !last.is_some_and(|token| [",", "("].contains(&token.text)) {
        return Vec::new();
    }
    let Some(callee) = enclosing_call(before).and_then(|name| callee(name, library, state)) else { return Vec::new() };
    callee.parameters.iter().filter(|name| name.starts_with(prefix)).map(|name| format!("{name} = ")).collect()
}

/// The names that can stand after the tokens, where `prefix` has been typed.
fn names(before: &[Token], prefix: &str, library: &Library, state: &State) -> Vec<String> {
    let arguments = argument_names(before, prefix, library, state);
    if arguments.is_empty() && prefix.is_empty() {
        // A tab in pasted text is white space. A list of all names would ask a question and swallow the rest.
        return vec![" ".to_owned()];
    }
    let variables = state.variables().into_iter().map(|(name, _)| name.to_string());
    // Where an argument's name fits, it is far likelier than a built-in.
    if !arguments.is_empty() {
        return variables.chain(arguments).collect();
    }
    let fixed = library.all().map(|builtin| builtin.name).chain(KEYWORDS).chain(["ZZ", "QQ", "infinity"]);
    variables.chain(fixed.map(str::to_owned)).collect()
}

/// What can complete some code, unless it ends in a string that may be a path.
pub fn candidates(code: &str, library: &Library, state: &State) -> Option<Candidates> {
    let all: Vec<_> = tokens(code).collect();
    let (before, prefix) = match all.split_last() {
        Some((last, before)) if last.kind == TokenKind::Word => (before, last.text),
        Some((last, before)) if last.kind == TokenKind::OpenText => {
            (before, last.text.trim_start_matches(['"', '\'', '“']))
        }
        _ => (&all[..], ""),
    };
    let mut words: Vec<String> = match (all.last().map(|last| last.kind), before) {
        (Some(TokenKind::Comment), _) => Vec::new(),
        (Some(TokenKind::OpenText), _) => match enclosing_call(&all)? {
            "example" | "show_example" => EXAMPLES.iter().map(|(name, _)| format!("{name}\"")).collect(),
            "count" | "trace" => Method::ALL.iter().map(|method| format!("{}\"", method.name())).collect(),
            _ => return None,
        },
        (_, [value @ .., dot]) if dot.text == "." && value.last().is_some_and(|last| last.text != ".") => {
            trailing_value(value, state).iter().flat_map(Value::field_names).collect()
        }
        _ => names(before, prefix, library, state),
    };
    words.retain(|word| word.starts_with(prefix));
    words.sort();
    words.dedup();
    Some(Candidates { start: code.len() - prefix.len(), words })
}

/// The signature of the call that some code ends in.
pub fn signature(code: &str, library: &Library, state: &State) -> Option<String> {
    let all: Vec<_> = tokens(code).collect();
    Some(callee(enclosing_call(&all)?, library, state)?.signature)
}
