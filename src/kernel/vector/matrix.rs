//! Linear combinations Σ s_r·v_r modulo N of fixed vectors v_r, which are the rows of a [`Matrix`].
//!
//! This is the inner step of modular composition, and of any linear map that is applied often. The sum is taken over
//! the integers and reduced once. It costs a product of limbs for each limb of the matrix and each limb that the
//! scalars use.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words.

use super::buffer::Buffer;
use super::columns::Columns;
use super::limbs::{MAX_LIMBS, accumulate, propagate};
use super::modulus::Modulus;
use super::packed::Packed;
use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::lanes::{Lanes, WideSum};
use crate::kernel::simd::limb::{LANES, LIMB};
use crate::kernel::simd::planes::Planes;
use crate::runtime::parallel;
use std::ops::Range;

/// The most rows for `combine_small_on`. Each adds a product below 2^52, and a word holds 2^12 of those.
const SMALL_ROWS: usize = 2000;
const _: () = assert!(SMALL_ROWS <= 1 << 12);

/// Rows of equal length, stored so that a combination reads memory in order.
#[derive(Debug)]
pub struct Matrix {
    rows: usize,
    len: usize,
    limbs: usize,
    /// The number of bits of the modulus, which bounds those of an entry.
    bits: u32,
    /// The entries, ordered by group of eight columns, then by limb, then by row.
    words: Buffer,
}

/// [`accumulate`] for entries of one limb. It keeps up to four independent sums, because with a single sum each product
/// would wait for the one before.
#[inline(always)]
fn accumulate_words<V: Lanes>(total: &mut [V], x: Planes, scalars: &[u64]) {
    let (rows, _) = x.words[..x.count * LANES].as_chunks::<LANES>();
    let (fours, rest) = rows.as_chunks::<4>();
    let (factors, last) = scalars.as_chunks::<4>();
    let mut sums = [WideSum::zero(); 4];
    for (rows, factors) in fours.iter().zip(factors) {
        for k in 0..4 {
            let chain = k % V::SUMS;
            sums[chain] = V::add_product::<false>(sums[chain], V::load(&rows[k]).factor(), V::splat(factors[k]));
        }
    }
    for (row, &factor) in rest.iter().zip(last) {
        sums[0] = V::add_product::<false>(sums[0], V::load(row).factor(), V::splat(factor));
    }
    let mut sum = WideSum { low: total[0], high: total[1] };
    for chain in sums {
        sum.low = sum.low.add(chain.low);
        sum.high = sum.high.add(chain.high);
    }
    let sum = V::unbiased::<false>(sum, x.count);
    total[0] = sum.low;
    total[1] = sum.high;
}

/// The combination over the integers, cut to the limbs of `out`, which are fewer than `ROOM`. Row r of `scalars` has
/// the limbs of s_r, each in the form of [`Lanes::factor`].
#[inline(always)]
fn combine_in<V: Lanes, const ROOM: usize>(m: &Matrix, scalars: Planes, out: &mut Columns) {
    let first = out.start;
    let len = out.len();
    let width = m.limbs;
    let kept = out.limbs();
    // Each row adds at most 2.5·width·2^52 to a word of the total, and a word holds 2^12·2^52. So the carries are moved
    // after each batch of 1500/width rows, since 2.5·1500 < 2^12.
    let batch = 1500 / width;
    let mut room = [V::zero(); ROOM];
    let total = &mut room[..kept + 1];
    for column in (0..len).step_by(LANES) {
        total.fill(V::zero());
        for row in (0..scalars.count).step_by(batch) {
            let count = batch.min(scalars.count - row);
            for l in 0..width.min(kept) {
                let at = ((first + column) * width + l * LANES) * m.rows + row * LANES;
                let x = Planes { words: &m.words[at..], stride: LANES, count };
                if width == 1 {
                    accumulate_words(total, x, &scalars.words[row..row + count]);
                } else {
                    let table = scalars.skip(row * scalars.stride);
                    accumulate::<V, false>(&mut total[l..], x, table, scalars.stride.min(kept - l));
                }
            }
            propagate(total);
        }
        for (l, limb) in total[..kept].iter().enumerate() {
            limb.store(&mut out.plane(l)[column..]);
        }
    }
}

/// The combination for residues of at most 26 bits and at most [`SMALL_ROWS`] rows. The whole sum then fits one word.
#[inline(always)]
fn combine_small_on<V: Lanes>(m: &Matrix, scalars: &[u64], out: &mut Columns) {
    let first = out.start;
    let len = out.len();
    for column in (0..len).step_by(LANES) {
        let mut sum = V::zero();
        for (row, &factor) in m.words[(first + column) * m.rows..].chunks_exact(LANES).zip(scalars) {
            sum = sum.add_small(V::load(row), V::splat(factor));
        }
        sum.limb().store(&mut out.plane(0)[column..]);
        if out.limbs() > 1 {
            sum.carry().store(&mut out.plane(1)[column..]);
        }
    }
}
dispatch!(fn combine_small = combine_small_on(m: &Matrix, scalars: &[u64], out: &mut Columns));

