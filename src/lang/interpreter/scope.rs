//! Reading and setting variables.
//!
//! The local variables of all calls in progress lie on one stack. A function sees those from its frame on.

use super::slot::Slot;
use super::{Interpreter, suggest};
use crate::algebra::AnyRing;
use crate::error::{ErrorKind, excerpt};
use crate::lang::failure::{Failure, Outcome};
use crate::lang::name::Name;
use crate::lang::value::Value;
use crate::lang::value::edit::Edit;
use crate::runtime::watch;

/// The names that have a value without being variables or functions.
fn constants() -> [(&'static str, Value); 4] {
    [
        ("ZZ", Value::Ring(AnyRing::integers().clone())),
        ("QQ", Value::Ring(AnyRing::rationals().clone())),
        ("infinity", Value::AtLeast(None)),
        ("nothing", Value::Nothing),
    ]
}

fn constant(name: &str) -> Option<Value> {
    constants().into_iter().find(|constant| constant.0 == name).map(|constant| constant.1)
}

impl Interpreter {
    /// The variable of a name, if it is local or has been used lately.
    #[inline]
    pub(super) fn at_hand(&self, name: &Name) -> Option<&Slot> {
        match self.locals[self.frame..].iter().rfind(|local| local.0 == *name) {
            Some(local) => Some(&local.1),
            None => self.recent.get(name.index()).filter(|_| !self.is_stale.get())?.as_ref(),
        }
    }

    /// Keeps a copy of a global variable at hand.
    #[inline]
    fn keep(&mut self, name: &Name, value: Slot) {
        if self.is_stale.get() {
            self.drop_copies();
        }
        if self.recent.len() <= name.index() {
            self.recent.resize(name.index() + 1, None);
        }
        if self.recent[name.index()].replace(value).is_none() {
            self.recent_indices.push(name.index());
        }
    }

    /// Lets go of all copies of global variables.
    fn drop_copies(&mut self) {
        self.is_stale.set(false);
        for index in self.recent_indices.drain(..) {
            self.recent[index] = None;
        }
    }

    /// The names of the built-ins and the constants.
    pub(super) fn reserved_names(&self) -> Vec<Name> {
        let builtins = self.library.all().map(|builtin| builtin.name);
        builtins.chain(constants().map(|constant| constant.0)).map(Name::from).collect()
    }

    /// The variable of a name.
    #[inline]
    pub(super) fn find(&self, name: &Name) -> Option<Slot> {
        self.at_hand(name).cloned().or_else(|| watch::lock(&self.state).slot(name).cloned())
    }

    /// [`Interpreter::variable`], which is then at hand.
    pub(super) fn read(&mut self, name: &Name) -> Outcome<Slot> {
        if let Some(value) = self.at_hand(name) {
            return Ok(value.clone());
        }
        self.find(name).inspect(|value| self.keep(name, value.clone())).map_or_else(|| self.fixed(name), Ok)
    }

    pub fn lookup(&self, name: &str) -> Option<Value> {
        self.find(&Name::known(name)?).map(Slot::into_value)
    }

    /// The variable, the built-in or the constant of a name.
    #[inline]
    pub(super) fn variable(&self, name: &Name) -> Outcome<Slot> {
        self.find(name).map_or_else(|| self.fixed(name), Ok)
    }

    fn fixed(&self, name: &Name) -> Outcome<Slot> {
        self.library.value(name).or_else(|| constant(name)).map(Slot::Boxed).ok_or_else(|| self.unknown(name).into())
    }

    #[cold]
    pub(super) fn unknown(&self, name: &str) -> Failure {
        let globals = self.state().variables();
        let locals = self.locals[self.frame..].iter().map(|local| &*local.0);
        let known: Vec<&str> = globals.iter().map(|global| &*global.0).chain(locals).collect();
        let failure = Failure::new(format!("unknown name `{}`", excerpt(name))).of_kind(ErrorKind::UnknownName);
        suggest::for_name(self.library, name, &known).into_iter().fold(failure, Failure::hint)
    }

    /// Sets a variable in the scope that is running.
    pub(super) fn bind(&mut self, name: &Name, value: impl Into<Slot>) {
        match self.locals[self.frame..].iter_mut().rfind(|local| local.0 == *name) {
            Some(local) => local.1 = value.into(),
            None if self.calls == 0 => {
                let value = value.into();
                watch::lock(&self.state).set(name, value.clone());
                self.keep(name, value);
            }
            // At the bottom, so that the end of a comprehension does not remove it.
            None => self.locals.insert(self.frame, (name.clone(), value.into())),
        }
    }

    /// Runs `work` with more local variables, which hide any others of their names.
    pub(super) fn with_locals<T>(&mut self, locals: Vec<(Name, Value)>, work: impl FnOnce(&mut Self) -> T) -> T {
        let added = locals.len();
        self.locals.extend(locals.into_iter().map(|(name, value)| (name, value.into())));
        let result = work(self);
        self.locals.truncate(self.locals.len() - added);
        result
    }

    /// Edits a variable in the scope that is running. `value` is what the name has now.
    pub(super) fn edit_variable(&mut self, name: &Name, mut value: Value, path: Vec<usize>, edit: Edit) {
        match self.locals[self.frame..].iter_mut().rfind(|local| local.0 == *name) {
            Some((_, local)) => {
                *local = Slot::NOTHING;
                value.edit(&path, edit);
                *local = value.into();
            }
            None if self.calls == 0 => {
                // The state must be the only owner, or the value would be copied.
                drop(value);
                if let Some(Some(copy)) = self.recent.get_mut(name.index()) {
                    *copy = Slot::NOTHING;
                }
                let mut state = watch::lock(&self.state);
                state.edit(name, path, edit);
                let edited = state.slot(name).cloned();
                drop(state);
                edited.into_iter().for_each(|edited| self.keep(name, edited));
            }
            None => {
                value.edit(&path, edit);
                self.bind(name, value);
            }
        }
    }
}
