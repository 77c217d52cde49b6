//! Runs each script on a thread of its own, while this thread watches it.

use super::diagnostic;
use super::output::Output;
use crate::algebra::watch::{Stop, Watch, lock};
use crate::kernel::process;
use crate::lang::{Interpreter, STACK_BYTES, Signal, Source, State};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How often the work is looked at.
const TICK: Duration = Duration::from_millis(25);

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
}

impl Runner {
    pub fn new(state: State, output: Arc<Output>, memory: u64) -> Self {
        // Without the handler, Ctrl-C ends the program, which is the next best thing.
        drop(ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed)));
        std::panic::set_hook(Box::new(|panic| {
            diagnostic::complain(&format!("internal error, which is a bug in agm; your variables are kept: {panic}"));
        }));
        Self { state: Arc::new(Mutex::new(state)), output, memory }
    }

    /// A copy of the variables.
    pub fn state(&self) -> State {
        lock(&self.state).clone()
    }

    /// Goes on with a copy of the variables, without what the unfinished statement did to them.
    fn recover(&mut self) {
        let mut state = self.state();
        state.roll_back();
        self.state = Arc::new(Mutex::new(state));
    }

    /// Runs a script, and reports its failure.
    pub fn run(&mut self, source: &Arc<Source>) -> Ending {
        INTERRUPTED.store(false, Relaxed);
        let (watch, (sender, receiver)) = (Watch::new(self.memory), mpsc::channel());
        let work = {
            let (watch, state, output, source) =
                (watch.clone(), self.state.clone(), self.output.clone(), source.clone());
            move || drop(sender.send(watch.run(|| Interpreter::new(state, output).run(&source))))
        };
        if let Err(error) = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
            diagnostic::complain(&format!("cannot start a thread: {error}"));
            return Ending::Failed;
        }
        let (start, mut stopped) = (Instant::now(), None);
        let outcome = loop {
            match receiver.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) if stopped.is_none_or(|at: Instant| at.elapsed() < GRACE) => {}
                outcome => break outcome,
            }
            if INTERRUPTED.load(Relaxed) {
                watch.stop(Stop::Interrupt);
                stopped.get_or_insert_with(Instant::now);
            } else if process::resident_bytes().is_some_and(|bytes| bytes > self.memory) {
                watch.stop(Stop::OutOfMemory);
            } else if start.elapsed() > PATIENCE {
                self.output.progress(watch.status(), start.elapsed());
            }
        };
        self.output.end_progress();
        match outcome {
            Ok(result) => Ending::of(result),
            Err(RecvTimeoutError::Timeout) => {
                self.recover();
                diagnostic::complain("interrupted");
                Ending::Interrupted
            }
            Err(RecvTimeoutError::Disconnected) => {
                self.recover();
                Ending::Failed
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::{Format, Value};

    #[test]
    fn variables_survive_a_thread_that_dies_with_the_lock() {
        let mut state = State::new(0);
        state.replace(&"kept".into(), Some(Value::Bool(true)));
        state.commit();
        let mut runner = Runner {
            state: Arc::new(Mutex::new(state)),
            output: Arc::new(Output::new(Format::Table)),
            memory: 1 << 30,
        };
        let shared = runner.state.clone();
        let died = std::thread::spawn(move || {
            let mut state = lock(&shared);
            state.replace(&"kept".into(), None);
            panic!("a bug");
        });
        assert!(died.join().is_err());
        runner.recover();
        assert_eq!(runner.run(&Source::new("test", "assert(kept)")), Ending::Done);
    }
}
