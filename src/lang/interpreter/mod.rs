//! Running statements.
//!
//! An [`Interpreter`] walks the syntax tree. The global variables are in a [`State`], which outlives it and keeps a
//! journal, so that a statement which fails can be undone. The other files of this folder add methods to it:
//! `expression.rs` evaluates, `call.rs` calls, `assign.rs` and `scope.rs` set and read variables, and `rings.rs` and
//! `conversion.rs` handle rings.

mod arguments;
mod assign;
mod call;
mod conversion;
mod equation;
mod expression;
pub mod host;
mod library;
mod lifting;
mod quick;
mod remainder;
mod restore;
mod rings;
mod scope;
mod slot;
pub mod state;
pub mod suggest;
mod sum;

pub use arguments::{Call, Parameter};
pub use library::{Builtin, Library, Topic};

use super::failure::{Context, Failure, Outcome, Signal};
use super::name::Name;
use super::source::{Source, Span};
use super::syntax::{Block, ExprKind, Statement, StatementKind, parser, warnings};
use super::value::Value;
use crate::algebra::AnyRing;
use crate::error::{Error, ErrorKind};
use crate::runtime::watch;
use host::Host;
use slot::Slot;
use state::State;
use std::cell::Cell;
use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Instant;

/// The stack that the deepest recursion needs.
pub const STACK_BYTES: usize = 256 << 20;

/// The deepest nesting of scripts that load scripts.
const MAX_LOADS: usize = 64;

/// Runs scripts on a state that outlives it.
pub struct Interpreter {
    /// Shared, so that the variables survive if this thread is left behind in a long computation.
    state: Arc<Mutex<State>>,
    /// Copies of the global variables that have been used, by the index of the name, which are read without the lock.
    recent: Vec<Option<Slot>>,
    /// The indices in `recent` that have a copy.
    recent_indices: Vec<usize>,
    /// Whether the state has been handed out since the copies were made.
    is_stale: Cell<bool>,
    pub host: Arc<dyn Host>,
    pub library: &'static Library,
    /// The variables of the functions and comprehensions in progress, innermost last.
    locals: Vec<(Name, Slot)>,
    /// Where the running function's variables begin.
    frame: usize,
    /// The arguments of the calls that are about to begin.
    pending: Vec<Slot>,
    /// The value of a `return` on its way out of a function.
    returned: Slot,
    /// The number of calls in progress. Inside one, assignments make local variables.
    calls: usize,
    /// The calls so far. Only some of them look at the clock.
    calls_begun: u64,
    /// The scripts and functions in progress, innermost last.
    sources: Vec<Arc<Source>>,
    loads: usize,
    /// The address of the stack when the interpreter began.
    stack_start: usize,
    stack_bytes: usize,
    /// The name that `K<z> = …` gives to the generator of the ring that is being made.
    pub generator_name: Option<Name>,
    /// The ring in which a literal is being read.
    literal_ring: Option<AnyRing>,
    /// Whether that literal is a string.
    is_reading_string: bool,
    lifting: lifting::Lifting,
    /// The two sides of the last comparison that was false.
    pub mismatch: Option<[Slot; 2]>,
    /// Whether the script is a saved session, whose values were accepted when they were made.
    pub is_restoring: bool,
    /// The places that have had their warning: the address of the source, and the byte in it.
    warned: HashSet<(usize, usize)>,
}

fn stack_address() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}

impl Interpreter {
    /// For a thread with a stack of `stack_bytes`.
    pub fn new(library: &'static Library, state: Arc<Mutex<State>>, host: Arc<dyn Host>, stack_bytes: usize) -> Self {
        Self {
            state,
            recent: Vec::new(),
            recent_indices: Vec::new(),
            is_stale: Cell::new(false),
            host,
            library,
            locals: Vec::new(),
            frame: 0,
            pending: Vec::new(),
            returned: Slot::NOTHING,
            calls: 0,
            calls_begun: 0,
            sources: Vec::new(),
            loads: 0,
            stack_start: stack_address(),
            generator_name: None,
            literal_ring: None,
            is_reading_string: false,
            lifting: Default::default(),
            stack_bytes,
            mismatch: None,
            is_restoring: false,
            warned: HashSet::new(),
        }
    }

    /// An interpreter for this thread and this place in the scripts, with other variables.
    fn with_state(&self, state: Arc<Mutex<State>>) -> Self {
        let fresh = Self::new(self.library, state, self.host.clone(), self.stack_bytes);
        Self { stack_start: self.stack_start, sources: self.sources.clone(), loads: self.loads, ..fresh }
    }

