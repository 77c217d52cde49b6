//! Series over Z/p^m whose terms divide by integers: hypergeometric ones, and exponentials.

use super::packed::{extend_inverse, join, mul};
use crate::algebra::Zq;
use crate::error::{Error, Result};
use crate::kernel::{Modulus, Packed};
use crate::runtime::watch;
use rug::{Complete, Integer};

/// The quotient of a term of a series by the one before: p^shift · above / below.
#[derive(Clone, Copy, Debug)]
pub struct TermRatio {
    pub above: i128,
    pub below: i128,
    pub shift: i64,
}

impl TermRatio {
    pub fn new(above: i128, below: i128) -> Self {
        Self { above, below, shift: 0 }
    }

    /// The same ratio with its factors p moved into the shift.
    fn without(mut self, p: Option<u64>) -> Self {
        let Some(p) = p else { return self };
        let divides = |x: i128| match u64::try_from(x.unsigned_abs()) {
            Ok(word) => word != 0 && word.is_multiple_of(p),
            Err(_) => x % i128::from(p) == 0,
        };
        while divides(self.above) {
            (self.above, self.shift) = (self.above / i128::from(p), self.shift + 1);
        }
        while divides(self.below) {
            (self.below, self.shift) = (self.below / i128::from(p), self.shift - 1);
        }
        self
    }
}

/// The bits by which a running product may pass the modulus before it is divided.
const SLACK_BITS: u32 = 150;

/// `len` terms from c_0 = p^start and c_(i+1) = c_i · ratio(i), which must all be p-adic integers.
///
/// The numerators multiply up from the first term and the denominators down from the last, so that
/// one inversion serves.
pub fn terms(ring: &Zq, len: usize, start: u32, ratio: impl Fn(i128) -> TermRatio) -> Result<Packed> {
    let (n, p) = (ring.n(), ring.p().to_u64());
    let room = Modulus::new(Integer::from(1) << (n.value().significant_bits() + SLACK_BITS));
    let bounded = |product: Integer| if product >= 0 && product < *room.value() { product } else { n.residue(product) };
    let (mut above, mut below) = (room.zeros(len), room.zeros(len));
    let (mut product, mut valuation) = (Integer::from(1), i64::from(start));
    let (mut denominators, mut power) = (Vec::with_capacity(len), (0, Integer::from(1)));
    for i in 0..len {
        if i % 4096 == 0 {
            watch::checkpoint()?;
        }
        if valuation == 0 {
            above.set(i, &product);
        } else if valuation < i64::from(ring.precision()) {
            let exponent = u32::try_from(valuation).map_err(|_| Error::Internal("a series is not integral"))?;
            if power.0 != exponent {
                power = (exponent, ring.p_power(exponent));
            }
            above.set(i, &n.residue((&product * &power.1).complete()));
        }
        let step = ratio(i as i128).without(p);
        (product, valuation) = (bounded(product * step.above), valuation + step.shift);
        denominators.push(step.below);
    }
    let mut product = Integer::from(1);
    for i in (0..len).rev() {
        below.set(i, &product);
        if i > 0 {
            product = bounded(product * denominators[i - 1]);
        }
    }
    let inverse = product.invert(n.value()).map_err(|_| Error::Internal("a series divides by zero"))?;
    Ok(n.scale(&n.mul_entries(&n.reduce(&above), &n.reduce(&below)), &inverse))
}

/// The digits that [`solve_theta`] loses on `len` terms.
pub fn guard_digits(p: &Integer, len: usize) -> u32 {
    p.to_usize().map_or(0, |p| len.ilog(p))
}

/// The series E = 1 + … with t·E′ = h·E, which is exp ∫ h/t. It must be integral, and p odd.
///
/// Newton's method divides by integers below `len`, but rounding only perturbs h, so the whole loss is
/// [`guard_digits`] at the top (Lairez and Vaccon, "On p-adic differential equations with separation of variables").
pub fn solve_theta(ring: &Zq, h: &Packed, len: usize) -> Result<Packed> {
    let (n, guard) = (ring.n(), guard_digits(ring.p(), len));
    // Entry i is p^guard / (i + 1). The wider ring lets each quotient keep all the digits that its divisor leaves,
    // without which the equation would fail below the terms that a step corrects.
    let wide = ring.at(ring.precision() + guard);
    let reciprocals = terms(&wide, len, guard, |i| TermRatio::new(i + 1, i + 2))?;
    let (mut e, mut e_inverse) = (n.pack_words(1, [1]), n.pack_words(1, [1]));
    for next in crate::algebra::padic::newton_precisions(len as u32).into_iter().skip(1).map(|next| next as usize) {
        watch::checkpoint()?;
        let (known, fresh) = (e.len(), next - e.len());
        if e_inverse.len() < known {
            e_inverse = extend_inverse(n, &e, &e_inverse, known);
        }
        let defect = mul(n, &n.mul_range(h, &e, known..next), &e_inverse, fresh);
        let quotients = wide.n().mul_entries(&wide.pad(&defect), &reciprocals.slice(known - 1..next - 1));
        let integral = ring.shift_down(&quotients, guard);
        e = join(&e, &mul(n, &integral, &e, fresh));
    }
    Ok(e)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::series::packed as series;
    use crate::runtime::Rng;

    /// The lengths pass p², p³ and more, where the divisors cost several digits.
    #[test]
    fn a_series_is_found_again_from_its_logarithmic_derivative() {
        let mut rng = Rng::new(5);
        for (p, len) in [(3, 300), (5, 700), (11, 130), (17, 600), (101, 150)] {
            let ring = Zq::prime(p.into(), 12);
            let (n, known) = (ring.n(), ring.at(12 - guard_digits(&p.into(), len)));
            let e = n.pack(len, std::iter::once(1.into()).chain(std::iter::repeat_with(|| rng.below(n.value()))));
            let h = mul(n, &series::theta(n, &e), &series::inverse(n, &e, len), len);
            assert_eq!(known.cast(&solve_theta(&ring, &h, len).unwrap()), known.cast(&e), "p = {p}");
        }
    }
}
