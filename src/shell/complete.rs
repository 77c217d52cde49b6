//! What Tab offers, and the signature that is hinted.

use crate::count::Method;
use crate::lang::{EXAMPLES, KEYWORDS, State, Token, TokenKind, Value, builtins, tokens};

/// What can follow the text before the cursor.
pub enum Completion {
    /// Words that replace the text from a byte on.
    Words(usize, Vec<String>),
    /// The cursor is in a string that may be a path.
    Path,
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

/// The parameters and the signature of a function.
fn callee(name: &str, state: &State) -> Option<(Vec<String>, String)> {
    if let Some(Value::Function(function)) = state.get(name) {
        let parameters: Vec<_> = function.parameters.iter().map(ToString::to_string).collect();
        return Some((parameters.clone(), format!("{name}({})", parameters.join(", "))));
    }
    let builtin = builtins::LIBRARY.find(name)?;
    Some((
        builtin.signature().parameter_names().skip(builtin.signature().required().max(1)).map(str::to_owned).collect(),
        builtin.signature().to_string(),
    ))
}

/// The value of the `name.field[1]` that the tokens end with, if reading it runs no code.
fn trailing_value(all: &[Token], state: &State) -> Option<Value> {
    match all {
        [before @ .., dot, name] if dot.text == "." => trailing_value(before, state)?.field(name.text).ok(),
        [before @ .., open, index, close] if [open.text, close.text] == ["[", "]"] => {
            trailing_value(before, state)?.entry(&index.text.parse::<usize>().ok()?.into()).ok()
        }
        _ => state.get(all.last()?.text),
    }
}

pub fn complete(text: &str, state: &State) -> Completion {
    let all: Vec<_> = tokens(text).collect();
    let call = enclosing_call(&all);
    let (before, prefix) = match all.split_last() {
        Some((last, before)) if last.kind == TokenKind::Word => (before, last.text),
        Some((last, before)) if last.kind == TokenKind::OpenText => {
            (before, last.text.trim_start_matches(['"', '\'', '“']))
        }
        _ => (&all[..], ""),
    };
    let mut words: Vec<String> = match (all.last().map(|last| last.kind), before, call) {
        (Some(TokenKind::Comment), ..) => Vec::new(),
        (Some(TokenKind::OpenText), _, Some("example" | "show_example")) => {
            EXAMPLES.iter().map(|example| format!("{}\"", example.0)).collect()
        }
        (Some(TokenKind::OpenText), _, Some("count" | "trace")) => {
            Method::ALL.iter().map(|method| format!("{}\"", method.name())).collect()
        }
        (Some(TokenKind::OpenText), ..) => return Completion::Path,
        (_, [value @ .., dot], _) if dot.text == "." && value.last().is_some_and(|last| last.text != ".") => {
            trailing_value(value, state).iter().flat_map(Value::field_names).map(str::to_owned).collect()
        }
        _ => {
            let is_argument =
                before.iter().rfind(|token| !token.is_blank()).is_some_and(|token| [",", "("].contains(&token.text));
            let parameters = call.filter(|_| is_argument).and_then(|name| callee(name, state)).unwrap_or_default().0;
            let named: Vec<_> =
                parameters.iter().filter(|name| name.starts_with(prefix)).map(|name| format!("{name} = ")).collect();
            let variables = state.variables().into_iter().map(|variable| variable.0.to_string());
            let fixed = builtins::LIBRARY
                .all()
                .map(|builtin| builtin.name)
                .chain(KEYWORDS)
                .chain(["ZZ", "QQ", "infinity"])
                .map(str::to_owned);
            // Where an argument's name fits, it is far likelier than a built-in.
            if named.is_empty() && prefix.is_empty() {
                // A tab in pasted text is white space. A list of all names would ask a question and swallow the rest.
                return Completion::Words(text.len(), vec![" ".to_owned()]);
            }
            if named.is_empty() { variables.chain(fixed).collect() } else { variables.chain(named).collect() }
        }
    };
    words.retain(|word| word.starts_with(prefix));
    words.sort();
    words.dedup();
    Completion::Words(text.len() - prefix.len(), words)
}

/// The signature of the call that the text ends in.
pub fn signature(text: &str, state: &State) -> Option<String> {
    Some(callee(enclosing_call(&tokens(text).collect::<Vec<_>>())?, state)?.1)
}
