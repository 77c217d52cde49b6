//! Runs scripts under a watch, for Ctrl-C, the memory limit and the progress bar.

use super::diagnostic;
use super::output::Output;
use crate::lang::{Interpreter, STACK_BYTES, Signal, Source, State};
use crate::runtime::system::process;
use crate::runtime::watch::{Stop, TICK, Watch, lock};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long the work has to notice an interrupt. After that its thread is left to stop by itself, which it
/// does when GMP or a kernel returns.
const GRACE: Duration = Duration::from_millis(250);

/// When the progress bar appears.
const PATIENCE: Duration = Duration::from_secs(1);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How a script ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Done,
    Failed,
    Interrupted,
    Quit(u8),
}

impl Ending {
    /// Reports the failure in a result, if there is one.
    pub fn of(result: Result<(), Signal>) -> Self {
        match result {
            Err(Signal::Quit(status)) => Self::Quit(status),
            Err(Signal::Failure(failure)) => {
                diagnostic::report(&failure);
                if failure.0.is_interrupt { Self::Interrupted } else { Self::Failed }
            }
            _ => Self::Done,
        }
    }

    pub fn status(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Failed => 1,
            Self::Interrupted => 130,
            Self::Quit(status) => status,
        }
    }
}

/// The variables, and the means to run scripts on them.
pub struct Runner {
    state: Arc<Mutex<State>>,
    output: Arc<Output>,
    memory: u64,
    stack: usize,
    /// Whether a prompt will want the variables after an interrupt.
    is_interactive: bool,
}

impl Runner {
    pub fn new(state: State, output: Arc<Output>, memory: u64, is_interactive: bool) -> Self {
        if process::ignores_interrupts() {
            // The caller's choice stands.
        } else if is_interactive {
            // Without the handler, Ctrl-C ends the program, which is the next best thing.
            drop(ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed)));
        } else {
            process::exit_on_interrupt();
        }
        std::panic::set_hook(Box::new(|panic| {
            diagnostic::complain(&format!("internal error, which is a bug in agm; your variables are kept: {panic}"));
        }));
        // Under a bound on the address space, the stack and the values each take a part of it.
        let space = process::address_space().unwrap_or(u64::MAX);
        let (memory, stack) = (memory.min(space / 2), (STACK_BYTES as u64).min(space / 8) as usize);
        Self { state: Arc::new(Mutex::new(state)), output, memory, stack, is_interactive }
    }

    /// The variables, for use between two scripts.
    pub fn state(&self) -> Arc<Mutex<State>> {
        self.state.clone()
    }

    /// Whether Ctrl-C has been pressed since this was last asked.
    pub fn take_interrupt(&self) -> bool {
        INTERRUPTED.swap(false, Relaxed)
    }

    /// Goes on with a copy of the variables, as the unfinished statement would have left them after this ending.
    fn recover(&mut self, ending: Ending) {
        let mut state = lock(&self.state).clone();
        if ending == Ending::Interrupted {
            state.interrupt();
        } else {
            state.roll_back();
        }
        self.state = Arc::new(Mutex::new(state));
    }

    fn watch(&self) -> Arc<Watch> {
        let (output, memory) = (self.output.clone(), self.memory);
        Watch::new(memory, move |watch, elapsed| {
            if process::holds_more_than(memory) {
                watch.stop(Stop::OutOfMemory);
            } else if elapsed > PATIENCE {
                output.progress(watch.status(), &watch.detail(), elapsed);
            }
        })
    }

    /// Runs a script, and reports its failure.
    pub fn run(&mut self, source: &Arc<Source>) -> Ending {
        let (watch, stack) = (self.watch(), self.stack);
        let work = {
            let (watch, state, output, source) =
                (watch.clone(), self.state.clone(), self.output.clone(), source.clone());
            move || watch.run(|| Interpreter::new(&crate::lang::builtins::LIBRARY, state, output, stack).run(&source))
        };
        // Waking a second thread would be a large part of a short run.
        let outcome = match self.is_interactive {
            true => on_own_thread(&watch, stack, work),
            false => catch_unwind(AssertUnwindSafe(|| stacker::grow(stack, work))).or(Err(Ending::Failed)),
        };
        self.output.end_progress(INTERRUPTED.load(Relaxed));
        outcome.map(Ending::of).unwrap_or_else(|ending| {
            self.recover(ending);
            if ending == Ending::Interrupted {
                diagnostic::complain("interrupted");
            }
            ending
        })
    }
}

/// The result of `work`, unless its thread panics or is left behind after an interrupt.
fn on_own_thread<T: Send + 'static>(
    watch: &Watch,
    stack: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Ending> {
    let ((sender, receiver), mut stopped) = (mpsc::channel(), None::<Instant>);
    if let Err(error) = std::thread::Builder::new().stack_size(stack).spawn(move || drop(sender.send(work()))) {
        diagnostic::complain(&format!("cannot start a thread: {error}"));
    }
    while stopped.is_none_or(|at| at.elapsed() < GRACE) {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => return Err(Ending::Failed),
            Err(RecvTimeoutError::Timeout) if INTERRUPTED.load(Relaxed) => {
                watch.stop(Stop::Interrupt);
                stopped.get_or_insert_with(Instant::now);
            }
            Err(RecvTimeoutError::Timeout) => watch.observe(),
        }
    }
    Err(Ending::Interrupted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::{Format, Value};

    #[test]
    fn variables_survive_a_thread_that_dies_with_the_lock() {
        let mut state = State::new(0);
        state.replace(&"kept".into(), Some(Value::Bool(true).into()));
        state.commit();
        let mut runner = Runner {
            state: Arc::new(Mutex::new(state)),
            output: Arc::new(Output::new(Format::Table)),
            memory: 1 << 30,
            stack: STACK_BYTES,
            is_interactive: true,
        };
        let shared = runner.state.clone();
        let died = std::thread::spawn(move || {
            let mut state = lock(&shared);
            state.replace(&"kept".into(), None);
            panic!("a bug");
        });
        assert!(died.join().is_err());
        runner.recover(Ending::Failed);
        assert_eq!(runner.run(&Source::new("test", "assert(kept)")), Ending::Done);
    }
}