#[inline(always)]
fn combine_on<V: Lanes>(m: &Matrix, scalars: Planes, out: &mut Columns) {
    match m.limbs {
        ..8 => combine_in::<V, 16>(m, scalars, out),
        _ => combine_in::<V, { 2 * MAX_LIMBS + 2 }>(m, scalars, out),
    }
}
dispatch!(fn combine = combine_on(m: &Matrix, scalars: Planes, out: &mut Columns));

impl Matrix {
    /// Room for `rows` rows of `len` residues. Each must be set before it is used.
    pub fn new(modulus: &Modulus, rows: usize, len: usize) -> Self {
        let limbs = modulus.width();
        Self {
            rows,
            len,
            limbs,
            bits: modulus.value().significant_bits(),
            words: Buffer::new(rows * limbs * len.next_multiple_of(LANES)),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// For each register of a row, the pair of its offset in the matrix and its offset in a packed vector.
    fn places(&self, row: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let Self { rows, limbs, .. } = *self;
        let stride = self.len.next_multiple_of(LANES);
        (0..stride).step_by(LANES).flat_map(move |column| {
            (0..limbs).map(move |l| ((column * limbs + l * LANES) * rows + row * LANES, l * stride + column))
        })
    }

    /// Sets a row to a vector of its length and width.
    pub fn set_row(&mut self, row: usize, values: &Packed) {
        assert!(row < self.rows && values.len() == self.len && values.limbs() == self.limbs, "a row does not fit");
        for (in_matrix, in_vector) in self.places(row) {
            self.words[in_matrix..][..LANES].copy_from_slice(&values.words[in_vector..][..LANES]);
        }
    }

    fn row(&self, row: usize) -> Packed {
        let mut values = Packed::zeros(self.len, self.limbs);
        for (in_matrix, in_vector) in self.places(row) {
            values.words[in_vector..][..LANES].copy_from_slice(&self.words[in_matrix..][..LANES]);
        }
        values
    }

    /// The same rows modulo a divisor of their modulus.
    pub fn reduced(&self, modulus: &Modulus) -> Self {
        let mut reduced = Self::new(modulus, self.rows, self.len);
        // Each group of eight columns is laid out like a packed vector of 8·rows entries, and is reduced as one.
        let entries = self.rows * LANES;
        let work = self.words.len() * modulus.width() / 128;
        parallel::chunks(&mut reduced.words, entries * modulus.width(), work, &|k, words| {
            let mut wide = Packed::unset(entries, self.limbs);
            wide.words.copy_from_slice(&self.words[k * entries * self.limbs..][..entries * self.limbs]);
            words.copy_from_slice(&modulus.reduce(&wide).words);
        });
        reduced
    }

    /// Σ s_r·v_r, where the s_r are the entries `scalars[range]` and the v_r are that many of the first rows. `modulus`
    /// must divide the modulus of the rows. Scalars of fewer limbs cost less.
    pub fn combine(&self, modulus: &Modulus, scalars: &Packed, range: Range<usize>) -> Packed {
        let width = self.limbs;
        let count = range.len();
        assert!(count <= self.rows, "there are more scalars than rows");
        if width > MAX_LIMBS {
            let mut sum = modulus.zeros(self.len);
            for (row, i) in range.enumerate() {
                sum = modulus.add(&sum, &modulus.scale(&self.row(row), &scalars.get(i)));
            }
            return sum;
        }
        if self.bits <= LIMB / 2 && count <= SMALL_ROWS {
            let limbs = if 2 * self.bits + count.max(1).ilog2() < LIMB { 1 } else { 2 };
            let fill = |out: &mut Columns| combine_small(self, &scalars.low_words()[range.clone()], out);
            return modulus.reduce(&Packed::by_columns(self.len, limbs, count * self.len / 1024, fill));
        }

        // A table with a row of factors for each scalar.
        let isa = Isa::current();
        let used = scalars.used_planes(range);
        let scalar_limbs = used.count;
        let mut table = Buffer::new(count * scalar_limbs);
        for l in 0..scalar_limbs {
            let slots = table.iter_mut().skip(l).step_by(scalar_limbs);
            slots.zip(&used.words[l * used.stride..]).for_each(|(slot, &limb)| *slot = isa.factor(limb));
        }
        let scalars = Planes { words: &table, stride: scalar_limbs, count };

        // An even modulus is a power of two, and then the limbs above its width need not be computed.
        let limbs = if modulus.value().is_even() { modulus.width() } else { width + scalar_limbs + 1 };
        let work = count * width * scalar_limbs * self.len / 512;
        modulus.reduce(&Packed::by_columns(self.len, limbs, work, |out| combine(self, scalars, out)))
    }
}
