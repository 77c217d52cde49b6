//! Arrays of 64-bit words that begin on a cache line, and are recycled so that arithmetic does not allocate.
//!
//! A [`Buffer`] that is dropped goes to a free list of its thread. Lengths are rounded up to *size classes*, with a
//! list for each, so that a buffer wastes at most a quarter of its length, apart from the rounding to cache lines. The
//! limits below bound the idle memory, and change no result.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// The words of a cache line.
const LINE: usize = 8;

/// The most buffers of one size that a thread keeps.
const KEPT_BUFFERS: usize = 1 << 14;

/// The most words in all that a thread keeps: 16 MB.
const KEPT_WORDS: usize = 2 << 20;

/// A buffer of at least this many words, which is 1 MB, is returned to the allocator, which can reuse its memory for a
/// buffer of another size.
const LARGE: usize = 1 << 17;

/// Free buffers by size class.
#[derive(Default)]
struct FreeLists {
    classes: Vec<FreeList>,
    /// The words in all the lists.
    words: usize,
    /// The number of buffers that have come back so far.
    clock: u64,
}

/// The free buffers of one size class.
#[derive(Default)]
struct FreeList {
    free: Vec<Vec<u64>>,
    /// The value of the clock when a buffer last came back to this list.
    last_use: u64,
}

thread_local! {
    static FREE_LISTS: RefCell<FreeLists> = const { RefCell::new(FreeLists { classes: Vec::new(), words: 0, clock: 0 }) };
}

/// Words that begin on a cache line.
#[derive(Debug)]
pub struct Buffer {
    words: Vec<u64>,
    /// The index of the first word that begins a cache line.
    start: usize,
    len: usize,
}

/// Lengths that share their buffers. There are four classes between one power of two and the next.
struct SizeClass {
    index: usize,
    longest: usize,
}

impl SizeClass {
    fn of(len: usize) -> Self {
        let lines = len.div_ceil(LINE).max(1);
        let shift = lines.ilog2().saturating_sub(2);
        let steps = lines.div_ceil(1 << shift);
        Self { index: 4 * shift as usize + steps, longest: (steps << shift) * LINE }
    }
}

/// New words, which are zero.
#[cold]
fn fresh(len: usize) -> Vec<u64> {
    let mut words = Vec::with_capacity(len);
    // Large pages must be requested before the memory is first written.
    crate::runtime::system::process::use_large_pages();
    words.resize(len, 0);
    words
}

impl FreeLists {
    fn take(&mut self, class: usize) -> Option<Vec<u64>> {
        let words = self.classes.get_mut(class)?.free.pop()?;
        self.words -= words.len();
        Some(words)
    }

    fn keep(&mut self, class: usize, words: Vec<u64>) {
        // The work may have moved on to other sizes, so the class that was used longest ago goes first.
        while self.words + words.len() > KEPT_WORDS {
            let filled = self.classes.iter_mut().filter(|class| !class.free.is_empty());
            let Some(stalest) = filled.min_by_key(|class| class.last_use) else { return };
            let Some(stale) = stalest.free.pop() else { return };
            self.words -= stale.len();
        }
        if self.classes.len() <= class {
            self.classes.resize_with(class + 1, FreeList::default);
        }
        self.clock += 1;
        self.classes[class].last_use = self.clock;
        if self.classes[class].free.len() < KEPT_BUFFERS {
            self.words += words.len();
            self.classes[class].free.push(words);
        }
    }
}

impl Buffer {
    /// A buffer of `len` words with arbitrary contents. Each word must be written before it is read.
    pub fn new(len: usize) -> Self {
        // The spare words let the start move up to a cache line.
        let words = if len >= LARGE {
            fresh(len + LINE - 1)
        } else {
            let class = SizeClass::of(len);
            match FREE_LISTS.try_with(|lists| lists.borrow_mut().take(class.index)) {
                Ok(Some(reused)) => reused,
                _ => fresh(class.longest + LINE - 1),
            }
        };
        // The distance to the next multiple of 64 bytes, in words of 8 bytes.
        let start = words.as_ptr().addr().wrapping_neg() % 64 / 8;
        // Tests fill a new buffer with garbage, to expose code that wrongly expects zeros.
        #[cfg(test)]
        let words = tests::spoiled(words);
        Self { words, start, len }
    }

    /// A buffer of `len` zeros.
    pub fn zeros(len: usize) -> Self {
        let mut buffer = Self::new(len);
        buffer.fill(0);
        buffer
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // The lists are gone while their thread ends; the buffer is then simply freed.
        if self.len < LARGE {
            let class = SizeClass::of(self.len);
            let _ = FREE_LISTS.try_with(|lists| lists.borrow_mut().keep(class.index, std::mem::take(&mut self.words)));
        }
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Buffer {}

impl Hash for Buffer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl Deref for Buffer {
    type Target = [u64];
    fn deref(&self) -> &[u64] {
        &self.words[self.start..][..self.len]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..][..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    pub fn spoiled(mut words: Vec<u64>) -> Vec<u64> {
        words.fill(0xdead_beef_dead_beef);
        words
    }

    #[test]
    fn new_words_hold_nothing_of_freed_memory() {
        for len in [15, 1000, LARGE] {
            drop(std::hint::black_box(vec![u64::MAX; len]));
            assert_eq!(fresh(len), vec![0; len]);
        }
    }
}
