//! Running statements.

mod call;
mod equation;
mod expression;
mod lifting;
mod rings;
mod sum;

use super::failure::{Context, Outcome, fail};
use super::syntax::{Block, Expr, ExprKind, Name, Operator, Statement, StatementKind, Target};
use super::{Host, Signal, Source, State, Value, arithmetic, help, parser};
use crate::algebra::{AnyRing, Error, watch};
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
    pub host: Arc<dyn Host>,
    /// The variables of the running function and comprehensions, innermost last.
    locals: Vec<(Name, Value)>,
    /// The number of calls in progress. Inside one, assignments make local variables.
    calls: usize,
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
    lifting: lifting::Lifting,
    /// The two sides of the last comparison that was false.
    pub mismatch: Option<[Value; 2]>,
}

fn stack_address() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}

impl Interpreter {
    /// For a thread with a stack of `stack_bytes`.
    pub fn new(state: Arc<Mutex<State>>, host: Arc<dyn Host>, stack_bytes: usize) -> Self {
        let (locals, sources, stack_start) = (Vec::new(), Vec::new(), stack_address());
        Self {
            state,
            host,
            locals,
            calls: 0,
            sources,
            loads: 0,
            stack_start,
            generator_name: None,
            literal_ring: None,
            lifting: Default::default(),
            stack_bytes,
            mismatch: None,
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        watch::lock(&self.state)
    }

    /// The script or the function that is running.
    pub fn source(&self) -> &Source {
        &self.sources[self.sources.len() - 1]
    }

    /// Runs a script at the top level. A statement that fails leaves the variables as they were before it.
    pub fn run(&mut self, source: &Arc<Source>) -> Outcome<()> {
        if self.loads >= MAX_LOADS {
            return Err(Error::limit("the depth of scripts that load scripts", MAX_LOADS))
                .hint("does a script load itself?");
        }
        let outer = (std::mem::take(&mut self.locals), std::mem::take(&mut self.calls));
        self.loads += 1;
        self.sources.push(source.clone());
        let result = parser::parse(source).map_err(Signal::from).and_then(|block| {
            for warning in super::warnings::find(&source.text, &block) {
                self.host.warn(&warning.leaving(source, None));
            }
            self.with_lifting(Default::default(), |this| block.iter().try_for_each(|s| this.top_level(s)))
        });
        self.sources.pop();
        self.loads -= 1;
        (self.locals, self.calls) = outer;
        result.amend(|failure| failure.leaving(source, None))
    }

    fn top_level(&mut self, statement: &Statement) -> Outcome<()> {
        let (start, was_timed) = (Instant::now(), self.state().timer);
        // Ring operations cannot fail, so some of them give way to a stop that only this checkpoint reports.
        let result = self.printed(statement).and_then(|()| watch::checkpoint().at(statement.span));
        let is_loop = matches!(statement.kind, StatementKind::For(..) | StatementKind::While(..));
        match &result {
            // An interrupted loop keeps what it has found.
            Err(Signal::Failure(failure)) if !(failure.0.is_interrupt && is_loop) => self.state().roll_back(),
            _ => self.state().commit(),
        }
        if was_timed && self.state().timer && self.loads == 1 && result.is_ok() {
            self.host.note(&format!("time: {:.3} ms", start.elapsed().as_secs_f64() * 1e3));
        }
        result
    }

    pub fn lookup(&self, name: &str) -> Option<Value> {
        let local = self.locals.iter().rev().find(|local| *local.0 == *name);
        local.map(|local| local.1.clone()).or_else(|| self.state().get(name).cloned())
    }

    /// Sets a variable in the scope that is running, and gives what it was there.
    pub fn bind(&mut self, name: &Name, value: Value) -> Option<Value> {
        match self.locals.iter_mut().rev().find(|local| local.0 == *name) {
            Some(local) => Some(std::mem::replace(&mut local.1, value)),
            None if self.calls == 0 => self.state().replace(name, Some(value)),
            None => {
                // At the bottom, so that the end of a comprehension does not remove it.
                self.locals.insert(0, (name.clone(), value));
                None
            }
        }
    }

    /// Runs `work` with more local variables, which hide any others of their names.
    fn with_locals<T>(&mut self, locals: Vec<(Name, Value)>, work: impl FnOnce(&mut Self) -> T) -> T {
        let added = locals.len();
        self.locals.extend(locals);
        let result = work(self);
        self.locals.truncate(self.locals.len() - added);
        result
    }

    /// Changes a variable or an entry of it. The variable is taken out meanwhile, so that a list is not copied.
    fn modify(&mut self, name: &Name, indices: &[Expr], change: impl FnOnce(&mut Value) -> Outcome<()>) -> Outcome<()> {
        fn descend(
            value: &mut Value,
            indices: &[Value],
            change: impl FnOnce(&mut Value) -> Outcome<()>,
        ) -> Outcome<()> {
            let Some((index, rest)) = indices.split_first() else { return change(value) };
            let at = value.offset(index)?.to_usize_wrapping();
            let Value::List(list) = value else {
                return fail(format!("the entries of {} cannot be changed", value.kind()));
            };
            let mut item = list[at].clone();
            descend(&mut item, rest, change)?;
            Arc::make_mut(list).set(at, item)
        }
        let indices = indices.iter().map(|index| self.evaluate(index)).collect::<Outcome<Vec<_>>>()?;
        let mut value = self.variable(name)?;
        self.bind(name, Value::Nothing);
        let result = descend(&mut value, &indices, change);
        self.bind(name, value);
        result
    }

    fn assign(&mut self, target: &Target, value: Value) -> Outcome<()> {
        match target {
            Target::Name(name) => drop(self.bind(name, value)),
            Target::Entry(name, indices) => self.modify(name, indices, |entry| {
                *entry = value;
                Ok(())
            })?,
            Target::List(targets) if value.count().is_none_or(|count| count != targets.len()) => {
                return fail(format!("expected a list of {} items, not {}", targets.len(), value.brief()));
            }
            Target::List(targets) => {
                targets.iter().zip(value.items()?).try_for_each(|(target, item)| self.assign(target, item))?
            }
        }
        Ok(())
    }

    fn update(&mut self, target: &Target, operator: Operator, right: &Value) -> Outcome<()> {
        let change = |left: &mut Value| match (&mut *left, right) {
            (Value::List(list), Value::List(_)) if operator == Operator::Add => arithmetic::append(list, right),
            _ => arithmetic::apply(operator, left, right).map(|result| *left = result),
        };
        match target {
            Target::Name(name) => {
                if !matches!(self.lifting, lifting::Lifting::Off) {
                    let left = self.variable(name).and_then(|left| self.as_operand(left))?;
                    self.bind(name, left);
                }
                self.modify(name, &[], change)
            }
            Target::Entry(name, indices) => self.modify(name, indices, change),
            Target::List(_) => fail("a list of names takes `=` only"),
        }
    }

    /// Runs the body of a loop once, and says whether the loop goes on.
    fn round(&mut self, body: &Block) -> Outcome<bool> {
        watch::checkpoint()?;
        match body.iter().try_for_each(|statement| self.printed(statement)) {
            Err(Signal::Break) => Ok(false),
            Ok(()) | Err(Signal::Continue) => Ok(true),
            Err(other) => Err(other),
        }
    }

    /// Runs a block. The value of its last statement is the block's, and is not printed.
    fn block(&mut self, block: &Block) -> Outcome<Value> {
        let Some((last, before)) = block.split_last() else { return Ok(Value::Nothing) };
        before.iter().try_for_each(|statement| self.printed(statement))?;
        self.execute(last).at(last.span)
    }

    fn printed(&mut self, statement: &Statement) -> Outcome<()> {
        let value = self.execute(statement).at(statement.span)?;
        if !matches!(value, Value::Nothing) {
            watch::checkpoint().at(statement.span)?;
            self.host.show(&value).at(statement.span)?;
            self.state().replace(&"_".into(), Some(value));
        }
        Ok(())
    }

    fn execute(&mut self, statement: &Statement) -> Outcome<Value> {
        watch::checkpoint()?;
        match &statement.kind {
            StatementKind::Expression(expr) => {
                return match (self.evaluate(expr)?, &expr.kind) {
                    (Value::Builtin(builtin), ExprKind::Name(_)) if builtin.is_command() => {
                        self.call_builtin(builtin, &[])
                    }
                    (value, _) => Ok(value),
                };
            }
            StatementKind::Assign(target, expr) => self.evaluate(expr).and_then(|value| self.assign(target, value))?,
            StatementKind::Update(target, operator, expr) => {
                self.operand(expr).and_then(|value| self.update(target, *operator, &value))?
            }
            StatementKind::Naming { ring, generator, value } => self.name_ring(ring, generator, value)?,
            StatementKind::Function(definition) => {
                drop(self.bind(&definition.name, Value::Function(definition.clone())))
            }
            StatementKind::For(target, items, body) => {
                let all = self.evaluate(items)?;
                let total = all.count().and_then(|count| count.to_usize()).unwrap_or(usize::MAX);
                for (done, item) in all.items().at(items.span)?.enumerate() {
                    watch::progress(done, total)?;
                    self.assign(target, item)?;
                    if !self.round(body)? {
                        break;
                    }
                }
            }
            StatementKind::While(condition, body) => while self.truth(condition)? && self.round(body)? {},
            StatementKind::Return(value) => {
                return Err(Signal::Return(value.as_ref().map_or(Ok(Value::Nothing), |value| self.evaluate(value))?));
            }
            StatementKind::Break => return Err(Signal::Break),
            StatementKind::Continue => return Err(Signal::Continue),
            StatementKind::Question(name) => {
                let topic = name
                    .as_deref()
                    .map(|name| self.lookup(name).filter(|v| matches!(v, Value::Function(_))).unwrap_or(name.into()));
                self.host.print(&[help::about(topic.as_ref())?.as_str().into()])?;
            }
        }
        Ok(Value::Nothing)
    }
}
