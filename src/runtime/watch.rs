//! One handle that stops long work, reports its progress and bounds its memory.
//!
//! A thread works under at most one [`Watch`], so that the handle need not pass through every
//! ring operation. Without one, work cannot be stopped and has the default memory limit.
//!
//! Code that computes has three duties. A long loop calls [`checkpoint`] or [`progress`]. Whatever can grow calls
//! [`reserve`] or [`reserve_value`] first. Work for other threads goes through [`map`] or [`join`], which hand the
//! watch on.
//!
//! The *observer* is a function of the watch's owner, which is called at regular *ticks* to show progress or to stop
//! the work. A *stage* is a named part of a computation.

use super::parallel;
use super::system::process;
use crate::error::{Error, Result};
use std::cell::RefCell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The most bytes of one value, whatever the memory limit. It keeps the number of bits of an integer below 2^32, since
/// that number is held in a `u32`.
const MAX_VALUE_BYTES: f64 = 4e8;

/// The memory limit in bytes, unless the user sets another.
pub const DEFAULT_MEMORY: u64 = 1536 << 20;

/// One value may take at most the memory limit divided by this number, because arithmetic on it needs several times its
/// size.
const VALUE_DIVISOR: f64 = 16.0;

/// How often the observer is called.
pub const TICK: Duration = Duration::from_millis(25);

/// Why work must stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupt = 1,
    OutOfMemory = 2,
}

/// What the working thread and its observer share.
pub struct Watch {
    memory: u64,
    /// The number of a [`Stop`], or zero.
    stop: AtomicU8,
    stage: Mutex<&'static str>,
    /// How much of the stage is done.
    thousandths: AtomicU32,
    /// When the work began, by the coarse clock.
    start: Duration,
    /// The ticks that the observer has been told of.
    ticks: AtomicU32,
    observer: Box<Observer>,
    /// What the stage has found so far, as text for the user.
    detail: Mutex<String>,
    /// The watch of the whole work, if this one is for a part of it.
    parent: Option<Arc<Watch>>,
}

/// Looks at the work, given how long it has run.
type Observer = dyn Fn(&Watch, Duration) + Send + Sync;

/// The stages of a computation and the time of each.
pub type Timings = Vec<(&'static str, Duration)>;

thread_local! {
    static CURRENT: RefCell<Option<Arc<Watch>>> = const { RefCell::new(None) };
    static TIMINGS: RefCell<Option<Timings>> = const { RefCell::new(None) };
}

/// Locks a mutex whose data stays valid if a holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    /// A watch with a memory limit in bytes. The observer is called about once in each [`TICK`].
    pub fn new(memory: u64, observer: impl Fn(&Watch, Duration) + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self::alone(memory, Box::new(observer)))
    }

    fn alone(memory: u64, observer: Box<Observer>) -> Self {
        Self {
            memory,
            stop: AtomicU8::new(0),
            stage: Mutex::new(""),
            thousandths: AtomicU32::new(0),
            start: process::coarse_clock(),
            ticks: AtomicU32::new(0),
            observer,
            detail: Mutex::default(),
            parent: None,
        }
    }

    /// A watch for a part of this thread's work, which can be stopped alone. Its progress is not shown.
    pub fn part() -> Arc<Self> {
        let parent = CURRENT.with_borrow(Clone::clone);
        Arc::new(Self { parent, ..Self::alone(memory() as u64, Box::new(|_, _| {})) })
    }

    /// The number of the [`Stop`] that applies, or zero. The outermost watch first lets its observer look.
    fn reason(&self) -> u8 {
        let outer = match &self.parent {
            Some(parent) => parent.reason(),
            None => {
                self.observe();
                0
            }
        };
        outer.max(self.stop.load(Relaxed))
    }

    /// What the running stage has found so far.
    pub fn detail(&self) -> String {
        lock(&self.detail).clone()
    }

    /// Calls the observer if a tick has passed. Checkpoints do this, so that no thread need stand by.
    pub fn observe(&self) {
        let elapsed = process::coarse_clock().saturating_sub(self.start);
        let tick_millis = TICK.subsec_millis();
        let tick = elapsed.as_secs() as u32 * (1000 / tick_millis) + elapsed.subsec_millis() / tick_millis;
        let is_due = tick > self.ticks.load(Relaxed) && self.stop.load(Relaxed) == 0;
        // Of several threads that see a new tick, only the first to swap it in goes on.
        if is_due && self.ticks.swap(tick, Relaxed) < tick {
            (self.observer)(self, elapsed);
        }
    }

    /// Runs `work` on this thread under the watch.
    pub fn run<T>(self: &Arc<Self>, work: impl FnOnce() -> T) -> T {
        under(Some(self.clone()), work)
    }

    /// Makes every later [`checkpoint`] fail.
    pub fn stop(&self, reason: Stop) {
        self.stop.store(reason as u8, Relaxed);
    }

    /// The running stage, and how much of it is done, in thousandths.
    pub fn status(&self) -> (&'static str, u32) {
        (*lock(&self.stage), self.thousandths.load(Relaxed))
    }
}

