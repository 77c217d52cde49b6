//! Splitting work among threads. A pool starts only when some work is large enough to want it.

use super::system::process;
use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use std::cell::{Cell, OnceCell, RefCell};
use std::io;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// The least work, in registers transformed, that repays waking another thread.
const WORTHWHILE: usize = 12_000;

/// The least work that repays a thread which is awake.
const SMALL: usize = 500;

/// The words that are copied in the time that one register is transformed.
const COPIED_WORDS: usize = 64;

/// How long a thread stays awake for more small work.
const PATIENCE: Duration = Duration::from_micros(700);

/// The bytes of a bounded address space for each thread. Its stack and its free buffers take up to a third of them.
const SPACE_PER_THREAD: u64 = 64 << 20;

/// The number of threads, if the program has set it. The threads that ask for work are then the program's own.
static THREADS: OnceLock<usize> = OnceLock::new();

/// Threads that start when they are first needed.
#[derive(Default)]
struct Pool {
    /// Their number, if it is not the program's.
    threads: Option<usize>,
    started: OnceCell<Option<ThreadPool>>,
    /// The small work that was done alone since the threads last woke.
    missed: Cell<usize>,
    vigil: Arc<Vigil>,
}

/// What keeps a second thread awake between small pieces of work.
#[derive(Default)]
struct Vigil {
    is_kept: AtomicBool,
    /// The number of pieces so far.
    shared: AtomicUsize,
}

impl Vigil {
    /// Takes the pool's work, until none has come for a while.
    fn keep(&self) {
        let (mut seen, mut since) = (self.shared.load(Relaxed), Instant::now());
        while since.elapsed() < PATIENCE {
            if help() || seen != self.shared.load(Relaxed) {
                (seen, since) = (self.shared.load(Relaxed), Instant::now());
            }
        }
        self.is_kept.store(false, Relaxed);
    }
}

impl Pool {
    /// Whether the thread that asks for work is a member. Else it sleeps while the members work, and small work never pays.
    fn is_own(&self) -> bool {
        THREADS.get().is_some() && self.threads.is_none()
    }

    /// Whether to share some work: if it is large, or a thread is awake, or so much small work has come that more will.
    fn is_worthwhile(&self, work: usize) -> bool {
        self.missed.set(self.missed.get() + work);
        work >= WORTHWHILE || self.is_own() && (self.vigil.is_kept.load(Relaxed) || self.missed.get() >= 4 * WORTHWHILE)
    }

    /// Notes a piece of work, and has the second thread wait for the next.
    fn wake(&self, threads: &ThreadPool) {
        self.missed.set(0);
        self.vigil.shared.fetch_add(1, Relaxed);
        if self.is_own() && !self.vigil.is_kept.swap(true, Relaxed) {
            let vigil = self.vigil.clone();
            threads.spawn_broadcast(move |thread| {
                if thread.index() == 1 {
                    vigil.keep()
                }
            });
        }
    }
}

/// What a thread is doing for its pool.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It may share its work.
    Alone,
    /// It has one of the two jobs of a [`join`], and lets idle threads help.
    Paired,
    /// It is one of several at work. If it then waited for a share of its own work, it could pick up a task that needs a
    /// table which it is itself filling.
    Sharing,
}

impl Role {
    fn play<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = ROLE.replace(self);
        let result = work();
        ROLE.set(outer);
        result
    }
}

/// One more than the number of the thread that is at one job of a [`join`], or zero.
#[derive(Default)]
struct Seat(AtomicUsize);

/// Empties a seat, even if its job panics.
struct Sitting<'a>(&'a Seat);

impl Drop for Sitting<'_> {
    fn drop(&mut self) {
        self.0.0.store(0, Relaxed);
    }
}

