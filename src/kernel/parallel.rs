//! Splitting work among threads. The pool starts only when some work is large enough to want it.

use super::lanes::LANES;
use super::packed::Packed;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The least work, in registers transformed, that repays waking another thread.
const WORTHWHILE: usize = 6000;

static THREADS: AtomicUsize = AtomicUsize::new(0);

/// Sets the number of threads, before any is started. Zero means one for each core.
pub fn set_threads(threads: usize) {
    THREADS.store(threads, Ordering::Relaxed);
}

fn pool() -> Option<&'static rayon::ThreadPool> {
    static POOL: OnceLock<Option<rayon::ThreadPool>> = OnceLock::new();
    let start = || {
        let threads = match THREADS.load(Ordering::Relaxed) {
            0 => std::thread::available_parallelism().ok()?.get(),
            threads => threads,
        };
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
        (threads > 1).then(|| builder.build().ok())?
    };
    POOL.get_or_init(start).as_ref()
}

/// The pool, unless the work is small or this thread is already one of several at work. A worker
/// that waited for a share could pick up a task that needs a table which it is itself filling.
fn pool_for(work: usize) -> Option<&'static rayon::ThreadPool> {
    (work >= WORTHWHILE && rayon::current_thread_index().is_none()).then(pool)?
}

/// Applies `f` to each item, on all threads, and keeps the order.
pub fn map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    match pool_for(if items.len() > 1 { WORTHWHILE } else { 0 }) {
        Some(pool) => pool.install(|| items.par_iter().map(f).collect()),
        None => items.iter().map(f).collect(),
    }
}

/// Calls `f` with the number and the words of each chunk.
pub(super) fn chunks(words: &mut [u64], size: usize, work: usize, f: impl Fn(usize, &mut [u64]) + Sync) {
    let call = |(i, chunk): (usize, &mut [u64])| f(i, chunk);
    match pool_for(work) {
        Some(pool) => pool.install(|| words.par_chunks_mut(size).enumerate().for_each(call)),
        None => words.chunks_mut(size).enumerate().for_each(call),
    }
}

/// Builds a vector of `len` entries from parts that `f` computes.
pub(super) fn columns(len: usize, work: usize, f: impl Fn(Range<usize>) -> Packed + Sync + Send) -> Packed {
    let Some(pool) = pool_for(work) else {
        return f(0..len);
    };
    let size = len.div_ceil(pool.current_num_threads()).next_multiple_of(LANES);
    let ranges: Vec<_> = (0..len).step_by(size).map(|at| at..len.min(at + size)).collect();
    let parts = map(&ranges, |range| f(range.clone()));
    let mut whole = Packed::zeros(len, parts[0].limbs());
    for (range, part) in ranges.iter().zip(&parts) {
        whole.copy_from(range.start, part, 0..part.len());
    }
    whole
}
