//! Variables, and the means to run code on them.

use super::error::Error;
use super::listener::{Listener, ListeningHost, Progress, Silence};
use super::script::Script;
use super::value::Value;
use super::worker::{self, Canceller, Unfinished};
use crate::error::{self, ErrorKind};
use crate::lang::builtins::LIBRARY;
use crate::lang::help::{self, complete};
use crate::lang::{self, Interpreter, STACK_BYTES, Signal, State};
use crate::runtime::parallel;
use crate::runtime::system::process;
use crate::runtime::watch::{DEFAULT_MEMORY, Stop, Watch, lock};
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex};

/// The settings of a [`Session`]. Start from the default, and change what you need.
#[derive(Clone)]
#[non_exhaustive]
pub struct SessionOptions {
    /// The seed of the random numbers. By default each session has another.
    pub seed: Option<u64>,
    /// The most threads that one call uses. By default there is one for each core.
    pub threads: Option<usize>,
    /// The bytes above which work is refused by its estimate. The default is 1.5 GB.
    pub memory_limit: u64,
    /// Whether work also stops when the whole process holds more than that, which Linux tells. The default is `false`.
    pub watches_process_memory: bool,
    /// Whether a call runs on a thread of its own, so that it can be cancelled even inside GMP. The default is `true`.
    /// Without one a short call is a little faster, and a cancellation waits for the next step of the work.
    pub has_own_thread: bool,
    /// Takes results, printed text, notes, warnings and progress. By default they are dropped.
    pub listener: Arc<dyn Listener>,
}

impl Default for SessionOptions {
    fn default() -> Self {
        Self {
            seed: None,
            threads: None,
            memory_limit: DEFAULT_MEMORY,
            watches_process_memory: false,
            has_own_thread: true,
            listener: Arc::new(Silence),
        }
    }
}

/// What can follow some code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Completion {
    /// One of some words, in place of the code from a byte on.
    Words {
        /// That byte.
        start: usize,
        /// The words, in order.
        words: Vec<String>,
    },
    /// The code ends in a string that may be a path.
    Path,
}

/// A set of variables, on which code runs. The shell is one client of it.
///
/// A call that fails leaves the variables as they were before the statement that failed.
///
/// ```
/// use agm::{ErrorKind, Session, Value};
///
/// let mut session = Session::new();
/// let curve = session.run("K<z> = GF(3^6); curve(y^2 + x*y = x^3 + z)")?;
/// assert_eq!(session.call("count", &[curve.clone()], &[])?.as_integer().unwrap(), &720);
///
/// session.set("E", curve);
/// session.set("d", Value::from(2));
/// assert_eq!(session.run("trace(E, degree = d)")?.to_string(), "-1358");
///
/// let error = session.run("d = 3\nd/0").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::DivisionByZero);
/// assert_eq!(error.location().unwrap().line, 2);
/// # Ok::<(), agm::Error>(())
/// ```
pub struct Session {
    state: Arc<Mutex<State>>,
    options: SessionOptions,
    canceller: Canceller,
    stack_bytes: usize,
}

impl Session {
    /// A session without variables, with the default options.
    pub fn new() -> Self {
        Self::with_options(SessionOptions::default())
    }

