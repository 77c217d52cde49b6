//! Each thread's pool of helpers, and the rule for when a piece of work is worth sharing with it.
//!
//! Waking a thread costs more than a small product. So a pool starts, and wakes, only for large work or after much
//! small work. One helper then spins for a while, and small work is shared for as long as it keeps coming.
//!
//! The unit of work is the time that the kernel takes to transform one register of eight words. The amounts below
//! change no result.

use super::role::{ROLE, ThreadRole, help};
use super::spawn::{SpareThread, most_threads};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::{Cell, OnceCell, RefCell};
use std::io;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The least work that repays waking another thread. Measured by `tools/thresholds.py`.
pub const WORTHWHILE: usize = 12_000;

/// The least work that repays a thread which is awake. Measured by `tools/thresholds.py`.
pub const SMALL: usize = 500;

/// How long a thread stays awake for more small work.
const PATIENCE: Duration = Duration::from_micros(700);

/// The number of threads, if the program has set it. In that case agm is running as a program and not as a library, so
/// the threads that hand out work belong to it.
static THREADS: OnceLock<usize> = OnceLock::new();

thread_local! {
    static POOL: RefCell<Rc<Pool>> = RefCell::default();
}

#[cfg(test)]
thread_local! {
    /// Whether this thread shares no work, since a test has chosen instructions for it alone.
    pub static KEEPS_ITS_WORK: Cell<bool> = const { Cell::new(false) };
}

/// Threads that start when they are first needed.
#[derive(Default)]
struct Pool {
    /// The number of threads, if it overrides the program's setting.
    threads: Option<usize>,
    started: OnceCell<Option<ThreadPool>>,
    /// The small work that was done alone since the threads last woke.
    missed: Cell<usize>,
    spinner: Arc<Spinner>,
}

/// The state of the helper that stays awake between small pieces of work.
#[derive(Default)]
struct Spinner {
    is_awake: AtomicBool,
    /// The number of pieces of work that have been shared so far.
    shared: AtomicUsize,
}

impl Spinner {
    /// Takes the pool's work, until none has come for a while.
    fn spin(&self) {
        let mut seen = self.shared.load(Relaxed);
        let mut since = Instant::now();
        while since.elapsed() < PATIENCE {
            if help() || seen != self.shared.load(Relaxed) {
                seen = self.shared.load(Relaxed);
                since = Instant::now();
            }
        }
        self.is_awake.store(false, Relaxed);
    }
}

impl Pool {
    /// Whether the thread that hands out work is itself a member of the pool. If it is not, it sleeps while the members
    /// work, and sharing small work never pays.
    fn includes_caller(&self) -> bool {
        THREADS.get().is_some() && self.threads.is_none()
    }

    /// Counts some work, and says whether to share it: if it is large, or a thread is awake, or so much small work has
    /// come that more is likely.
    fn is_worthwhile(&self, work: usize) -> bool {
        self.missed.set(self.missed.get() + work);
        if work >= WORTHWHILE {
            return true;
        }
        self.includes_caller() && (self.spinner.is_awake.load(Relaxed) || self.missed.get() >= 4 * WORTHWHILE)
    }

    /// Notes a piece of work, and has the second thread wait for the next.
    fn wake(&self, threads: &ThreadPool) {
        self.missed.set(0);
        self.spinner.shared.fetch_add(1, Relaxed);
        if self.includes_caller() && !self.spinner.is_awake.swap(true, Relaxed) {
            let spinner = self.spinner.clone();
            threads.spawn_broadcast(move |thread| {
                if thread.index() == 1 {
                    spinner.spin()
                }
            });
        }
    }
}

/// Sets the number of threads, before any is started. Zero means one for each core.
pub fn set_threads(threads: usize) {
    THREADS.get_or_init(|| threads);
}

/// Runs `work` with a number of threads for itself.
pub fn with_threads<T>(threads: usize, work: impl FnOnce() -> T) -> T {
    let outer = POOL.replace(Rc::new(Pool { threads: Some(threads), ..Pool::default() }));
    let result = work();
    POOL.set(outer);
    result
}

/// The most threads that work which starts here can use.
pub fn threads() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    if ROLE.get() != ThreadRole::Alone {
        return 1;
    }
    let wanted = match POOL.with_borrow(|pool| pool.threads).or(THREADS.get().copied()) {
        None | Some(0) => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)),
        Some(threads) => threads,
    };
    wanted.min(most_threads())
}

/// The number of [`threads`] to give to a crate that starts its own threads and panics if it cannot. This function
/// first starts and ends up to twice that many, to see what the system allows.
///
/// A thread that has ended counts against the system's limit a little longer, so only half of those that started are
/// counted.
pub fn startable_threads() -> io::Result<usize> {
    let mut spares = vec![SpareThread::start()?];
    spares.extend(SpareThread::several(2 * threads() - 1));
    let started = spares.len();
    spares.into_iter().for_each(SpareThread::end);
    Ok((started / 2).max(1))
}

/// A pool of the threads that the system starts, unless there is only one.
fn start() -> Option<ThreadPool> {
    let wanted = threads();
    if wanted <= 1 {
        return None;
    }
    // As a member of its pool, a thread never sleeps for a helper that has not woken. But it stays a member
    // for good, which a library must not do to its caller.
    let is_member = POOL.with_borrow(|pool| pool.includes_caller());
    let others = wanted - usize::from(is_member);
    let mut spares = SpareThread::several(others);
    if spares.len() < others {
        // The system's limit is reached, and the sieve and the prompt need threads too.
        spares.drain(spares.len() / 2..).for_each(SpareThread::end);
    }
    let size = spares.len() + usize::from(is_member);
    if size <= 1 {
        return None;
    }
    let mut builder = ThreadPoolBuilder::new()
        .num_threads(size)
        .start_handler(|_| ROLE.set(ThreadRole::Sharing))
        .spawn_handler(|member| spares.pop().ok_or(io::ErrorKind::NotFound)?.run_as(member));
    if is_member {
        builder = builder.use_current_thread();
    }
    builder.build().ok()
}

/// Runs `shared` in this thread's pool, and says whether it did. It does not if the work is small or there is no pool.
#[must_use]
pub fn try_share(work: usize, shared: &mut (dyn FnMut() + Send)) -> bool {
    #[cfg(test)]
    if KEEPS_ITS_WORK.get() {
        return false;
    }
    if work < SMALL {
        return false;
    }
    match ROLE.get() {
        ThreadRole::Sharing => false,
        // The thread is in its pool already.
        ThreadRole::Paired => {
            ThreadRole::Sharing.play(shared);
            true
        }
        ThreadRole::Alone => {
            // A caller of the library that has a pool of its own keeps its cores busy itself.
            let is_in_foreign_pool = THREADS.get().is_none() && rayon::current_thread_index().is_some();
            if is_in_foreign_pool {
                return false;
            }
            let pool = POOL.with_borrow(Rc::clone);
            if !pool.is_worthwhile(work) {
                return false;
            }
            let Some(threads) = pool.started.get_or_init(start) else { return false };
            pool.wake(threads);
            ThreadRole::Sharing.play(|| threads.install(shared));
            true
        }
    }
}