    /// Shows a warning about a place in the running source, unless that place has had one.
    pub fn warn_once(&mut self, warning: Failure, span: Span) {
        let Some(source) = self.sources.last() else { return };
        if self.warned.insert((Arc::as_ptr(source).addr(), span.start)) {
            self.host.warn(warning.at(span).leaving(source, None));
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.is_stale.set(true);
        watch::lock(&self.state)
    }

    /// The script or the function that is running.
    pub fn source(&self) -> &Source {
        &self.sources[self.sources.len() - 1]
    }

    /// Runs a script at the top level, and gives the value of its last statement.
    ///
    /// A statement that fails leaves the variables as they were before it.
    pub fn run(&mut self, source: &Arc<Source>) -> Outcome<Value> {
        if self.loads >= MAX_LOADS {
            return Err(Error::limit("the depth of scripts that load scripts", MAX_LOADS))
                .hint("does a script load itself?");
        }
        let outer = (std::mem::replace(&mut self.frame, self.locals.len()), std::mem::take(&mut self.calls));
        self.loads += 1;
        self.sources.push(source.clone());
        let result = self.with_lifting(Default::default(), |this| this.statements(source));
        self.sources.pop();
        self.loads -= 1;
        (self.frame, self.calls) = outer;
        result.amend(|failure| failure.leaving(source, None))
    }

    fn statements(&mut self, source: &Arc<Source>) -> Outcome<Value> {
        let block = if source.is_session() { self.restore(source)? } else { parser::parse(source)? };
        if source.is_session() {
            self.state().commit();
        }
        for warning in warnings::find(&source.text, &block, &|name| self.find(name).is_some()) {
            self.host.warn(warning.leaving(source, None));
        }
        let Some((last, before)) = block.split_last() else { return Ok(Value::Nothing) };
        for statement in before {
            self.top_level(statement)?;
        }
        self.top_level(last)
    }

    /// Keeps or undoes the changes of a statement that has ended.
    fn settle<T>(&self, mut result: Outcome<T>) -> Outcome<T> {
        // Ring operations cannot fail, so some of them give way to a stop that only this checkpoint reports. And work
        // that is stopped may fail in other words on its way out.
        match (&result, watch::checkpoint()) {
            (Ok(_), Err(stop)) | (Err(Signal::Failure(_)), Err(stop @ Error::Interrupted)) => result = Err(stop.into()),
            _ => {}
        }
        match &result {
            Err(Signal::Failure(failure)) if failure.0.kind == ErrorKind::Cancelled => self.state().interrupt(),
            Err(Signal::Failure(_)) => self.state().roll_back(),
            _ => drop(self.state().commit()),
        }
        result
    }

    fn top_level(&mut self, statement: &Statement) -> Outcome<Value> {
        let start = Instant::now();
        let was_timed = self.state().timer;
        if self.loads == 1 {
            self.state().has_looped = false;
        }
        let result = self.execute(statement).and_then(|value| {
            self.show(&value)?;
            Ok(value.into_value())
        });
        let result = self.settle(result).at(statement.span);
        if was_timed && self.state().timer && self.loads == 1 && result.is_ok() {
            self.host.note(&format!("time: {:.3} ms", start.elapsed().as_secs_f64() * 1e3));
        }
        result
    }

    /// Notes that an interrupt must keep what is assigned from here on. A function's variables end with it anyway.
    fn begin_loop(&self) {
        if self.calls == 0 {
            watch::lock(&self.state).has_looped = true;
        }
    }

    /// Runs the body of a loop once, and says whether the loop goes on.
    fn round(&mut self, body: &Block) -> Outcome<bool> {
        match body.iter().try_for_each(|statement| self.printed(statement)) {
            Err(Signal::Break) => Ok(false),
            Ok(()) | Err(Signal::Continue) => Ok(true),
            Err(other) => Err(other),
        }
    }

    /// Runs a block. The value of its last statement is the block's, and is not printed.
    fn block(&mut self, block: &Block) -> Outcome<Slot> {
        let Some((last, before)) = block.split_last() else { return Ok(Slot::NOTHING) };
        before.iter().try_for_each(|statement| self.printed(statement))?;
        let result = match &last.kind {
            StatementKind::Expression(expr) => match self.word(expr) {
                Some(n) => return Ok(Slot::Small(n)),
                // A bare name may be a command.
                None if expr.name().is_none() => self.compute_any(expr),
                None => self.execute(last),
            },
            _ => self.execute(last),
        };
        slot::passed_on(result, |result| result.at(last.span))
    }

    /// Shows the value of a statement, if it has one, which `_` then is.
    #[inline]
    fn show(&mut self, value: &Slot) -> Outcome<()> {
        if !matches!(value, Slot::Boxed(Value::Nothing)) {
            self.host.show(&value.value())?;
            self.state().replace(&"_".into(), Some(value.clone()));
        }
        Ok(())
    }

    fn printed(&mut self, statement: &Statement) -> Outcome<()> {
        let value = self.execute(statement).at(statement.span)?;
        self.show(&value).at(statement.span)
    }

    fn execute(&mut self, statement: &Statement) -> Outcome<Slot> {
        match &statement.kind {
            StatementKind::Expression(expr) => {
                let value = self.compute(expr)?;
                if let (Slot::Boxed(Value::Builtin(builtin)), ExprKind::Name(_)) = (&value, &expr.kind)
                    && self.library.get(&builtin.name).is_some_and(Builtin::is_command)
                {
                    return self.call_builtin(builtin, &[]).map(Slot::Boxed);
                }
                return Ok(value);
            }
            StatementKind::Assign(target, expr) => self.assign_expression(target, expr)?,
            StatementKind::Update(target, operator, expr) => {
                self.operand(expr).and_then(|value| self.update(target, *operator, value))?
            }
            StatementKind::Naming { ring, generator, value } => self.name_ring(ring, generator, value)?,
            StatementKind::Function(definition) => self.bind(&definition.name, Value::Function(definition.clone())),
            StatementKind::For(target, items, body) => {
                let items = self.items(items)?;
                self.begin_loop();
                slot::each_item(&items, |item| {
                    self.assign(target, item)?;
                    self.round(body)
                })?
            }
            StatementKind::While(condition, body) => {
                self.begin_loop();
                while self.truth(condition)? && self.round(body)? {
                    watch::checkpoint()?;
                }
            }
            StatementKind::Return(value) => {
                self.returned = value.as_ref().map_or(Ok(Slot::NOTHING), |value| self.compute(value))?;
                return Err(Signal::Return);
            }
            StatementKind::Break => return Err(Signal::Break),
            StatementKind::Continue => return Err(Signal::Continue),
            StatementKind::Question(name) => self.ask(name.as_ref(), statement.span)?,
        }
        Ok(Slot::NOTHING)
    }
}
