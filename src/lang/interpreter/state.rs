//! What lasts from one input to the next.

use super::slot::Slot;
use crate::algebra::AnyRing;
use crate::count::Method;
use crate::lang::name::Name;
use crate::lang::value::Value;
use crate::lang::value::edit::Edit;
use crate::runtime::Rng;
use crate::runtime::watch::Timings;

/// Up to this length the journal takes edits one by one. Then it takes the whole value, which costs one copy of it.
const JOURNAL_EDITS: usize = 1024;

/// The place of one name among the global variables.
#[derive(Clone, Default)]
struct Global {
    binding: Option<(Name, Slot)>,
    /// Whether the journal has the whole value that the variable had.
    is_in_journal: bool,
}

/// How to undo one change of a variable.
#[derive(Clone)]
enum Undo {
    Bind(Option<Slot>),
    Edit { path: Vec<usize>, edit: Edit },
}

/// The global variables, the random numbers and the settings.
#[derive(Clone)]
pub struct State {
    /// By the index of the name.
    globals: Vec<Global>,
    /// The changes that the running statement has made, in their order.
    journal: Vec<(Name, Undo)>,
    /// Whether the running statement has begun a loop over the global variables.
    pub(super) has_looped: bool,
    pub rng: Rng,
    /// Whether the time of each statement is reported.
    pub timer: bool,
    pub last_count: Option<(Method, Timings)>,
    /// The latest p-adic ring of each kind, in which `O(p^k)` is read.
    pub local_rings: Vec<AnyRing>,
}

impl State {
    pub fn new(seed: u64) -> Self {
        Self {
            globals: Vec::new(),
            journal: Vec::new(),
            has_looped: false,
            rng: Rng::new(seed),
            timer: false,
            last_count: None,
            local_rings: Vec::new(),
        }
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
            self.journal.push((name.clone(), Undo::Bind(old.clone())));
        }
        old
    }

    /// Changes a part of a list or a string in place.
    pub(super) fn edit(&mut self, name: &Name, path: Vec<usize>, edit: Edit) {
        let Some(Global { binding: Some((_, Slot::Boxed(value))), is_in_journal }) = self.globals.get_mut(name.index())
        else {
            return;
        };
        if !*is_in_journal && self.journal.len() >= JOURNAL_EDITS {
            *is_in_journal = true;
            self.journal.push((name.clone(), Undo::Bind(Some(value.clone().into()))));
        }
        let edit = value.edit(&path, edit);
        if !*is_in_journal {
            self.journal.push((name.clone(), Undo::Edit { path, edit }));
        }
    }

    /// The variables by name.
    pub fn variables(&self) -> Vec<(Name, Value)> {
        let bindings = self.globals.iter().filter_map(|global| global.binding.clone());
        let mut all: Vec<_> = bindings.map(|(name, slot)| (name, slot.into_value())).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all
    }

    /// Makes the changes since the last call final, and gives the names that they touched.
    pub fn commit(&mut self) -> Vec<Name> {
        let names: Vec<_> = self.journal.drain(..).map(|(name, _)| name).collect();
        for name in &names {
            self.globals[name.index()].is_in_journal = false;
        }
        names
    }

    /// Undoes the changes since the last [`State::commit`].
    pub fn roll_back(&mut self) {
        for (name, undo) in self.journal.drain(..).rev() {
            let global = &mut self.globals[name.index()];
            match (undo, &mut global.binding) {
                (Undo::Bind(old), _) => *global = Global { binding: old.map(|old| (name, old)), is_in_journal: false },
                (Undo::Edit { path, edit }, Some((_, Slot::Boxed(value)))) => drop(value.edit(&path, edit)),
                (Undo::Edit { .. }, _) => {}
            }
        }
    }

    /// Ends a statement that was interrupted. A loop keeps what it has assigned, and any other statement has no effect.
    pub fn interrupt(&mut self) {
        if self.has_looped {
            self.commit();
        } else {
            self.roll_back();
        }
    }
}
