//! What lasts from one input to the next.

use super::slot::Slot;
use crate::algebra::AnyRing;
use crate::count::Method;
use crate::lang::name::Name;
use crate::lang::value::Value;
use crate::runtime::Rng;
use crate::runtime::watch::Timings;

/// The place of one name among the global variables.
#[derive(Clone, Default)]
struct Global {
    binding: Option<(Name, Slot)>,
    is_in_journal: bool,
}

/// The global variables, the random numbers and the settings.
#[derive(Clone)]
pub struct State {
    /// By the index of the name.
    globals: Vec<Global>,
    /// What each variable that the running statement has changed was before it.
    journal: Vec<(Name, Option<Slot>)>,
    pub rng: Rng,
    /// Whether the time of each statement is reported.
    pub timer: bool,
    pub last_count: Option<(Method, Timings)>,
    /// The latest p-adic ring of each kind, in which `O(p^k)` is read.
    pub local_rings: Vec<AnyRing>,
}

impl State {
    pub fn new(seed: u64) -> Self {
        let (globals, journal, rng) = (Vec::new(), Vec::new(), Rng::new(seed));
        Self { globals, journal, rng, timer: false, last_count: None, local_rings: Vec::new() }
    }

    pub(super) fn slot(&self, name: &Name) -> Option<&Slot> {
        Some(&self.globals.get(name.index())?.binding.as_ref()?.1)
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.slot(&Name::known(name)?).cloned().map(Slot::into_value)
    }

    /// Sets a variable.
    #[inline]
    pub fn set(&mut self, name: &Name, value: Slot) {
        match self.globals.get_mut(name.index()) {
            Some(Global { binding: Some((_, slot)), is_in_journal: true }) => *slot = value,
            _ => drop(self.replace(name, Some(value))),
        }
    }

    /// Sets or removes a variable, and gives what it was.
    pub fn replace(&mut self, name: &Name, value: Option<Slot>) -> Option<Slot> {
        if self.globals.len() <= name.index() {
            self.globals.resize(name.index() + 1, Global::default());
        }
        let global = &mut self.globals[name.index()];
        let old = std::mem::replace(&mut global.binding, value.map(|value| (name.clone(), value))).map(|old| old.1);
        if !std::mem::replace(&mut global.is_in_journal, true) {
            self.journal.push((name.clone(), old.clone()));
        }
        old
    }

    /// The variables by name.
    pub fn variables(&self) -> Vec<(Name, Value)> {
        let bindings = self.globals.iter().filter_map(|global| global.binding.clone());
        let mut all: Vec<_> = bindings.map(|(name, slot)| (name, slot.into_value())).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all
    }

    /// Makes the changes since the last call final.
    pub fn commit(&mut self) {
        for (name, _) in self.journal.drain(..) {
            self.globals[name.index()].is_in_journal = false;
        }
    }

    /// Undoes the changes since the last [`State::commit`].
    pub fn roll_back(&mut self) {
        for (name, old) in self.journal.drain(..) {
            let index = name.index();
            self.globals[index] = Global { binding: old.map(|old| (name, old)), is_in_journal: false };
        }
    }
}
