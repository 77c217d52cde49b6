//! What lasts from one input to the next.

use super::Value;
use super::syntax::Name;
use crate::algebra::Rng;
use crate::algebra::watch::Timings;
use crate::count::Method;
use std::collections::HashMap;

/// The global variables, the random numbers and the settings.
#[derive(Clone)]
pub struct State {
    variables: HashMap<Name, Value>,
    /// What each variable that the running statement has changed was before it.
    journal: HashMap<Name, Option<Value>>,
    pub rng: Rng,
    /// Whether the time of each statement is reported.
    pub timer: bool,
    pub last_count: Option<(Method, Timings)>,
    /// The latest p-adic ring of each kind, in which `O(p^k)` is read.
    pub local_rings: Vec<crate::algebra::AnyRing>,
}

impl State {
    pub fn new(seed: u64) -> Self {
        let (variables, journal, rng) = (HashMap::new(), HashMap::new(), Rng::new(seed));
        Self { variables, journal, rng, timer: false, last_count: None, local_rings: Vec::new() }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.variables.get(name)
    }

    /// Sets or removes a variable, and gives what it was.
    pub fn replace(&mut self, name: &Name, value: Option<Value>) -> Option<Value> {
        let old = match value {
            Some(value) => self.variables.insert(name.clone(), value),
            None => self.variables.remove(name),
        };
        self.journal.entry(name.clone()).or_insert_with(|| old.clone());
        old
    }

    /// The variables by name.
    pub fn variables(&self) -> Vec<(Name, Value)> {
        let mut all: Vec<_> = self.variables.iter().map(|(name, value)| (name.clone(), value.clone())).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all
    }

    /// Makes the changes since the last call final.
    pub fn commit(&mut self) {
        self.journal = HashMap::new();
    }

    /// Undoes the changes since the last [`State::commit`].
    pub fn roll_back(&mut self) {
        for (name, old) in std::mem::take(&mut self.journal) {
            self.replace(&name, old);
        }
        self.commit();
    }
}