/// Runs `work` with `watch` as the watch of the thread.
fn under<T>(watch: Option<Arc<Watch>>, work: impl FnOnce() -> T) -> T {
    let outer = CURRENT.replace(watch);
    let result = work();
    CURRENT.set(outer);
    result
}

fn with_watch<T>(f: impl FnOnce(&Watch) -> T) -> Option<T> {
    CURRENT.with_borrow(|watch| watch.as_deref().map(f))
}

/// The memory limit in bytes.
pub fn memory() -> f64 {
    with_watch(|watch| watch.memory).unwrap_or(DEFAULT_MEMORY) as f64
}

/// Fails if the work must stop. Every long loop calls this.
pub fn checkpoint() -> Result<()> {
    match with_watch(Watch::reason) {
        None | Some(0) => Ok(()),
        Some(reason) if reason == Stop::Interrupt as u8 => Err(Error::Interrupted),
        Some(_) => Err(Error::MemoryInUse(size(memory()))),
    }
}

/// A [`checkpoint`] that also tells how far the stage has come.
pub fn progress(done: usize, total: usize) -> Result<()> {
    with_watch(|watch| watch.thousandths.store((1000.0 * done as f64 / total.max(1) as f64) as u32, Relaxed));
    checkpoint()
}

/// Tells what the stage has found so far.
pub fn report(detail: String) {
    with_watch(|watch| *lock(&watch.detail) = detail);
}

/// Runs a named stage, for the progress bar and for [`timed`].
pub fn stage<T>(name: &'static str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let running = RunningStage::enter(name)?;
    let result = work();
    running.leave().and(result)
}

/// What a running stage has put aside.
struct RunningStage {
    name: &'static str,
    /// The name of the stage around it.
    outer: &'static str,
    /// The timings so far and its own start, if it is timed. The stage takes the timings away from the thread while it
    /// runs, so that its inner stages are not listed.
    timings: Option<(Timings, Instant)>,
}

/// Sets the name of the running stage, and gives the name before.
fn replace_stage(name: &'static str) -> &'static str {
    with_watch(|watch| std::mem::replace(&mut *lock(&watch.stage), name)).unwrap_or_default()
}

impl RunningStage {
    fn enter(name: &'static str) -> Result<Self> {
        progress(0, 1)?;
        let outer = replace_stage(name);
        let timings = TIMINGS.take().map(|timings| (timings, Instant::now()));
        Ok(Self { name, outer, timings })
    }

    fn leave(self) -> Result<()> {
        if let Some((mut timings, start)) = self.timings {
            timings.push((self.name, start.elapsed()));
            TIMINGS.set(Some(timings));
        }
        replace_stage(self.outer);
        report(String::new());
        progress(0, 1)
    }
}

/// Runs `work` and lists its outermost stages.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Timings) {
    let outer = TIMINGS.replace(Some(Vec::new()));
    let result = work();
    (result, TIMINGS.replace(outer).unwrap_or_default())
}

/// Applies `f` to each item on all threads, each under this thread's watch.
pub fn map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    let current = CURRENT.with_borrow(Clone::clone);
    parallel::map(items, |item| under(current.clone(), || f(item)))
}

/// [`parallel::join`], with both jobs under this thread's watch.
pub fn join<A: Send, B: Send>(mut first: impl FnMut() -> A + Send, mut second: impl FnMut() -> B + Send) -> (A, B) {
    let current = CURRENT.with_borrow(Clone::clone);
    parallel::join(|| under(current.clone(), &mut first), || under(current.clone(), &mut second))
}

/// A number of bytes, for a message.
fn size(bytes: f64) -> String {
    match bytes / f64::from(1 << 20) {
        megabytes if megabytes < 1e4 => format!("{megabytes:.0} MB"),
        megabytes if megabytes < 1e9 => format!("{:.0} GB", megabytes / 1024.0),
        _ => format!("10^{:.0} bytes or more", bytes.min(f64::MAX).log10().floor()),
    }
}

fn fit(bytes: f64, allowed: f64, what: &'static str) -> Result<()> {
    if bytes <= allowed { Ok(()) } else { Err(Error::Memory { what, needed: size(bytes), allowed: size(allowed) }) }
}

/// Refuses work whose estimated memory is above three quarters of the limit. The check must come before the work, since
/// GMP aborts when an allocation fails.
pub fn reserve(bytes: f64, what: &'static str) -> Result<()> {
    fit(bytes, memory() * 0.75, what)
}

/// Refuses one number or polynomial that would be too large to compute with.
pub fn reserve_value(bytes: f64, what: &'static str) -> Result<()> {
    // Both the share of the memory limit and the absolute bound apply.
    fit(bytes, (memory() / VALUE_DIVISOR).min(MAX_VALUE_BYTES), what)
}
