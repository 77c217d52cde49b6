//! Reading and setting variables.
//!
//! The local variables of all calls in progress lie on one stack. A function sees those from its frame on.

use super::lifting::Lifting;
use super::slot::Slot;
use super::{Interpreter, suggest};
use crate::algebra::AnyRing;
use crate::error::excerpt;
use crate::lang::failure::{Failure, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::syntax::{Expr, Operator, Target};
use crate::lang::value::{Value, arithmetic};
use crate::runtime::watch;
use std::sync::Arc;

/// The names that have a value without being variables or functions.
fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "ZZ" => Value::Ring(AnyRing::integers().clone()),
        "QQ" => Value::Ring(AnyRing::rationals().clone()),
        "infinity" => Value::AtLeast(None),
        "nothing" => Value::Nothing,
        _ => return None,
    })
}

/// Changes the entry of a value at some indices, one for each level.
fn change_entry(value: &mut Value, indices: &[Value], change: impl FnOnce(&mut Value) -> Outcome<()>) -> Outcome<()> {
    let Some((index, rest)) = indices.split_first() else { return change(value) };
    let at = value.offset(index)?.to_usize_wrapping();
    let Value::List(list) = value else { return fail(format!("the entries of {} cannot be changed", value.kind())) };
    let mut item = list[at].clone();
    change_entry(&mut item, rest, change)?;
    Arc::make_mut(list).set(at, item)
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
        if self.is_stale.replace(false) {
            self.recent.clear();
        }
        if self.recent.len() <= name.index() {
            self.recent.resize(name.index() + 1, None);
        }
        self.recent[name.index()] = Some(value);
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
    fn unknown(&self, name: &str) -> Failure {
        let globals = self.state().variables();
        let locals = self.locals[self.frame..].iter().map(|local| &*local.0);
        let known: Vec<&str> = globals.iter().map(|global| &*global.0).chain(locals).collect();
        let failure = Failure::new(format!("unknown name `{}`", excerpt(name)));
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

    /// Changes a variable or an entry of it. The variable is taken out meanwhile, so that a list is not copied.
    fn modify(&mut self, name: &Name, indices: &[Expr], change: impl FnOnce(&mut Value) -> Outcome<()>) -> Outcome<()> {
        let indices = indices.iter().map(|index| self.evaluate(index)).collect::<Outcome<Vec<_>>>()?;
        let mut value = self.variable(name)?.into_value();
        self.bind(name, Value::Nothing);
        let result = change_entry(&mut value, &indices, change);
        self.bind(name, value);
        result
    }

    pub(super) fn assign(&mut self, target: &Target, value: Slot) -> Outcome<()> {
        match target {
            Target::Name(name) => self.bind(name, value),
            Target::Entry(name, indices) => self.modify(name, indices, |entry| {
                *entry = value.into_value();
                Ok(())
            })?,
            Target::List(targets) => {
                let value = value.into_value();
                if value.count().is_none_or(|count| count != targets.len()) {
                    return fail(format!("expected a list of {} items, not {}", targets.len(), value.brief()));
                }
                targets.iter().zip(value.items()?).try_for_each(|(target, item)| self.assign(target, item.into()))?;
            }
        }
        Ok(())
    }

    /// `target += right` and its like.
    pub(super) fn update(&mut self, target: &Target, operator: Operator, right: Slot) -> Outcome<()> {
        let appends = operator == Operator::Add && matches!(right, Slot::Boxed(Value::List(_)));
        let (name, indices) = match target {
            Target::Name(name) if !appends || !matches!(self.lifting, Lifting::Off) => {
                let left = self.variable(name).and_then(|left| self.as_operand(left))?;
                return left.apply(operator, &right).map(|result| self.bind(name, result));
            }
            Target::Name(name) => (name, &[][..]),
            Target::Entry(name, indices) => (name, &indices[..]),
            Target::List(_) => return fail("a list of names takes `=` only"),
        };
        let right = &right.into_value();
        self.modify(name, indices, |left| match left {
            Value::List(list) if appends => arithmetic::append(list, right),
            _ => arithmetic::apply(operator, left, right).map(|result| *left = result),
        })
    }
}
