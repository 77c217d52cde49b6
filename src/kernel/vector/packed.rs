//! A vector of non-negative integers of equal width, in one flat buffer.
//!
//! The buffer has a *plane* for each limb of 52 bits: limb l of entry i is word l·stride + i. So one load reads the
//! same limb of eight entries. The stride is the length rounded up to whole registers, and the *padding* after the last
//! entry is always zero, so that `==` and hashes may read all the words.
//!
//! This file only moves entries and bits. The arithmetic is in `modulus.rs`.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words.

use super::buffer::Buffer;
use crate::kernel::simd::limb::{LANES, LIMB, MASK, limbs_of};
use crate::kernel::simd::planes::Planes;
use crate::runtime::parallel;
use rug::Integer;
use rug::integer::Order;
use std::ops::Range;

/// Integers of equal width: plane `l` holds limb `l` of each, padded with zeros to whole registers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packed {
    pub(in crate::kernel) words: Buffer,
    len: usize,
    limbs: usize,
}

impl Packed {
    /// `len` zeros of `limbs` limbs each.
    pub(in crate::kernel) fn zeros(len: usize, limbs: usize) -> Self {
        Self { words: Buffer::zeros(len.next_multiple_of(LANES) * limbs), len, limbs }
    }

    /// A vector whose contents are arbitrary. The caller must write every word, including the padding.
    pub(in crate::kernel) fn unset(len: usize, limbs: usize) -> Self {
        Self { words: Buffer::new(len.next_multiple_of(LANES) * limbs), len, limbs }
    }

    /// A vector that is made by calling `fill(l, plane)` for each plane l. `fill` must write the whole plane, including
    /// its padding.
    #[inline]
    fn by_planes(len: usize, limbs: usize, fill: impl Fn(usize, &mut [u64]) + Sync) -> Self {
        let mut out = Self::unset(len, limbs);
        parallel::planes(&mut out.words, len.next_multiple_of(LANES), fill);
        out
    }

