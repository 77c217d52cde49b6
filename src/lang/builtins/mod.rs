//! The built-in functions, by topic. Calls, help, completion, the reference and a test of the example all
//! come from the one declaration of each.

mod arguments;
mod counting;
mod curves;
mod files;
mod lifts;
mod lists;
mod numbers;
mod padic;
mod polynomials;
mod rings;
mod session;

pub use arguments::{Call, Given};
pub use rings::convert;

use super::Value;
use super::failure::Outcome;

/// A built-in function.
pub struct Builtin {
    pub name: &'static str,
    /// The parameters, with `?` after an optional one, or one parameter with `...` after it.
    pub parameters: &'static [&'static str],
    pub help: &'static str,
    /// A script. A comment that begins with `#>` is a line of its output.
    pub example: &'static str,
    /// The place in the paper, or "".
    pub paper: &'static str,
    pub run: fn(&mut Call) -> Outcome<Value>,
}

/// The built-ins under their headings.
pub static TOPICS: &[(&str, &[Builtin])] = &[
    ("Rings", rings::ALL),
    ("Numbers", numbers::ALL),
    ("p-adic values", padic::ALL),
    ("Polynomials", polynomials::ALL),
    ("Curves and points", curves::ALL),
    ("Lifts and isogenies", lifts::ALL),
    ("Counting", counting::ALL),
    ("Lists and tables", lists::ALL),
    ("Files", files::ALL),
    ("The shell", session::ALL),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.1)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}

impl Builtin {
    pub fn parameter_names(&self) -> impl Iterator<Item = &'static str> {
        self.parameters.iter().map(|parameter| parameter.trim_end_matches(['?', '.']))
    }

    pub fn is_variadic(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.ends_with('.'))
    }

    /// The number of arguments that a call must give.
    pub fn required(&self) -> usize {
        self.parameters.iter().filter(|parameter| !parameter.ends_with(['?', '.'])).count()
    }

    /// Whether the bare name is a call.
    pub fn is_command(&self) -> bool {
        session::COMMANDS.contains(&self.name)
    }

    /// `name(a, [b])`.
    pub fn signature(&self) -> String {
        let shown = |parameter: &&str| {
            parameter.strip_suffix('?').map_or_else(|| (*parameter).to_owned(), |name| format!("[{name}]"))
        };
        format!("{}({})", self.name, self.parameters.iter().map(shown).collect::<Vec<_>>().join(", "))
    }
}