    /// A session without variables.
    pub fn with_options(mut options: SessionOptions) -> Self {
        let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(0));
        // Under a bound on the address space, the values and the stack each take a part of it.
        let space = process::address_space().unwrap_or(u64::MAX);
        options.memory_limit = options.memory_limit.min(space / 2);
        let stack_bytes = (STACK_BYTES as u64).min(space / 8) as usize;
        Self { state: Arc::new(Mutex::new(State::new(seed))), options, canceller: Canceller::default(), stack_bytes }
    }

    /// Runs code, and gives the value of its last statement. That of an assignment is `nothing`.
    pub fn run(&mut self, code: &str) -> Result<Value, Error> {
        self.run_script(&Script::new("<code>", code))
    }

    /// [`Session::run`] for code that has a name or a file.
    pub fn run_script(&mut self, script: &Script) -> Result<Value, Error> {
        let source = script.0.clone();
        self.work(move |interpreter| interpreter.run(&source))
    }

    /// Calls a built-in with some arguments in order and others by name. No variable hides it.
    pub fn call(&mut self, builtin: &str, arguments: &[Value], named: &[(&str, Value)]) -> Result<Value, Error> {
        let builtin = builtin.to_owned();
        let unnamed = arguments.iter().map(|value| (None, value.0.clone()));
        let named = named.iter().map(|(name, value)| (Some((*name).into()), value.0.clone()));
        let arguments = unnamed.chain(named).collect();
        self.work(move |interpreter| interpreter.call_with_values(&builtin, arguments))
    }

    /// The value of a variable.
    pub fn get(&self, name: &str) -> Option<Value> {
        lock(&self.state).get(name).map(Value)
    }

    /// Sets a variable. Code can read it, and `save` takes it, only if `name` is a name of the language.
    pub fn set(&mut self, name: &str, value: Value) {
        let mut state = lock(&self.state);
        state.replace(&name.into(), Some(value.0.into()));
        state.commit();
    }

    /// A handle by which another thread cancels this session's work. A loop keeps what it has assigned.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// The built-ins, variables, fields or names of arguments that can complete some code. It runs nothing.
    pub fn complete(&self, code: &str) -> Completion {
        match complete::candidates(code, &LIBRARY, &lock(&self.state)) {
            Some(complete::Candidates { start, words }) => Completion::Words { start, words },
            None => Completion::Path,
        }
    }

    /// The signature of the call that some code ends in.
    pub fn signature(&self, code: &str) -> Option<String> {
        complete::signature(code, &LIBRARY, &lock(&self.state))
    }

    /// Every built-in with its help and its example, as Markdown.
    pub fn reference() -> String {
        help::reference(&LIBRARY)
    }

    /// The watch of one call, which passes on a cancellation and the progress.
    fn watch(&self) -> Arc<Watch> {
        let SessionOptions { memory_limit, watches_process_memory, listener, .. } = self.options.clone();
        let canceller = self.canceller.clone();
        let watch = Watch::new(memory_limit, move |watch, elapsed| {
            if canceller.is_cancelled() {
                watch.stop(Stop::Interrupt);
            } else if watches_process_memory && process::holds_more_than(memory_limit) {
                watch.stop(Stop::OutOfMemory);
            } else {
                let (stage, thousandths) = watch.status();
                let fraction = f64::from(thousandths.min(1000)) / 1000.0;
                listener.progress(&Progress { stage, fraction, detail: watch.detail(), elapsed });
            }
        });
        if self.canceller.is_cancelled() {
            watch.stop(Stop::Interrupt);
        }
        watch
    }

    fn work(
        &mut self,
        job: impl FnOnce(&mut Interpreter) -> Result<lang::Value, Signal> + Send + 'static,
    ) -> Result<Value, Error> {
        let watch = self.watch();
        let stack = self.stack_bytes;
        let state = self.state.clone();
        let host = Arc::new(ListeningHost(self.options.listener.clone()));
        let threads = self.options.threads;
        let own_watch = watch.clone();
        let work = move || {
            let watched = || own_watch.run(|| job(&mut Interpreter::new(&LIBRARY, state, host, stack)));
            match threads {
                Some(threads) => parallel::with_threads(threads, watched),
                None => watched(),
            }
        };
        let outcome = if self.options.has_own_thread {
            worker::on_own_thread(stack, &watch, &self.canceller, work)
        } else {
            worker::on_this_thread(stack, work)
        };
        self.canceller.reset();
        match outcome {
            Ok(result) => result.map(Value).map_err(Error::of),
            Err(unfinished) => Err(self.recover(unfinished)),
        }
    }

    /// Goes on with a copy of the variables, as the statement that did not finish should have left them.
    fn recover(&mut self, unfinished: Unfinished) -> Error {
        let mut state = lock(&self.state).clone();
        match unfinished {
            Unfinished::Abandoned => state.interrupt(),
            Unfinished::Panicked | Unfinished::NoThread(_) => state.roll_back(),
        }
        self.state = Arc::new(Mutex::new(state));
        match unfinished {
            Unfinished::Abandoned => Error::of(error::Error::Interrupted),
            Unfinished::Panicked => Error::of(error::Error::Internal("the work panicked; the variables are kept")),
            Unfinished::NoThread(error) => Error::new(ErrorKind::Io, format!("cannot start a thread: {error}")),
        }
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}
