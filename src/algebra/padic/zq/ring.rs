//! Z_q as a [`Ring`]. Sums go coefficient by coefficient; products are in `mul.rs` and quotients in `inv.rs`.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `shift_down`
//! divides exactly by a power of p; `n()` does arithmetic on vectors of coefficients.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// A polynomial with at most this many terms is multiplied term by term.
const FEW_TERMS: usize = 2;

impl Ring for Zq {
    type El = Packed;

    fn integer(&self, n: &Integer) -> Packed {
        self.n().pack(self.degree(), [n.clone()])
    }

    fn zero(&self) -> Packed {
        self.n().zeros(self.degree())
    }

    fn one(&self) -> Packed {
        self.n().pack_words(self.degree(), [1])
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().add(a, b)
    }

    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().sub(a, b)
    }

    fn neg(&self, a: &Packed) -> Packed {
        self.n().neg(a)
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.multiply(a, b)
    }

    fn inv(&self, a: &Packed) -> Result<Packed> {
        self.unit_inverse(a)
    }

    /// If b has valuation v, then p^v must divide a, and the quotient is determined only modulo p^(m − v).
    fn div(&self, a: &Packed, b: &Packed) -> Result<Packed> {
        match self.valuation(b).ok_or(Error::DivisionByZero)? {
            0 => self.unit_quotient(a, b),
            v if self.valuation(a).is_some_and(|above| above < v) => Err(Error::NotInvertible),
            v => self.unit_quotient(&self.shift_down(a, v), &self.shift_down(b, v)),
        }
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn equal(&self, a: &Packed, b: &Packed) -> bool {
        a == b
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }

    fn unscale(&self, a: &Packed, n: &Integer) -> Result<Packed> {
        match n.clone().invert(self.n().value()) {
            Ok(inverse) => Ok(self.scale(a, &inverse)),
            Err(_) => self.div(a, &self.integer(n)),
        }
    }

    /// Kronecker's substitution x = z^(2d − 1) turns a product of polynomials in x into one product of polynomials over
    /// Z/p^m.
    fn poly_mul(&self, a: &[Packed], b: &[Packed]) -> Vec<Packed> {
        if is_sparse_product(self, a, b, FEW_TERMS) {
            return schoolbook(self, a, b);
        }
        let all = 0..a.len() + b.len() - 1;
        let left = self.flatten(a, a.len());
        let product = if std::ptr::eq(a, b) {
            self.flat_product(&left, &left, all)
        } else {
            self.flat_product(&left, &self.flatten(b, b.len()), all)
        };
        self.unflatten(&product)
    }

    /// The length of polynomials from which `poly_mul` is faster than the schoolbook method. It is a tuning constant.
    fn fast_length(&self) -> Option<usize> {
        Some(3)
    }
}

impl CompleteLocalRing for Zq {
    fn digits(&self) -> u32 {
        self.precision()
    }

    fn with_digits(&self, digits: u32) -> Self {
        self.at(digits)
    }

    fn change_precision(&self, _: &Self, a: &Packed) -> Result<Packed> {
        Ok(self.cast(a))
    }
}