impl Seat {
    /// Does a job, and stays awake to help while another thread is at the `other`.
    fn work_then_help<T>(&self, other: &Seat, job: impl FnOnce() -> T) -> T {
        let me = rayon::current_thread_index().map_or(0, |index| index + 1);
        self.0.store(me, Relaxed);
        let sitting = Sitting(self);
        let result = Role::Paired.play(job);
        drop(sitting);
        while ![0, me].contains(&other.0.load(Relaxed)) {
            Role::Sharing.play(help);
        }
        result
    }
}

/// Does one task of the pool, if there is any, and says so.
fn help() -> bool {
    let has_worked = rayon::yield_now() == Some(rayon::Yield::Executed);
    if !has_worked {
        std::thread::yield_now();
    }
    has_worked
}

thread_local! {
    static POOL: RefCell<Rc<Pool>> = RefCell::default();
    static ROLE: Cell<Role> = const { Cell::new(Role::Alone) };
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

/// The most threads that leave room for the work in the address space.
fn most_threads() -> usize {
    static MOST: OnceLock<usize> = OnceLock::new();
    *MOST.get_or_init(|| {
        let space = process::address_space().unwrap_or(u64::MAX);
        usize::try_from(space / SPACE_PER_THREAD).unwrap_or(usize::MAX).max(1)
    })
}

/// The most threads that work which starts here can use.
pub fn threads() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    if ROLE.get() != Role::Alone {
        return 1;
    }
    let wanted = POOL.with_borrow(|pool| pool.threads).or(THREADS.get().copied()).filter(|&threads| threads > 0);
    let cores = || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
    wanted.unwrap_or_else(cores).min(most_threads())
}

/// A thread that waits to be given a place in a pool.
struct Recruit {
    place: SyncSender<ThreadBuilder>,
    thread: JoinHandle<()>,
}

impl Recruit {
    fn start() -> io::Result<Self> {
        let (place, given) = mpsc::sync_channel::<ThreadBuilder>(1);
        let thread = std::thread::Builder::new().spawn(move || {
            if let Ok(member) = given.recv() {
                member.run();
            }
        })?;
        Ok(Self { place, thread })
    }

    /// As many of the `wanted` threads as the system starts.
    fn several(wanted: usize) -> Vec<Self> {
        (0..wanted).map_while(|_| Self::start().ok()).collect()
    }

