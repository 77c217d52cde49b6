//! Ring operations on p-adic numbers (`number.rs`), and the precision of their results.
//!
//! A *digit* is a digit in base p. A sum has the lesser absolute precision of its terms, and a product or a quotient
//! has the lesser number of significant digits. An integer factor is exact, and loses no digit. Each operation is
//! carried out in Z_q/(p^k), where k is the number of digits of its result.
//!
//! In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `unscale` divides
//! by an integer; `primes::split` gives the exponent of p in an integer and the cofactor.

use super::number::{Number, Padic, no_known_digit};
use crate::algebra::Ring;
use crate::algebra::integer::primes;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use rug::Integer;

/// A polynomial with at most this many terms is multiplied term by term, which keeps each coefficient's own precision.
const FEW_TERMS: usize = 16;

/// The digits that are known in every one of several numbers: `digits` of them, beginning at p^valuation.
struct CommonDigits {
    valuation: i64,
    digits: i64,
}

impl CommonDigits {
    fn of<'a>(numbers: impl Iterator<Item = &'a Number> + Clone) -> Self {
        // An exact zero has infinite valuation and precision, and is skipped. If all the numbers are exact zeros, the
        // result has no digits.
        let valuation = numbers.clone().filter_map(Number::order).min().unwrap_or(0);
        let precision = numbers.filter_map(Number::precision).min().unwrap_or(0);
        Self { valuation, digits: precision - valuation }
    }
}

impl Padic {
    /// a + O(p^k).
    pub fn truncate(&self, a: &Number, k: i64) -> Number {
        self.add(a, &self.big_o(k))
    }

    /// An exact fraction, to all the digits that the ring keeps.
    pub fn fraction(&self, numerator: &Integer, denominator: &Integer) -> Result<Number> {
        if *numerator == 0 {
            return Ok(Number::Zero);
        }
        let (v, numerator) = primes::split(numerator, self.zq.p());
        let (w, denominator) = primes::split(denominator, self.zq.p());
        let unit = self.unscale(&self.integer(&numerator), &denominator)?;
        Ok(self.shift(&unit, i64::from(v) - i64::from(w)))
    }
}

impl Ring for Padic {
    type El = Number;

    fn integer(&self, n: &Integer) -> Number {
        if *n == 0 { Number::Zero } else { self.number(0, self.zq.integer(n), self.zq.precision()) }
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        if let (Number::Zero, other) | (other, Number::Zero) = (a, b) {
            return other.clone();
        }
        let CommonDigits { valuation, digits } = CommonDigits::of([a, b].into_iter());
        if digits == 0 {
            return self.big_o(valuation);
        }
        let ring = self.zq.at(digits as u32);
        let sum = ring.add(&Self::digits_of(&ring, a, valuation), &Self::digits_of(&ring, b, valuation));
        self.number(valuation, sum, ring.precision())
    }

    fn neg(&self, a: &Number) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return a.clone() };
        self.known(*valuation, self.zq.at(*digits).neg(unit), *digits)
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        if let Number::Known { valuation: v, unit: x, digits: m } = a
            && let Number::Known { valuation: w, unit: y, digits: n } = b
        {
            let ring = self.zq.at(*m.min(n));
            let product = if m == n { ring.mul(x, y) } else { ring.mul(&ring.cast(x), &ring.cast(y)) };
            return self.known(v + w, product, ring.precision());
        }
        // One factor has no known nonzero digit. `order` is a lower bound on the valuation, and is `None` for the exact
        // zero.
        match (a.order(), b.order()) {
            (Some(v), Some(w)) => self.big_o(v + w),
            _ => Number::Zero,
        }
    }

    fn inv(&self, a: &Number) -> Result<Number> {
        match a {
            Number::Zero => Err(Error::DivisionByZero),
            Number::BigO(k) => Err(no_known_digit("division by a value that is", *k)),
            Number::Known { valuation, unit, digits } => {
                Ok(self.known(-valuation, self.zq.at(*digits).inv(unit)?, *digits))
            }
        }
    }

    /// Both a and b are first divided by the power of p in b, so that the ring's limit on digits drops none from 1/b.
    fn div(&self, a: &Number, b: &Number) -> Result<Number> {
        // If b has no known nonzero digit, `inv` returns the appropriate error.
        let Some(v) = b.valuation() else { return self.inv(b) };
        Ok(self.mul(&self.shift(a, -v), &self.inv(&self.shift(b, -v))?))
    }

    fn is_zero(&self, a: &Number) -> bool {
        a.valuation().is_none()
    }

    fn is_exact_zero(&self, a: &Number) -> bool {
        matches!(a, Number::Zero)
    }

    fn scale(&self, a: &Number, n: &Integer) -> Number {
        if *n == 0 {
            return Number::Zero;
        }
        let (v, rest) = primes::split(n, self.zq.p());
        let Number::Known { valuation, unit, digits } = a else { return self.shift(a, v.into()) };
        self.known(valuation + i64::from(v), self.zq.at(*digits).scale(unit, &rest), *digits)
    }

    fn unscale(&self, a: &Number, n: &Integer) -> Result<Number> {
        if *n == 0 {
            return Err(Error::DivisionByZero);
        }
        let (v, rest) = primes::split(n, self.zq.p());
        let inverse = rest.invert(self.zq.n().value()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.shift(&self.scale(a, &inverse), -i64::from(v)))
    }

    /// Long polynomials are multiplied over Z_q, at the precision that all their coefficients share.
    fn poly_mul(&self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let left = CommonDigits::of(a.iter());
        let right = CommonDigits::of(b.iter());
        let digits = left.digits.min(right.digits);
        if is_sparse_product(self, a, b, FEW_TERMS) || digits <= 0 {
            return schoolbook(self, a, b);
        }
        let ring = self.zq.at(digits as u32);
        let scaled = |f: &[Number], shift| f.iter().map(|c| Self::digits_of(&ring, c, shift)).collect::<Vec<_>>();
        let product = ring.poly_mul(&scaled(a, left.valuation), &scaled(b, right.valuation));
        product.into_iter().map(|c| self.number(left.valuation + right.valuation, c, ring.precision())).collect()
    }
}
