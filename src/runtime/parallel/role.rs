//! What a thread is doing for its pool, which decides whether it may share its own work.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The state of one thread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ThreadRole {
    /// It may share its work.
    Alone,
    /// It has one of the two jobs of a `join`, and lets idle threads help.
    Paired,
    /// It is one of several at work. If it then waited for a share of its own work, it could pick up a task that needs
    /// a table which it is itself filling.
    Sharing,
}

thread_local! {
    pub static ROLE: Cell<ThreadRole> = const { Cell::new(ThreadRole::Alone) };
}

impl ThreadRole {
    /// Runs `work` on this thread in the role.
    pub fn play<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = ROLE.replace(self);
        let result = work();
        ROLE.set(outer);
        result
    }
}

/// Does one task of the pool, if there is any, and says so.
pub fn help() -> bool {
    let has_worked = rayon::yield_now() == Some(rayon::Yield::Executed);
    if !has_worked {
        std::thread::yield_now();
    }
    has_worked
}

/// One of the two jobs of a `join`.
#[derive(Default)]
pub struct JoinedJob {
    /// One more than the number of the thread that is at it, or zero.
    worker: AtomicUsize,
}

/// Marks a job as ended when it is dropped, even if the job panics.
struct JobGuard<'a>(&'a JoinedJob);

impl Drop for JobGuard<'_> {
    fn drop(&mut self) {
        self.0.worker.store(0, Relaxed);
    }
}

impl JoinedJob {
    /// Does the job, and stays awake to help while another thread is at the `other`.
    pub fn work_then_help<T>(&self, other: &JoinedJob, job: impl FnOnce() -> T) -> T {
        let me = rayon::current_thread_index().map_or(0, |index| index + 1);
        self.worker.store(me, Relaxed);
        let guard = JobGuard(self);
        let result = ThreadRole::Paired.play(job);
        drop(guard);
        while ![0, me].contains(&other.worker.load(Relaxed)) {
            ThreadRole::Sharing.play(help);
        }
        result
    }
}
