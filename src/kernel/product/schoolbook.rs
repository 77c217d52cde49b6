//! The schoolbook product c_k = Σ a_i·b_(k − i) for residues of one or two limbs, which beats the transforms on short
//! polynomials.
//!
//! Each a_i is put in every lane, and multiplies a window of b that slides with i. The sums are taken over the
//! integers, 32 coefficients at a time, and reduced once. A product of two limbs has a low and a high *half*. The
//! constant `HALVES` is the number of halves that one a_i·b_j needs, or 0 if the whole product fits a limb:
//!
//! | `HALVES` | Modulus | Sums |
//! | --- | --- | --- |
//! | 0 | Below 2^26 | The whole product, which fits a limb |
//! | 1 | A power of two, one limb | The low limb |
//! | 2 | Odd, one limb | The low and the high limb |
//! | 4 | A power of two, two limbs | Those two, and the low limbs of the two cross products |
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words, one in each *lane*; *plane* l of a vector holds limb l of every entry.

use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::simd::limb::{LANES, LIMB};
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::limbs::propagate;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use std::ops::Range;

/// The registers of the product that are summed at once.
const BLOCK: usize = 4;

/// The zeros on each side of the factor that slides.
const MARGIN: usize = (BLOCK + 1) * LANES;

/// The most coefficients in the shorter factor. Each adds at most three limbs to one sum, and 3·1300 < 2^12, so the sum
/// fits a word.
const MAX_TERMS: usize = 1300;

/// The `HALVES` of a modulus, if this method takes it.
fn halves(modulus: &Modulus) -> Option<usize> {
    let is_power_of_two = modulus.value().is_even();
    match modulus.width() {
        1 if modulus.value().significant_bits() <= LIMB / 2 => Some(0),
        1 if is_power_of_two => Some(1),
        1 => Some(2),
        2 if is_power_of_two => Some(4),
        _ => None,
    }
}

/// About the cycles of a product of `len` coefficients whose shorter factor has `terms`, if this method takes it.
/// The cycles for a register of products are tuning constants: `cargo bench -- counts` exercises them.
pub fn cost(modulus: &Modulus, len: usize, terms: usize) -> Option<usize> {
    let terms = terms.min(len.div_ceil(2));
    let isa = Isa::current();
    let cycles = match halves(modulus)? {
        0 if isa.has_doubles() => 2,
        0 => 1,
        halves if isa == Isa::Portable => 12 * halves,
        halves if isa.has_doubles() => 4 + 4 * halves,
        halves => halves,
    };
    (terms <= MAX_TERMS).then_some(cycles * terms * (len - terms + BLOCK * LANES) / LANES)
}

/// Writes the coefficients of a·b over the integers from `first` on. `b` has [`MARGIN`] zeros on each side of each
/// plane.
#[inline(always)]
fn product_in<V: Lanes, const HALVES: usize>(a: &Packed, b: &[u64], b_len: usize, first: usize, out: &mut Packed) {
    let stride = out.stride();
    let b_stride = b_len + 2 * MARGIN;
    let planes = HALVES.div_ceil(2).clamp(1, 2);
    let a_low = a.low_words();
    let a_high = &a.words[(planes - 1) * a.stride()..][..a.len()];
    for column in (0..stride).step_by(BLOCK * LANES) {
        let at = first + column;
        let terms = (at + 1).saturating_sub(b_len)..a.len().min(at + BLOCK * LANES);
        let mut low = [V::zero(); BLOCK];
        let mut high = [V::zero(); BLOCK];
        let mut cross = [V::zero(); BLOCK];
        for start in terms.start..terms.end.min(terms.start + LANES) {
            // From i to i + 8 the registers of b move up by one, so that one load serves a whole block.
            let mut window = [[V::zero(); BLOCK]; 2];
            for plane in 0..planes {
                for k in 1..BLOCK {
                    window[plane][k - 1] = V::load(&b[plane * b_stride + MARGIN + at + k * LANES - start..]);
                }
            }
            let mut i = start;
            while i < terms.end {
                for plane in 0..planes {
                    let [w0, w1, w2, _] = window[plane];
                    window[plane] = [V::load(&b[plane * b_stride + MARGIN + at - i..]), w0, w1, w2];
                }
                let x = V::splat(a_low[i]);
                let x_high = V::splat(a_high[i]);
                for k in 0..BLOCK {
                    low[k] =
                        if HALVES == 0 { low[k].add_small(x, window[0][k]) } else { low[k].add_low(x, window[0][k]) };
                    if HALVES > 1 {
                        high[k] = high[k].add_high(x, window[0][k]);
                    }
                    if HALVES > 2 {
                        cross[k] = cross[k].add_low(x, window[1][k]).add_low(x_high, window[0][k]);
                    }
                }
                i += LANES;
            }
        }
        // A copy, so that the sums above stay in registers.
        let sums: [[V; 3]; BLOCK] = [
            [low[0], high[0], cross[0]],
            [low[1], high[1], cross[1]],
            [low[2], high[2], cross[2]],
            [low[3], high[3], cross[3]],
        ];
        for (k, [low, high, cross]) in sums.into_iter().enumerate().take((stride - column) / LANES) {
            let mut total = [low, high.add(cross), V::zero()];
            propagate(&mut total);
            for (l, limb) in total.iter().enumerate().take(out.limbs()) {
                limb.store(&mut out.words[l * stride + column + k * LANES..]);
            }
        }
    }
}

#[inline(always)]
fn product_on<V: Lanes>(halves: usize, a: &Packed, b: &[u64], b_len: usize, first: usize, out: &mut Packed) {
    match halves {
        0 => product_in::<V, 0>(a, b, b_len, first, out),
        1 => product_in::<V, 1>(a, b, b_len, first, out),
        2 => product_in::<V, 2>(a, b, b_len, first, out),
        _ => product_in::<V, 4>(a, b, b_len, first, out),
    }
}
dispatch!(fn wide_product = product_on(halves: usize, a: &Packed, b: &[u64], b_len: usize, first: usize, out: &mut Packed));

/// The coefficients in `range` of a product, or `None` if this method does not take the modulus or the lengths.
pub fn product(modulus: &Modulus, a: &Packed, b: &Packed, range: Range<usize>) -> Option<Packed> {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let halves = halves(modulus).filter(|_| a.len() <= MAX_TERMS)?;
    let mut padded = Buffer::zeros(modulus.width() * (b.len() + 2 * MARGIN));
    for (to, from) in padded.chunks_mut(b.len() + 2 * MARGIN).zip(b.words.chunks(b.stride())) {
        to[MARGIN..][..b.len()].copy_from_slice(&from[..b.len()]);
    }
    let limbs = if modulus.value().is_even() { modulus.width() } else { halves.max(1) + 1 };
    let mut wide = Packed::unset(range.len(), limbs);
    wide_product(halves, a, &padded, b.len(), range.start, &mut wide);
    wide.clear_padding();
    Some(modulus.reduce(&wide))
}
