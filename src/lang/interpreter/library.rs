//! How a built-in is declared, and the table of them that an interpreter is given.

use super::arguments::Call;
use crate::lang::failure::Outcome;
use crate::lang::name::Name;
use crate::lang::value::{Signature, Value};
use std::sync::Arc;

/// The built-ins that need no brackets.
const COMMANDS: [&str; 6] = ["help", "examples", "vars", "timer", "quit", "exit"];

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

impl Builtin {
    /// Whether the bare name is a call.
    pub fn is_command(&self) -> bool {
        COMMANDS.contains(&self.name)
    }

    pub fn signature(&self) -> Signature {
        Signature { name: self.name.into(), parameters: self.parameters }
    }
}

/// A heading, and the built-ins under it.
pub type Topic = (&'static str, &'static [Builtin]);

/// All the built-ins.
pub struct Library {
    pub topics: &'static [Topic],
    /// Each with its value, by the index of its name.
    entries: Vec<Option<(&'static Builtin, Value)>>,
}

impl Library {
    pub fn new(topics: &'static [Topic]) -> Self {
        let mut entries = Vec::new();
        for builtin in topics.iter().flat_map(|topic| topic.1) {
            let signature = builtin.signature();
            let index = signature.name.index();
            entries.resize(entries.len().max(index + 1), None);
            entries[index] = Some((builtin, Value::Builtin(Arc::new(signature))));
        }
        Self { topics, entries }
    }

    pub fn all(&self) -> impl Iterator<Item = &'static Builtin> {
        self.topics.iter().flat_map(|topic| topic.1)
    }

    pub fn get(&self, name: &Name) -> Option<&'static Builtin> {
        Some(self.entries.get(name.index())?.as_ref()?.0)
    }

    pub fn find(&self, name: &str) -> Option<&'static Builtin> {
        self.get(&Name::known(name)?)
    }

    /// The built-in as a value.
    pub fn value(&self, name: &Name) -> Option<Value> {
        Some(self.entries.get(name.index())?.as_ref()?.1.clone())
    }
}
