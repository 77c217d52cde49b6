//! The product of a power series a with a sparse one whose coefficients are 1 or −1, such as Euler's pentagonal series.
//!
//! The product is a sum of shifted copies of a and of −a, and needs no multiplication. Each limb is summed separately,
//! and the carries and the reduction modulo N come last.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words; *plane* l of a vector holds limb l of every entry.

use crate::kernel::simd::lanes::Lanes;
use crate::kernel::simd::limb::LANES;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::limbs::propagate;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;

/// The registers that are summed at once.
const BLOCK: usize = 4;

/// The zeros on each side of a plane.
const MARGIN: usize = BLOCK * LANES;

/// A word has room for the sum of this many limbs.
const MAX_TERMS: usize = 2000;

/// Writes one plane of the sum. `planes` holds a plane of the series and then that of its negative, each `span` words
/// with its margins.
#[inline(always)]
fn sum_on<V: Lanes>(planes: &[u64], span: usize, terms: &[(usize, bool)], out: &mut [u64]) {
    for (k, part) in out.chunks_mut(MARGIN).enumerate() {
        let mut sums = [V::zero(); BLOCK];
        for &(shift, is_negative) in terms.iter().take_while(|&&(shift, _)| shift < (k + 1) * MARGIN) {
            let words = &planes[usize::from(is_negative) * span + (k + 1) * MARGIN - shift..][..MARGIN];
            for (r, sum) in sums.iter_mut().enumerate() {
                *sum = sum.add(V::load(&words[r * LANES..]));
            }
        }
        for (sum, place) in sums.into_iter().zip(part.chunks_exact_mut(LANES)) {
            sum.store(place);
        }
    }
}
dispatch!(fn sum = sum_on(planes: &[u64], span: usize, terms: &[(usize, bool)], out: &mut [u64]));

/// Moves the excess of one plane into the next.
#[inline(always)]
fn carry_on<V: Lanes>(low: &mut [u64], high: &mut [u64]) {
    for (low, high) in low.chunks_exact_mut(LANES).zip(high.chunks_exact_mut(LANES)) {
        let mut pair = [V::load(low), V::load(high)];
        propagate(&mut pair);
        pair[0].store(low);
        pair[1].store(high);
    }
}
dispatch!(fn carry = carry_on(low: &mut [u64], high: &mut [u64]));

impl Modulus {
    /// a·Σ ±t^shift, to as many terms as `a` has. Each of the `terms` is a pair (shift, whether the sign is minus), and
    /// the shifts must be in increasing order.
    pub fn mul_signs(&self, a: &Packed, terms: &[(usize, bool)]) -> Packed {
        let negative = self.neg(a);
        let stride = a.stride();
        let span = stride + 2 * MARGIN;
        let mut total = None;
        let mut planes = Buffer::zeros(2 * span);
        for some in terms.chunks(MAX_TERMS) {
            let mut wide = Packed::zeros(a.len(), self.width() + 1);
            for (l, out) in wide.words.chunks_mut(stride).take(self.width()).enumerate() {
                planes[MARGIN..][..stride].copy_from_slice(&a.words[l * stride..][..stride]);
                planes[span + MARGIN..][..stride].copy_from_slice(&negative.words[l * stride..][..stride]);
                sum(&planes, span, some, out);
            }
            for l in 0..self.width() {
                let (low, high) = wide.words[l * stride..].split_at_mut(stride);
                carry(low, high);
            }
            wide.clear_padding();
            let part = self.reduce(&wide);
            total = Some(match total {
                Some(total) => self.add(&total, &part),
                None => part,
            });
        }
        total.unwrap_or_else(|| self.zeros(a.len()))
    }
}
