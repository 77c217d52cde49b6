//! A vector of non-negative integers in flat storage.

use super::buffer::Buffer;
use crate::runtime::parallel;
use rug::Integer;
use rug::integer::Order;
use std::ops::Range;

/// Coefficients in a vector register.
pub const LANES: usize = 8;

/// Bits in a limb: the width of the IFMA multiplier, and of a double's fraction.
pub const LIMB: u32 = 52;

/// The bits of one limb.
pub const MASK: u64 = (1 << LIMB) - 1;

/// The words of each row that are transposed together.
pub const TILE: usize = 8 * LANES;

/// Integers of equal width: plane `l` holds limb `l` of each, padded with zeros to whole registers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packed {
    pub(in crate::kernel) words: Buffer,
    len: usize,
    limbs: usize,
}

/// The 52-bit limbs of `|value|`, lowest first, and then zeros.
pub(in crate::kernel) fn limbs_of(value: &Integer) -> impl Iterator<Item = u64> {
    let mut digits = value.as_limbs().iter();
    let (mut pending, mut bits) = (0u128, 0);
    std::iter::repeat_with(move || {
        while bits < LIMB {
            pending |= u128::from(digits.next().copied().unwrap_or(0)) << bits;
            bits += gmp_mpfr_sys::gmp::LIMB_BITS as u32;
        }
        let limb = pending as u64 & MASK;
        (pending, bits) = (pending >> LIMB, bits - LIMB);
        limb
    })
}

/// The number of limbs that `value` takes, at least one.
pub(in crate::kernel) fn width_of(value: &Integer) -> usize {
    value.significant_bits().div_ceil(LIMB).max(1) as usize
}

impl Packed {
    pub(in crate::kernel) fn zeros(len: usize, limbs: usize) -> Self {
        Self { words: Buffer::zeros(len.next_multiple_of(LANES) * limbs), len, limbs }
    }

    /// A vector whose words, with its padding, are all still to be written.
    pub(in crate::kernel) fn unset(len: usize, limbs: usize) -> Self {
        Self { words: Buffer::new(len.next_multiple_of(LANES) * limbs), len, limbs }
    }

    /// A vector each of whose planes, with its padding, `fill` writes.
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

    pub(in crate::kernel) fn limbs(&self) -> usize {
        self.limbs
    }

    /// The distance between planes.
    pub(in crate::kernel) fn stride(&self) -> usize {
        self.len.next_multiple_of(LANES)
    }

    /// The memory that the entries take.
    pub fn bytes(&self) -> usize {
        self.words.len() * 8
    }

    /// The low limb of each entry.
    pub fn low_words(&self) -> &[u64] {
        &self.words[..self.len]
    }

    /// Entry `i`.
    pub fn get(&self, i: usize) -> Integer {
        if self.limbs == 1 {
            return Integer::from(self.words[i]);
        }
        let (mut stack, mut heap) = ([0u64; 16], Vec::new());
        let digits = if self.limbs <= stack.len() {
            &mut stack[..self.limbs]
        } else {
            heap.resize(self.limbs, 0);
            &mut heap[..]
        };
        self.get_digits(i, digits);
        Integer::from_digits(digits, Order::Lsf)
    }

    /// A vector of `limbs` limbs with these entries.
    pub(in crate::kernel) fn of_words(words: &[u64], limbs: usize) -> Self {
        let mut packed = Self::zeros(words.len(), limbs);
        for (l, plane) in packed.words.chunks_mut(words.len().next_multiple_of(LANES)).enumerate() {
            plane.iter_mut().zip(words).for_each(|(limb, word)| *limb = word >> (LIMB * l as u32) & MASK);
        }
        packed
    }

    /// Entry `i`, which is below 2^64.
    #[inline]
    pub fn get_word(&self, i: usize) -> u64 {
        self.words[i] | if self.limbs > 1 { self.words[self.stride() + i] << LIMB } else { 0 }
    }

    /// Adds entry `i` to 64-bit digits that are zero, and enough for it.
    #[inline]
    pub fn get_digits(&self, i: usize, digits: &mut [u64]) {
        let (stride, mut at, mut pending, mut bits) = (self.stride(), 0, 0u128, 0);
        for l in 0..self.limbs {
            pending |= u128::from(self.words[l * stride + i]) << bits;
            bits += LIMB;
            if bits >= 64 && at < digits.len() {
                digits[at] = pending as u64;
                (at, pending, bits) = (at + 1, pending >> 64, bits - 64);
            }
        }
        digits.iter_mut().skip(at).take(1).for_each(|digit| *digit = pending as u64);
    }

    /// Sets the entries from `at` on, in a vector of one limb.
    #[inline]
    pub fn set_words(&mut self, at: usize, words: impl Iterator<Item = u64>) {
        self.words[at..self.len].iter_mut().zip(words).for_each(|(entry, word)| *entry = word);
    }

