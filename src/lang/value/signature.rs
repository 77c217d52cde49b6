//! What a value knows of a built-in.

use crate::lang::name::Name;
use std::fmt;

/// The name and the parameters of a built-in. It prints as `name(a, [b])`.
#[derive(Clone)]
pub struct Signature {
    pub name: Name,
    /// With `?` after an optional one.
    pub parameters: &'static [&'static str],
}

impl fmt::Display for Signature {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shown = |parameter: &&str| match parameter.strip_suffix('?') {
            Some(name) => format!("[{name}]"),
            None => (*parameter).to_owned(),
        };
        write!(out, "{}({})", self.name, self.parameters.iter().map(shown).collect::<Vec<_>>().join(", "))
    }
}

impl Signature {
    /// The names of the parameters, without the `?` or `...` after them.
    pub fn parameter_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.parameters.iter().map(|parameter| parameter.trim_end_matches(['?', '.']))
    }

    /// Whether it takes any number of arguments.
    pub fn is_variadic(&self) -> bool {
        self.parameters.last().is_some_and(|parameter| parameter.ends_with('.'))
    }

    /// The number of arguments that a call must give.
    pub fn required(&self) -> usize {
        self.parameters.iter().filter(|parameter| !matches!(parameter.as_bytes().last(), Some(b'?' | b'.'))).count()
    }
}
