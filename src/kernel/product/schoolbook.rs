//! The schoolbook product on vectors of one or two limbs, which beats the transforms on short polynomials.

use crate::kernel::simd::isa::Isa;
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::limbs::propagate;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::{LANES, LIMB, Packed};
use std::ops::Range;

/// The registers of the product that are summed at once.
const BLOCK: usize = 4;

/// The zeros on each side of the factor that slides.
const MARGIN: usize = (BLOCK + 1) * LANES;

/// A sum of this many products, of three limbs each, fits a word.
const MAX_TERMS: usize = 1300;

/// The halves of limb products for one pair of coefficients: the low one, both, or the four of a two-limb product
/// modulo 2^104. A product of half limbs counts as none.
fn halves(modulus: &Modulus) -> Option<usize> {
    match (modulus.width(), modulus.value().is_even()) {
        _ if modulus.value().significant_bits() <= LIMB / 2 => Some(0),
        (1, is_even) => Some(if is_even { 1 } else { 2 }),
        (2, true) => Some(4),
        _ => None,
    }
}

/// About the cycles of a product of `len` coefficients whose shorter factor has `terms`, if this method takes it.
pub fn cost(modulus: &Modulus, len: usize, terms: usize) -> Option<usize> {
    let terms = terms.min(len.div_ceil(2));
    let cycles = match (halves(modulus)?, Isa::current().has_doubles()) {
        (0, has_doubles) => 1 + usize::from(has_doubles),
        (halves, true) if Isa::current() == Isa::Portable => 12 * halves,
        (halves, true) => 4 + 4 * halves,
        (halves, false) => halves,
    };
    (terms <= MAX_TERMS).then_some(cycles * terms * (len - terms + BLOCK * LANES) / LANES)
}

/// `b` has a margin on each side of each plane.
#[inline(always)]
fn product_in<V: Lanes, const HALVES: usize>(a: &Packed, b: &[u64], b_len: usize, first: usize, out: &mut Packed) {
    let (stride, b_stride, planes) = (out.stride(), b_len + 2 * MARGIN, HALVES.div_ceil(2).clamp(1, 2));
    let (a_low, a_high) = (a.low_words(), &a.words[(planes - 1) * a.stride()..][..a.len()]);
    for column in (0..stride).step_by(BLOCK * LANES) {
        let at = first + column;
        let terms = (at + 1).saturating_sub(b_len)..a.len().min(at + BLOCK * LANES);
        let (mut low, mut high, mut cross) = ([V::zero(); BLOCK], [V::zero(); BLOCK], [V::zero(); BLOCK]);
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
                let (x, x_high) = (V::splat(a_low[i]), V::splat(a_high[i]));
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

/// The coefficients in `range` of a product, unless this method does not take it.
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
