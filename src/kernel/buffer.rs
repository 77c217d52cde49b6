//! Scratch memory on cache-line boundaries, reused so that a product does not allocate.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// Buffers of up to 2^19 words are kept, a few of each size.
const CLASSES: usize = 20;
const KEPT: usize = 6;

thread_local! {
    static POOL: RefCell<[Vec<Vec<u64>>; CLASSES]> = RefCell::default();
}

/// Words with arbitrary contents.
#[derive(Debug)]
pub struct Buffer {
    words: Vec<u64>,
    start: usize,
    len: usize,
}

fn class(len: usize) -> usize {
    len.next_power_of_two().trailing_zeros() as usize
}

impl Buffer {
    pub fn new(len: usize) -> Self {
        let reused = POOL.with_borrow_mut(|pool| pool.get_mut(class(len))?.pop());
        let mut words = reused.unwrap_or_default();
        if words.len() < len + 7 {
            words = vec![0; len + 7];
        }
        let start = words.as_ptr().addr().wrapping_neg() % 64 / 8;
        Self { words, start, len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // The pool is gone while its thread ends; the buffer is then simply freed.
        let _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if let Some(kept) = pool.get_mut(class(self.len)).filter(|kept| kept.len() < KEPT) {
                kept.push(std::mem::take(&mut self.words));
            }
        });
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
