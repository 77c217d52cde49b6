//! Running a saved session, so that it sets the names that were saved and no others.
//!
//! The file is a script: it makes rings and functions under the names of helpers, assigns all variables in one
//! statement, and forgets the helpers. It runs on a copy of the variables, one statement at a time so that its size
//! does not matter, and no name there hides a built-in. Only if it reaches its end do the variables change, all at
//! once. Whatever a user has added after that end runs as any script does.

use super::Interpreter;
use super::slot::Slot;
use crate::lang::failure::{Context, Outcome, fail};
use crate::lang::name::Name;
use crate::lang::source::Source;
use crate::lang::syntax::scan::MAX_NESTING;
use crate::lang::syntax::{Argument, Block, ExprKind, Literal, Statement, StatementKind, SuffixKind, Target, parser};
use crate::runtime::watch;
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

/// A saved value may be nested as deep as any, and stands inside further brackets.
const SAVED_NESTING: usize = 2 * MAX_NESTING;

/// A saved session on its way in.
struct Restoring {
    interpreter: Interpreter,
    /// The names of built-ins and constants.
    reserved: Vec<Name>,
    /// What the file has assigned, by the index of the name.
    assigned: HashMap<usize, (Name, Slot)>,
    has_assigned_variables: bool,
}

/// The names in `forget("a", "b")`, if that is the statement.
fn forgotten(statement: &Statement) -> Option<Vec<Name>> {
    let StatementKind::Expression(expr) = &statement.kind else { return None };
    let ExprKind::Chain(head, suffixes) = &expr.kind else { return None };
    let [suffix] = &suffixes[..] else { return None };
    let SuffixKind::Call(arguments) = &suffix.kind else { return None };
    let name = |argument: &Argument| match &argument.value.kind {
        ExprKind::Literal(Literal::Text(text)) => Some(Name::from(&***text)),
        _ => None,
    };
    head.name().filter(|name| name.text() == "forget")?;
    arguments.iter().map(name).collect()
}

impl Restoring {
    /// On a copy of the variables of `outer`.
    fn new(outer: &Interpreter) -> Self {
        let reserved = outer.reserved_names();
        let mut state = outer.state().clone();
        for name in &reserved {
            state.replace(name, None);
        }
        state.commit();
        let mut interpreter = outer.with_state(Arc::new(Mutex::new(state)));
        interpreter.is_restoring = true;
        Self { interpreter, reserved, assigned: HashMap::new(), has_assigned_variables: false }
    }

    /// Notes the variables that have been set, and takes those out of the way that hide a built-in.
    fn collect(&mut self) {
        let mut state = self.interpreter.state();
        for name in state.commit() {
            let value = match self.reserved.contains(&name) {
                true => state.replace(&name, None),
                // The value is read at the end: a list that still grows must not be shared.
                false => Some(Slot::NOTHING),
            };
            self.assigned.extend(value.map(|value| (name.index(), (name, value))));
        }
        state.commit();
    }

    fn run(&mut self, statement: &Statement) -> Outcome<()> {
        match &statement.kind {
            // The values together may be deeper or larger than a list can be.
            StatementKind::Assign(Target::List(targets), expr)
                if let ExprKind::List(items) = &expr.kind
                    && items.len() == targets.len() =>
            {
                let values = items.iter().map(|item| self.interpreter.compute(item)).collect::<Outcome<Vec<_>>>()?;
                for (target, value) in targets.iter().zip(values) {
                    self.interpreter.assign(target, value).at(statement.span)?;
                }
                self.has_assigned_variables = true;
            }
            _ => self.interpreter.printed(statement)?,
        }
        // The next statement gives a function to its helper.
        if !matches!(statement.kind, StatementKind::Function(_)) {
            self.collect();
        }
        watch::checkpoint().at(statement.span)
    }

    /// Gives `outer` the variables, without the helpers, and the settings.
    fn finish(mut self, helpers: &[Name], outer: &Interpreter) {
        self.collect();
        for helper in helpers {
            self.assigned.remove(&helper.index());
        }
        let restored = self.interpreter.state();
        let mut state = outer.state();
        for (name, hidden) in self.assigned.into_values() {
            let value = if self.reserved.contains(&name) { Some(hidden) } else { restored.slot(&name).cloned() };
            state.replace(&name, value);
        }
        state.rng = restored.rng.clone();
        state.local_rings = restored.local_rings.clone();
    }
}

impl Interpreter {
    /// Restores the session that a source holds, and gives the statements that follow it.
    pub(super) fn restore(&mut self, source: &Arc<Source>) -> Outcome<Block> {
        let mut restoring = Restoring::new(self);
        let mut helpers = None;
        let mut rest = Block::new();
        parser::for_each_statement(source, SAVED_NESTING, |statement| {
            if helpers.is_some() {
                rest.push(statement);
            } else if let Some(names) = forgotten(&statement).filter(|_| restoring.has_assigned_variables) {
                helpers = Some(names);
            } else {
                restoring.run(&statement)?;
            }
            Ok(())
        })?;
        if !restoring.has_assigned_variables {
            return fail(format!("the saved session {} is cut off before its variables", source.name));
        }
        restoring.finish(&helpers.unwrap_or_default(), self);
        Ok(rest)
    }

    /// Fails unless a saved session loads into a new shell.
    pub fn try_restore(&self, source: &Arc<Source>) -> Outcome<()> {
        self.with_state(Arc::new(Mutex::new(super::State::new(0)))).run(source).map(drop)
    }
}
