//! Splitting work among threads.
//!
//! Each function here does its work on the calling thread unless `pool.rs` finds that sharing it pays, and gives the
//! same result either way. An amount of `work` is counted in the time that the kernel takes to transform one register
//! of eight words.
//!
//! The kernel shares its loops with these functions. A job that may be stopped goes through `watch::map` or
//! `watch::join`.

mod pool;
mod role;
mod spawn;

#[cfg(test)]
pub use pool::KEEPS_ITS_WORK;
pub use pool::{set_threads, startable_threads, threads, with_threads};

use pool::{SMALL, WORTHWHILE, try_share};
use rayon::prelude::*;
use role::JoinedJob;
use std::sync::{Mutex, PoisonError};

/// The words that are copied in the time that one register is transformed.
const COPIED_WORDS: usize = 64;

/// Runs two jobs at once, if there is a pool. Neither may wait for a table that the other fills.
pub fn join<A: Send, B: Send>(mut first: impl FnMut() -> A + Send, mut second: impl FnMut() -> B + Send) -> (A, B) {
    let mut both = None;
    let _ = try_share(WORTHWHILE, &mut || {
        let one = JoinedJob::default();
        let other = JoinedJob::default();
        both = Some(rayon::join(|| one.work_then_help(&other, &mut first), || other.work_then_help(&one, &mut second)));
    });
    both.unwrap_or_else(|| (first(), second()))
}

/// Calls `f` with each number below `count`, on all threads. It is not generic, so rayon's loop is compiled once.
fn for_each_index(count: usize, f: &(dyn Fn(usize) + Sync)) {
    if !try_share(WORTHWHILE, &mut || (0..count).into_par_iter().for_each(f)) {
        (0..count).for_each(f);
    }
}

/// Applies `f` to each item, on all threads, and keeps the order.
pub fn map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    if items.len() < 2 {
        return items.iter().map(f).collect();
    }
    let results: Vec<_> = items.iter().map(|_| Mutex::new(None)).collect();
    for_each_index(items.len(), &|i| {
        let result = f(&items[i]);
        *results[i].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let filled = |result: Mutex<Option<U>>| result.into_inner().ok().flatten().expect("each item has its result");
    results.into_iter().map(filled).collect()
}

/// Cuts `words` into chunks of `size` items, and calls `f` with the index and the contents of each. `work` is the cost
/// of all the calls together.
pub fn chunks<T: Send>(words: &mut [T], size: usize, work: usize, f: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let call = |(i, chunk): (usize, &mut [T])| f(i, chunk);
    if words.len() > size && try_share(work, &mut || words.par_chunks_mut(size).enumerate().for_each(call)) {
        return;
    }
    words.chunks_mut(size).enumerate().for_each(call);
}

/// [`chunks`] for the planes of a vector, which have `stride` words each, where the work is little more than a copy.
#[inline]
pub fn planes<T: Send>(words: &mut [T], stride: usize, f: impl Fn(usize, &mut [T]) + Sync) {
    let work = words.len() / COPIED_WORDS;
    if work < SMALL {
        words.chunks_mut(stride.max(1)).enumerate().for_each(|(l, plane)| f(l, plane));
    } else {
        chunks(words, stride, work, &f);
    }
}

/// If some work is worth sharing, tells `f` into how many parts to cut it for [`for_each`]. Says whether it called `f`.
#[inline]
#[must_use]
pub fn try_in_parts(work: usize, f: &mut (dyn FnMut(usize) + Send)) -> bool {
    work >= SMALL && try_share(work, &mut || f(2 * rayon::current_num_threads()))
}

/// Calls `f` on each of the parts, from within [`try_in_parts`].
pub fn for_each<T: Send>(parts: &mut [T], f: &(dyn Fn(&mut T) + Sync)) {
    parts.par_iter_mut().for_each(f);
}
