//! What a thread is doing for its pool, which decides whether it may share its own work.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The state of one thread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ThreadRole {
    /// The thread is not working for a pool, and may share its work.
    Alone,
    /// The thread is running one of the two jobs of a `join`, and lets idle threads help with it.
    Paired,
    /// The thread is one of several that share a piece of work, and must not share its own part further. While it
    /// waited for that part, it could pick up a task that needs a table which the thread itself is filling, and
    /// deadlock.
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

/// Does one task of the pool, if there is any, and returns whether it did.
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
    /// One more than the index of the thread that is running the job, or zero if none is.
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
    /// Runs the job, and then helps the pool for as long as another thread is running the `other` job.
    pub fn work_then_help<T>(&self, other: &JoinedJob, job: impl FnOnce() -> T) -> T {
        let me = rayon::current_thread_index().map_or(0, |index| index + 1);
        self.worker.store(me, Relaxed);
        let guard = JobGuard(self);
        let result = ThreadRole::Paired.play(job);
        drop(guard);
        let is_another_thread = |worker: usize| worker != 0 && worker != me;
        while is_another_thread(other.worker.load(Relaxed)) {
            ThreadRole::Sharing.play(help);
        }
        result
    }
}