    fn enlist(self, member: ThreadBuilder) -> io::Result<()> {
        self.place.send(member).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn dismiss(self) {
        drop(self.place);
        drop(self.thread.join());
    }
}

/// The number of [`threads`] for a crate that starts its own, and panics if it cannot. They are tried out first.
///
/// A thread that has ended counts against the system's limit a little longer, so half of those that start are spared.
pub fn startable_threads() -> io::Result<usize> {
    let mut recruits = vec![Recruit::start()?];
    recruits.extend(Recruit::several(2 * threads() - 1));
    let started = recruits.len();
    recruits.into_iter().for_each(Recruit::dismiss);
    Ok((started / 2).max(1))
}

/// A pool of the threads that the system starts, unless there is only one.
fn start() -> Option<ThreadPool> {
    let wanted = Some(threads()).filter(|&threads| threads > 1)?;
    // As a member of its pool, a thread never sleeps for a helper that has not woken. But it stays a member
    // for good, which a library must not do to its caller.
    let is_member = POOL.with_borrow(|pool| pool.is_own());
    let others = wanted - usize::from(is_member);
    let mut recruits = Recruit::several(others);
    if recruits.len() < others {
        // The system's limit is reached, and the sieve and the prompt need threads too.
        recruits.drain(recruits.len() / 2..).for_each(Recruit::dismiss);
    }
    let size = Some(recruits.len() + usize::from(is_member)).filter(|&size| size > 1)?;
    let builder = ThreadPoolBuilder::new()
        .num_threads(size)
        .start_handler(|_| ROLE.set(Role::Sharing))
        .spawn_handler(|member| recruits.pop().ok_or(io::ErrorKind::NotFound)?.enlist(member));
    if is_member { builder.use_current_thread() } else { builder }.build().ok()
}

#[cfg(test)]
thread_local! {
    /// Whether this thread shares no work, since a test has chosen instructions for it alone.
    pub static KEEPS_ITS_WORK: Cell<bool> = const { Cell::new(false) };
}

/// Runs `shared` in this thread's pool, unless the work is small or there is none.
fn share(work: usize, shared: &mut (dyn FnMut() + Send)) -> Option<()> {
    #[cfg(test)]
    if KEEPS_ITS_WORK.get() {
        return None;
    }
    if work >= SMALL && ROLE.get() == Role::Paired {
        Role::Sharing.play(shared);
        return Some(());
    }
    let is_in_foreign_pool = || THREADS.get().is_none() && rayon::current_thread_index().is_some();
    if work < SMALL || ROLE.get() != Role::Alone || is_in_foreign_pool() {
        return None;
    }
    let own = POOL.with_borrow(Rc::clone);
    let pool = own.is_worthwhile(work).then(|| own.started.get_or_init(start).as_ref())??;
    own.wake(pool);
    Role::Sharing.play(|| pool.install(shared));
    Some(())
}

/// Runs two jobs at once, if there is a pool. Neither may wait for a table that the other fills.
pub fn join<A: Send, B: Send>(mut first: impl FnMut() -> A + Send, mut second: impl FnMut() -> B + Send) -> (A, B) {
    let mut both = None;
    share(WORTHWHILE, &mut || {
        let [one, other] = [Seat::default(), Seat::default()];
        both = Some(rayon::join(|| one.work_then_help(&other, &mut first), || other.work_then_help(&one, &mut second)));
    });
    both.unwrap_or_else(|| (first(), second()))
}

/// Calls `f` with each number below `count`, on all threads, unless the work is small or there is no pool.
fn each(count: usize, work: usize, f: &(dyn Fn(usize) + Sync)) -> Option<()> {
    share(work, &mut || (0..count).into_par_iter().for_each(f))
}

/// Applies `f` to each item, on all threads, and keeps the order.
pub fn map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    if items.len() < 2 {
        return items.iter().map(f).collect();
    }
    let results: Vec<_> = items.iter().map(|_| Mutex::new(None)).collect();
    let fill = |i: usize| *results[i].lock().unwrap_or_else(PoisonError::into_inner) = Some(f(&items[i]));
    each(items.len(), WORTHWHILE, &fill).unwrap_or_else(|| (0..items.len()).for_each(&fill));
    let filled = |result: Mutex<Option<U>>| result.into_inner().ok().flatten().expect("each item has its result");
    results.into_iter().map(filled).collect()
}

/// Calls `f` with the number and the words of each chunk.
pub fn chunks<T: Send>(words: &mut [T], size: usize, work: usize, f: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let call = |(i, chunk): (usize, &mut [T])| f(i, chunk);
    if words.len() <= size || share(work, &mut || words.par_chunks_mut(size).enumerate().for_each(call)).is_none() {
        words.chunks_mut(size).enumerate().for_each(call);
    }
}

/// Calls `f` with the number and the words of each plane, for work that is little more than a copy.
#[inline]
pub fn planes<T: Send>(words: &mut [T], stride: usize, f: impl Fn(usize, &mut [T]) + Sync) {
    match words.len() / COPIED_WORDS {
        ..SMALL => words.chunks_mut(stride.max(1)).enumerate().for_each(|(l, plane)| f(l, plane)),
        work => chunks(words, stride, work, &f),
    }
}

/// Tells `f` into how many parts to cut some work for [`for_each`], if it is shared.
#[inline]
pub fn parts(work: usize, f: &mut (dyn FnMut(usize) + Send)) -> Option<()> {
    if work < SMALL { None } else { share(work, &mut || f(2 * rayon::current_num_threads())) }
}

/// Calls `f` on each of the [`parts`].
pub fn for_each<T: Send>(parts: &mut [T], f: &(dyn Fn(&mut T) + Sync)) {
    parts.par_iter_mut().for_each(f);
}
