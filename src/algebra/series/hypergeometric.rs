//! Hypergeometric series over Z/p^m: those whose terms obey c_(i+1) = c_i·a(i)/b(i), for integers a(i) and b(i).
//!
//! The factors p of a(i) and b(i) are removed and counted separately, so no p-adic digit is lost. Let v_i be the
//! valuation of c_i, and let a(i) and b(i) now stand for their parts prime to p. The first N terms are
//!
//! ```text
//! c_i = p^(v_i) · a(0)⋯a(i − 1) · b(i)⋯b(N − 2) / (b(0)⋯b(N − 2)),
//! ```
//!
//! so that one inversion serves them all, and each takes a few products.

use crate::algebra::Zq;
use crate::error::{Error, Result};
use crate::kernel::{Modulus, Packed};
use crate::runtime::watch;
use rug::{Complete, Integer};

/// The bits by which a running product may pass p^m before it is reduced. Several small factors then share a division.
const SLACK_BITS: u32 = 150;

/// The number of terms between two checks for an interrupt.
const WATCHED_TERMS: usize = 4096;

/// The quotient of a term by the one before: p^valuation · numerator/denominator.
#[derive(Clone, Copy, Debug)]
pub struct TermRatio {
    numerator: i128,
    denominator: i128,
    valuation: i64,
}

impl TermRatio {
    /// The ratio a(i)/b(i).
    pub fn new(numerator: i128, denominator: i128) -> Self {
        Self { numerator, denominator, valuation: 0 }
    }

    /// The same ratio with its factors p moved into the valuation. The argument is `None` for a prime of more than 64
    /// bits, which is assumed to divide neither the numerator nor the denominator.
    fn without_factors(mut self, p: Option<u64>) -> Self {
        let Some(p) = p else { return self };
        // A division of words is much faster than one of 128 bits.
        let p_divides = |x: i128| match u64::try_from(x.unsigned_abs()) {
            Ok(word) => word != 0 && word.is_multiple_of(p),
            Err(_) => x % i128::from(p) == 0,
        };
        while p_divides(self.numerator) {
            self.numerator /= i128::from(p);
            self.valuation += 1;
        }
        while p_divides(self.denominator) {
            self.denominator /= i128::from(p);
            self.valuation -= 1;
        }
        self
    }
}

/// `len` terms of the series with c_0 = p^start and c_(i+1) = c_i · ratio(i). The terms must all be p-adic integers.
pub fn terms(ring: &Zq, len: usize, start: u32, ratio: impl Fn(i128) -> TermRatio) -> Result<Packed> {
    let n = ring.n();
    let p = ring.p().to_u64();
    // This larger modulus only provides vectors whose entries are wide enough for the unreduced products.
    let room = Modulus::new(Integer::from(1) << (n.value().significant_bits() + SLACK_BITS));
    let bounded = |product: Integer| if product >= 0 && product < *room.value() { product } else { n.residue(product) };

    // Entry i is p^(v_i)·a(0)⋯a(i − 1).
    let mut numerators = room.zeros(len);
    let mut b = Vec::with_capacity(len);
    let mut product = Integer::from(1);
    let mut valuation = i64::from(start);
    let mut last_exponent = 0;
    let mut p_power = Integer::from(1);
    for i in 0..len {
        if i % WATCHED_TERMS == 0 {
            watch::checkpoint()?;
        }
        if valuation == 0 {
            numerators.set(i, &product);
        } else if valuation < i64::from(ring.precision()) {
            let exponent = u32::try_from(valuation).map_err(|_| Error::Internal("a series is not integral"))?;
            if exponent != last_exponent {
                last_exponent = exponent;
                p_power = ring.p_power(exponent);
            }
            numerators.set(i, &n.residue((&product * &p_power).complete()));
        }
        let step = ratio(i as i128).without_factors(p);
        product = bounded(product * step.numerator);
        valuation += step.valuation;
        b.push(step.denominator);
    }

    // Entry i is b(i)⋯b(N − 2).
    let mut cofactors = room.zeros(len);
    let mut denominator = Integer::from(1);
    for i in (0..len).rev() {
        cofactors.set(i, &denominator);
        if i > 0 {
            denominator = bounded(denominator * b[i - 1]);
        }
    }
    let inverse = denominator.invert(n.value()).map_err(|_| Error::Internal("a series divides by zero"))?;
    Ok(n.scale(&n.mul_entries(&n.reduce(&numerators), &n.reduce(&cofactors)), &inverse))
}