    /// Limb `l` of each entry, with the padding.
    fn plane(&self, l: usize) -> &[u64] {
        &self.words[l * self.stride()..][..self.stride()]
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of limbs in each entry.
    pub(in crate::kernel) fn limbs(&self) -> usize {
        self.limbs
    }

    /// The number of words from the start of one plane to the next.
    pub(in crate::kernel) fn stride(&self) -> usize {
        self.len.next_multiple_of(LANES)
    }

    /// The bytes that the entries take.
    pub fn bytes(&self) -> usize {
        self.words.len() * 8
    }

    /// The lowest limb of each entry. This is the whole entry if the entries are below 2^52.
    pub fn low_words(&self) -> &[u64] {
        &self.words[..self.len]
    }

    /// Entry `i`.
    pub fn get(&self, i: usize) -> Integer {
        if self.limbs == 1 {
            return Integer::from(self.words[i]);
        }
        let mut stack = [0u64; 16];
        let mut heap = Vec::new();
        let digits = if self.limbs <= stack.len() {
            &mut stack[..self.limbs]
        } else {
            heap.resize(self.limbs, 0);
            &mut heap[..]
        };
        self.get_digits(i, digits);
        Integer::from_digits(digits, Order::Lsf)
    }

    /// A vector with these entries, which must fit `limbs` limbs. That number must be 1 or 2.
    pub(in crate::kernel) fn of_words(words: &[u64], limbs: usize) -> Self {
        let mut packed = Self::zeros(words.len(), limbs);
        for (l, plane) in packed.words.chunks_mut(words.len().next_multiple_of(LANES)).enumerate() {
            for (limb, word) in plane.iter_mut().zip(words) {
                *limb = word >> (LIMB * l as u32) & MASK;
            }
        }
        packed
    }

    /// Entry `i`, which is below 2^64.
    #[inline]
    pub fn get_word(&self, i: usize) -> u64 {
        let high = if self.limbs > 1 { self.words[self.stride() + i] << LIMB } else { 0 };
        self.words[i] | high
    }

    /// Writes entry `i` in base 2^64 into `digits`, which must be zero and long enough for it.
    #[inline]
    pub fn get_digits(&self, i: usize, digits: &mut [u64]) {
        let stride = self.stride();
        let mut at = 0;
        // Fewer than 64 bits of the entry are pending when a limb of 52 bits is added, so they fit.
        let mut pending = 0u128;
        let mut bits = 0;
        for l in 0..self.limbs {
            pending |= u128::from(self.words[l * stride + i]) << bits;
            bits += LIMB;
            if bits >= 64 && at < digits.len() {
                digits[at] = pending as u64;
                at += 1;
                pending >>= 64;
                bits -= 64;
            }
        }
        if let Some(digit) = digits.get_mut(at) {
            *digit = pending as u64;
        }
    }

    /// Sets the entries from `at` on, in a vector of one limb.
    #[inline]
    pub fn set_words(&mut self, at: usize, words: impl Iterator<Item = u64>) {
        self.words[at..self.len].iter_mut().zip(words).for_each(|(entry, word)| *entry = word);
    }

    /// Sets entry `i` to a value that fits, from its 64-bit digits.
    #[inline]
    pub fn set_digits(&mut self, i: usize, digits: &[u64]) {
        let stride = self.stride();
        let mut digits = digits.iter();
        let mut pending = 0u128;
        let mut bits = 0;
        for l in 0..self.limbs {
            if bits < LIMB {
                pending |= u128::from(digits.next().copied().unwrap_or(0)) << bits;
                bits += 64;
            }
            self.words[l * stride + i] = pending as u64 & MASK;
            pending >>= LIMB;
            bits -= LIMB;
        }
    }

    /// Sets entry `i` to a non-negative value that fits.
    pub fn set(&mut self, i: usize, value: &Integer) {
        let stride = self.stride();
        for (word, limb) in self.words[i..].iter_mut().step_by(stride).zip(limbs_of(value)) {
            *word = limb;
        }
    }

    /// The entries in order.
    pub fn integers(&self) -> impl DoubleEndedIterator<Item = Integer> + ExactSizeIterator {
        (0..self.len).map(|i| self.get(i))
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number of entries up to the last that is not zero. For a polynomial it is the degree plus one, and 0 for
    /// zero.
    pub fn used(&self) -> usize {
        let mut used = 0;
        for plane in self.words.chunks(self.stride().max(1)) {
            if let Some(last) = plane[used..self.len].iter().rposition(|&word| word != 0) {
                used += last + 1;
            }
        }
        used
    }

    /// Copies `source[range]` to the entries from `at` on. The values must fit. If `source` has fewer limbs, the higher
    /// limbs of those entries are left as they are.
    pub fn copy_from(&mut self, at: usize, source: &Packed, range: Range<usize>) {
        let to = self.stride();
        let from = source.stride();
        for l in 0..self.limbs.min(source.limbs) {
            self.words[l * to + at..][..range.len()].copy_from_slice(&source.words[l * from..][range.clone()]);
        }
    }

    /// The entries in `range`, with zeros past the end.
    pub fn slice(&self, range: Range<usize>) -> Packed {
        let start = range.start.min(self.len);
        let end = range.end.min(self.len);
        Self::by_planes(range.len(), self.limbs, |l, plane| {
            plane[..end - start].copy_from_slice(&self.plane(l)[start..end]);
            plane[end - start..].fill(0);
        })
    }

    /// The first `len` entries after `by` zeros are put in front. For a polynomial a(z) it is z^by·a mod z^len.
    pub fn shifted(&self, by: usize, len: usize) -> Packed {
        let mut moved = Packed::zeros(len, self.limbs);
        moved.copy_from(by.min(len), self, 0..self.len.min(len.saturating_sub(by)));
        moved
    }

    /// The vector of `len` entries whose entry i is entry `source(i)` of this vector, or zero if that index is out of
    /// range.
    pub fn gather(&self, len: usize, source: impl Fn(usize) -> usize) -> Packed {
        let mut out = Packed::zeros(len, self.limbs);
        let to = out.stride();
        let from = self.stride();
        for l in 0..self.limbs {
            let plane = &self.words[l * from..][..self.len];
            for (i, word) in out.words[l * to..][..len].iter_mut().enumerate() {
                *word = plane.get(source(i)).copied().unwrap_or(0);
            }
        }
        out
    }

    /// The entries at start, start + step, start + 2·step, …, or one zero if there are none.
    pub fn section(&self, step: usize, start: usize) -> Packed {
        let len = self.len.saturating_sub(start).div_ceil(step);
        Self::by_planes(len.max(1), self.limbs, |l, plane| {
            let from = &self.plane(l)[start.min(self.len)..];
            let (to, padding) = plane.split_at_mut(len);
            match step {
                // A constant step lets the compiler use vectors.
                2 => to.iter_mut().zip(from.chunks_exact(2)).for_each(|(word, pair)| *word = pair[0]),
                _ => to.iter_mut().zip(from.chunks_exact(step)).for_each(|(word, group)| *word = group[0]),
            }
            // The last entry may begin a group that is not whole.
            if let Some(last) = to.last_mut() {
                *last = from[(len - 1) * step];
            }
            padding.fill(0);
        })
    }

    /// Copies the entries of `source` to start, start + step, start + 2·step, ….
    pub fn scatter(&mut self, step: usize, start: usize, source: &Packed) {
        let stride = self.stride();
        for (to, from) in self.words.chunks_mut(stride).zip(source.words.chunks(source.stride())) {
            to[start..].chunks_mut(step).zip(&from[..source.len]).for_each(|(group, &word)| group[0] = word);
        }
    }

    /// The entries in reverse order.
    pub fn reversed(&self) -> Packed {
        self.gather(self.len, |i| self.len - 1 - i)
    }

    /// The same values in another width, which they must fit.
    pub(in crate::kernel) fn with_limbs(&self, limbs: usize) -> Packed {
        Self::by_planes(self.len, limbs, |l, plane| {
            if l < self.limbs {
                plane.copy_from_slice(self.plane(l));
            } else {
                plane.fill(0);
            }
        })
    }

    /// Each entry times 2^bits, rounded down and cut to `limbs` limbs, of which the last is masked by `top`.
    pub(in crate::kernel) fn shifted_by_bits(&self, bits: i64, limbs: usize, top: u64) -> Packed {
        // 2^bits = 2^(52·whole + up), so limb l comes from the limbs l − whole and l − whole − 1.
        let whole = bits.div_euclid(LIMB.into());
        let up = bits.rem_euclid(LIMB.into()) as u32;
        let source = |l: i64| usize::try_from(l).ok().filter(|&l| l < self.limbs).map(|l| self.plane(l));
        Self::by_planes(self.len, limbs, |l, plane| {
            let mask = if l + 1 == limbs { top } else { MASK };
            let high = source(l as i64 - whole);
            let low = if up > 0 { source(l as i64 - whole - 1) } else { None };
            let words = plane.iter_mut();
            match (high, low) {
                (Some(high), Some(low)) => words
                    .zip(high)
                    .zip(low)
                    .for_each(|((word, high), low)| *word = (high << up | low >> (LIMB - up)) & mask),
                (Some(high), None) => words.zip(high).for_each(|(word, high)| *word = high << up & mask),
                (None, Some(low)) => words.zip(low).for_each(|(word, low)| *word = low >> (LIMB - up) & mask),
                (None, None) => plane.fill(0),
            }
        })
    }

    /// The planes as rows.
    #[inline]
    pub(in crate::kernel) fn planes(&self) -> Planes<'_> {
        Planes { words: &self.words, stride: self.stride(), count: self.limbs }
    }

    /// The planes from entry `range.start` on, without the highest planes that are zero throughout the range. Plane 0
    /// is always included.
    pub(in crate::kernel) fn used_planes(&self, range: Range<usize>) -> Planes<'_> {
        let is_used = |&l: &usize| self.plane(l)[range.clone()].iter().any(|&limb| limb != 0);
        let top = (1..self.limbs).rfind(is_used).unwrap_or(0);
        Planes { count: top + 1, ..self.planes().skip(range.start) }
    }

    /// Restores the zeros after the last entry.
    pub(in crate::kernel) fn clear_padding(&mut self) {
        let stride = self.stride();
        let len = self.len;
        if stride > len {
            self.words.chunks_mut(stride).for_each(|plane| plane[len..].fill(0));
        }
    }
}
