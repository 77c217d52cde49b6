//! Running the interpreter so that it can be cancelled, and so that neither deep recursion nor a bug ends the program.

use crate::runtime::watch::{Stop, TICK, Watch};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// How long work has to notice that it is cancelled. After that its thread is left to stop by itself, which it does
/// when GMP or a kernel returns.
const GRACE: Duration = Duration::from_millis(250);

/// Cancels the work of one [`Session`](super::Session), from any thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the running call fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled), or else the next one.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Takes back a cancellation that no call has met.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Why work did not come to an end of its own.
pub(super) enum Unfinished {
    /// It was cancelled, and its thread still runs.
    Abandoned,
    Panicked,
    NoThread(std::io::Error),
}

/// Runs `work` on this thread, with a `stack` of so many bytes.
pub(super) fn on_this_thread<T>(stack: usize, work: impl FnOnce() -> T) -> Result<T, Unfinished> {
    catch_unwind(AssertUnwindSafe(|| stacker::grow(stack, work))).or(Err(Unfinished::Panicked))
}

/// Runs `work` on a thread of its own, while this one looks after the `watch` and the `canceller`.
pub(super) fn on_own_thread<T: Send + 'static>(
    stack: usize,
    watch: &Watch,
    canceller: &Canceller,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Unfinished> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(stack);
    thread.spawn(move || drop(sender.send(work()))).map_err(Unfinished::NoThread)?;

    let mut cancelled_at: Option<Instant> = None;
    while cancelled_at.is_none_or(|at| at.elapsed() < GRACE) {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => return Err(Unfinished::Panicked),
            Err(RecvTimeoutError::Timeout) if canceller.is_cancelled() => {
                watch.stop(Stop::Interrupt);
                cancelled_at.get_or_insert_with(Instant::now);
            }
            Err(RecvTimeoutError::Timeout) => watch.observe(),
        }
    }
    Err(Unfinished::Abandoned)
}
