//! Filling a [`Packed`] vector in parts, so that several threads can write it. A part is a range of entries. Since each
//! entry has one limb in every plane, a part is a *strip* of each plane, and not one slice of memory.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; a *register* is eight words;
//! *plane* l of a vector holds limb l of every entry.

use super::packed::Packed;
use crate::kernel::simd::limb::LANES;
use crate::runtime::parallel;
use std::marker::PhantomData;

/// Some consecutive entries of a vector, in whole registers.
pub struct Columns<'a> {
    /// The index of the first of these entries in the whole vector.
    pub start: usize,
    /// The address of the lowest limb of that first entry.
    first: *mut u64,
    len: usize,
    stride: usize,
    limbs: usize,
    vector: PhantomData<&'a mut [u64]>,
}

// SAFETY: a `Columns` stands for slices that nothing else borrows.
unsafe impl Send for Columns<'_> {}

impl<'a> Columns<'a> {
    /// All the entries, with their padding.
    #[inline]
    pub fn of(vector: &'a mut Packed) -> Self {
        let stride = vector.stride();
        let limbs = vector.limbs();
        let first = vector.words[..stride * limbs].as_mut_ptr();
        Self { start: 0, first, len: stride, stride, limbs, vector: PhantomData }
    }

    /// The number of entries, which is a multiple of eight.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of limbs in each entry.
    #[inline(always)]
    pub fn limbs(&self) -> usize {
        self.limbs
    }

    /// Limb `l` of each entry.
    #[inline(always)]
    pub fn plane(&mut self, l: usize) -> &mut [u64] {
        assert!(l < self.limbs);
        // SAFETY: the strip lies in plane `l` of the borrowed vector, and no other `Columns` has any of it.
        unsafe { std::slice::from_raw_parts_mut(self.first.add(l * self.stride), self.len) }
    }

    /// Strips of `len` entries, and a shorter last one.
    fn split(self, len: usize) -> Vec<Self> {
        let strip = |at: usize| Self {
            start: self.start + at,
            first: self.first.wrapping_add(at),
            len: len.min(self.len - at),
            ..self
        };
        (0..self.len).step_by(len).map(strip).collect()
    }
}

impl Packed {
    /// A vector that is made by `fill`, which must write every word of the columns that it is given, including the
    /// padding. If the `work` is large enough, the vector is filled strip by strip on all threads. Work is counted in
    /// the unit of `runtime/parallel/`.
    #[inline]
    pub(in crate::kernel) fn by_columns(
        len: usize,
        limbs: usize,
        work: usize,
        fill: impl Fn(&mut Columns) + Sync,
    ) -> Self {
        let mut out = Self::unset(len, limbs);
        let is_shared = parallel::try_in_parts(work, &mut |parts| {
            let strip_len = len.div_ceil(parts).next_multiple_of(LANES).max(LANES);
            let mut strips = Columns::of(&mut out).split(strip_len);
            parallel::for_each(&mut strips, &|strip| fill(strip));
        });
        if !is_shared {
            fill(&mut Columns::of(&mut out));
        }
        out
    }
}
