//! The types in which `extension.rs` may keep the coefficients of an element.
//!
//! A `SmallVec` serves any degree, and is on the heap above its inline length. An array serves one degree of at least
//! 2, and lets the compiler unroll every loop.

use smallvec::SmallVec;

/// The coefficients of an element.
pub trait CoefficientStorage<T>: AsRef<[T]> + Clone + PartialEq + Send + Sync + 'static {
    /// The number of coefficients, if the type fixes it. The loops over the coefficients are then unrolled.
    const LEN: Option<usize> = None;

    /// f(0), …, f(len − 1), called in that order.
    fn from_fn(len: usize, zero: T, f: impl FnMut(usize) -> T) -> Self;
}

impl<T: Copy + PartialEq + Send + Sync + 'static, const N: usize> CoefficientStorage<T> for SmallVec<[T; N]> {
    #[inline]
    fn from_fn(len: usize, zero: T, mut f: impl FnMut(usize) -> T) -> Self {
        // Zeroed memory would come from `calloc`, which takes a lock that the threads share.
        if len > N {
            return SmallVec::from_vec((0..len).map(f).collect());
        }
        let mut all = SmallVec::from_buf_and_len([zero; N], len);
        all.iter_mut().enumerate().for_each(|(k, c)| *c = f(k));
        all
    }
}

impl<const N: usize> CoefficientStorage<u64> for [u64; N] {
    const LEN: Option<usize> = Some(N);

    #[inline(always)]
    fn from_fn(_: usize, zero: u64, mut f: impl FnMut(usize) -> u64) -> Self {
        // The first calls are written out, because the compiler does not unroll a loop whose body has loops that depend
        // on k.
        let mut all = [zero; N];
        all[0] = f(0);
        all[1] = f(1);
        if N > 2 {
            all[2] = f(2);
        }
        all.iter_mut().enumerate().skip(3).for_each(|(k, c)| *c = f(k));
        all
    }
}
