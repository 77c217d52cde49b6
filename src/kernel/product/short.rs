//! The schoolbook product c_k = Σ a_i·b_(k − i) modulo N, for *short* residues, which have at most 16 bits. One
//! instruction multiplies sixteen pairs of them.
//!
//! That instruction (`ShortSums::add_pairs`) adds a_i·b_(k − i) + a_(i + 1)·b_(k − i − 1) to each of eight coefficients
//! c_k of 32 bits. Before these sums can overflow, they are added to words of 64 bits, which are reduced at the end.
//! The method takes the powers of two up to 2^16, and the odd N up to 11,585, for which 32·N² < 2^32.
//!
//! As everywhere in the kernel, a *register* is eight words.

use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::lanes::{Lanes, ShortSums};
use crate::kernel::simd::limb::LANES;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use std::ops::Range;

/// The registers of the product that are summed at once.
const BLOCK: usize = 6;

/// The coefficients of a block, and the zeros on each side of a factor.
const SPAN: usize = BLOCK * LANES;

/// The fewest products that a sum of 32 bits must hold. It must be at least 4, which keeps an odd N below 2^15: the
/// instruction reads a residue as a signed number of 16 bits.
const LEAST_BATCH: u64 = 32;
const _: () = assert!(LEAST_BATCH >= 4);

/// A polynomial in which each 32-bit entry holds a coefficient a_i in its low half, and a_(i − 1) in its high half.
#[derive(Debug)]
pub struct PairedCoefficients {
    words: Vec<u32>,
    len: usize,
}

impl PairedCoefficients {
    /// Lays out a polynomial whose coefficients have at most 16 bits.
    pub fn new(a: &Packed) -> Self {
        let entries = a.low_words();
        let mut words = vec![0; a.len() + 2 * SPAN + 2];
        words[SPAN..].iter_mut().zip(entries).for_each(|(word, &entry)| *word = entry as u32);
        words[SPAN + 1..].iter_mut().zip(entries).for_each(|(word, &entry)| *word |= (entry as u32) << 16);
        Self { words, len: a.len() }
    }
}

impl Modulus {
    /// How many products may be added in 32 bits, as an even number, or `None` if the residues are not short. A power
    /// of two N divides 2^32, so there an overflow, or reading a residue as signed, does no harm.
    fn batch(&self) -> Option<usize> {
        let n = self.word().filter(|&n| n <= 1 << 16)?;
        let batch = if n % 2 == 0 { 1 << 20 } else { u64::from(u32::MAX) / (n * n) };
        (batch >= LEAST_BATCH).then_some(batch as usize & !1)
    }

    /// Whether this file's method takes the modulus. A smaller modulus would then make a product no cheaper.
    pub fn is_short(&self) -> bool {
        self.batch().is_some()
    }
}

/// About the cycles of a product of `len` coefficients whose shorter factor has `terms`, if this method takes it.
/// The products in a cycle are tuning constants: `cargo bench -- counts` exercises them.
pub fn cost(modulus: &Modulus, len: usize, terms: usize) -> Option<usize> {
    let terms = terms.min(len.div_ceil(2));
    let per_cycle = if matches!(Isa::current(), Isa::Portable | Isa::Integer) { 6 } else { 18 };
    modulus.is_short().then_some(terms * (len - terms + SPAN) / per_cycle)
}

/// Adds the coefficients of a·b from `first` on to `out`, in sums of `batch` products, which is an even number.
#[inline(always)]
fn accumulate_on<V: Lanes>(
    a: &PairedCoefficients,
    b: &PairedCoefficients,
    batch: usize,
    first: usize,
    out: &mut [u64],
) {
    for (block, totals) in out.chunks_mut(SPAN).enumerate() {
        let at = first + block * SPAN;
        let mut i = (at + 1).saturating_sub(b.len);
        let last = a.len.min(at + SPAN);
        while i < last {
            let mut sums = [V::ShortSums::zero(); BLOCK];
            let end = last.min(i + batch);
            while i < end {
                // a_i·b_(k − i) + a_(i + 1)·b_(k − i − 1)
                let x = a.words[SPAN + i + 1].rotate_left(16);
                let window = b.words[SPAN + at - i..][..SPAN].as_chunks().0;
                for k in 0..BLOCK {
                    sums[k] = sums[k].add_pairs(x, &window[k]);
                }
                i += 2;
            }
            for (k, totals) in totals.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
                let words = sums[k].words();
                for lane in 0..LANES {
                    totals[lane] += u64::from(words[lane]);
                }
            }
        }
    }
}
dispatch!(fn accumulate = accumulate_on(a: &PairedCoefficients, b: &PairedCoefficients, batch: usize, first: usize, out: &mut [u64]));

/// The coefficients in `range` of a sum of products modulo z^period − 1.
pub fn sum<'a>(
    modulus: &Modulus,
    pairs: impl Iterator<Item = (&'a PairedCoefficients, &'a PairedCoefficients)>,
    period: usize,
    range: Range<usize>,
) -> Packed {
    let batch = modulus.batch().expect("the residues are short");
    let mut wide = Packed::zeros(range.len(), 1);
    for (a, b) in pairs {
        let (a, b) = if a.len <= b.len { (a, b) } else { (b, a) };
        for first in (range.start..a.len + b.len - 1).step_by(period) {
            accumulate(a, b, batch, first, &mut wide.words);
        }
    }
    wide.clear_padding();
    modulus.reduce(&wide)
}