    /// Sets entry `i` to a value that fits, from its 64-bit digits.
    #[inline]
    pub fn set_digits(&mut self, i: usize, digits: &[u64]) {
        let (stride, mut digits, mut pending, mut bits) = (self.stride(), digits.iter(), 0u128, 0);
        for l in 0..self.limbs {
            if bits < LIMB {
                pending |= u128::from(digits.next().copied().unwrap_or(0)) << bits;
                bits += 64;
            }
            self.words[l * stride + i] = pending as u64 & MASK;
            (pending, bits) = (pending >> LIMB, bits - LIMB);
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

    /// The length without trailing zeros.
    pub fn used(&self) -> usize {
        let planes = self.words.chunks(self.stride().max(1));
        planes.fold(0, |used, plane| {
            let last = plane[used..self.len].iter().rposition(|&word| word != 0);
            last.map_or(used, |i| used + i + 1)
        })
    }

    /// Copies `source[range]` to the entries from `at` on. The values must fit.
    pub fn copy_from(&mut self, at: usize, source: &Packed, range: Range<usize>) {
        let (to, from) = (self.stride(), source.stride());
        for l in 0..self.limbs.min(source.limbs) {
            self.words[l * to + at..][..range.len()].copy_from_slice(&source.words[l * from..][range.clone()]);
        }
    }

    /// The entries in `range`, with zeros past the end.
    pub fn slice(&self, range: Range<usize>) -> Packed {
        let (start, end) = (range.start.min(self.len), range.end.min(self.len));
        Self::by_planes(range.len(), self.limbs, |l, plane| {
            plane[..end - start].copy_from_slice(&self.plane(l)[start..end]);
            plane[end - start..].fill(0);
        })
    }

    /// The first `len` entries of the vector with `by` zeros put in front.
    pub fn shifted(&self, by: usize, len: usize) -> Packed {
        let mut moved = Packed::zeros(len, self.limbs);
        moved.copy_from(by.min(len), self, 0..self.len.min(len.saturating_sub(by)));
        moved
    }

    /// The vector with entry `i` taken from `source(i)`, or zero where that is out of range.
    pub fn gather(&self, len: usize, source: impl Fn(usize) -> usize) -> Packed {
        let mut out = Packed::zeros(len, self.limbs);
        let (to, from) = (out.stride(), self.stride());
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
            let (from, (to, padding)) = (&self.plane(l)[start.min(self.len)..], plane.split_at_mut(len));
            match step {
                // A constant step lets the compiler use vectors.
                2 => to.iter_mut().zip(from.chunks_exact(2)).for_each(|(word, pair)| *word = pair[0]),
                _ => to.iter_mut().zip(from.chunks_exact(step)).for_each(|(word, group)| *word = group[0]),
            }
            to.last_mut().into_iter().for_each(|word| *word = from[(len - 1) * step]);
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
        Self::by_planes(self.len, limbs, |l, plane| match l < self.limbs {
            true => plane.copy_from_slice(self.plane(l)),
            false => plane.fill(0),
        })
    }

    /// Each entry times 2^bits, rounded down and cut to `limbs` limbs, of which the last is masked by `top`.
    pub(in crate::kernel) fn shifted_by_bits(&self, bits: i64, limbs: usize, top: u64) -> Packed {
        let (whole, up) = (bits.div_euclid(LIMB.into()), bits.rem_euclid(LIMB.into()) as u32);
        let source = |l: i64| usize::try_from(l).ok().filter(|&l| l < self.limbs).map(|l| self.plane(l));
        Self::by_planes(self.len, limbs, |l, plane| {
            let (mask, l) = (if l + 1 == limbs { top } else { MASK }, l as i64 - whole);
            let words = plane.iter_mut();
            match (source(l), source(l - 1).filter(|_| up > 0)) {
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

    /// Restores the zeros after the last entry.
    pub(in crate::kernel) fn clear_padding(&mut self) {
        let (stride, len) = (self.stride(), self.len);
        if stride > len {
            self.words.chunks_mut(stride).for_each(|plane| plane[len..].fill(0));
        }
    }
}

/// `count` rows of words, `stride` apart.
#[derive(Clone, Copy)]
pub struct Planes<'a> {
    pub words: &'a [u64],
    pub stride: usize,
    pub count: usize,
}

impl<'a> Planes<'a> {
    pub fn of(a: &'a Packed) -> Self {
        Planes { words: &a.words, stride: a.stride(), count: a.limbs() }
    }

    /// The planes of a vector without those at the top that are zero. The first always stays.
    pub fn used(a: &'a Packed) -> Self {
        Self::used_in(a, 0..a.len())
    }

    /// [`Planes::used`] for some of the entries, with which the rows then begin.
    pub fn used_in(a: &'a Packed, range: Range<usize>) -> Self {
        let is_used = |l: &usize| a.plane(*l)[range.clone()].iter().any(|&limb| limb != 0);
        Planes { count: (1..a.limbs()).rfind(is_used).map_or(1, |top| top + 1), ..Self::of(a).skip(range.start) }
    }

    /// Copies `columns` words of each row, so that the rows of each register's column follow one another.
    /// Long sums then read memory in order, and not one line from each of many pages.
    #[inline(always)]
    pub fn transpose(self, columns: usize, out: &mut [u64]) {
        for tile in (0..columns).step_by(TILE) {
            for row in 0..self.count {
                for column in (tile..columns.min(tile + TILE)).step_by(LANES) {
                    let line = &self.words[row * self.stride + column..][..LANES];
                    out[column * self.count + row * LANES..][..LANES].copy_from_slice(line);
                }
            }
        }
    }

    /// The same rows without their first `columns` words.
    #[inline(always)]
    pub fn skip(self, columns: usize) -> Self {
        Planes { words: &self.words[columns..], ..self }
    }
}
