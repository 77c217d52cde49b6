//! Inverses and quotients in Z_q, by Newton's method from the inverse mod p (`residue_field/euclid.rs`).
//!
//! If a·x = 1 + p^k·e, then x − p^k·e·x is 1/a to 2k digits. The error e and its product with x need only k digits,
//! so a step costs one product at the full precision and one at half of it.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `pad` lifts an
//! element to a higher precision with zero digits; `shift_up` and `shift_down` multiply and divide by a power of p;
//! `n()` does arithmetic on vectors of coefficients.

use super::Zq;
use crate::algebra::Ring;
use crate::error::{Error, Result};
use crate::kernel::Packed;

impl Zq {
    /// 1/a, for a unit a.
    pub(super) fn unit_inverse(&self, a: &Packed) -> Result<Packed> {
        if self.degree() == 1 {
            let inverse = a.get(0).invert(self.n().value()).map_err(|_| Error::DivisionByZero)?;
            return Ok(self.integer(&inverse));
        }
        if self.precision() == 1 {
            return self.field_inverse(a);
        }
        let half = self.at(self.precision().div_ceil(2));
        let known = half.unit_inverse(&half.cast(a))?;
        self.refine_inverse(a, Some(&known))
    }

    /// The inverse of a unit `a`. If `known` is given, it must be that inverse at the precision ⌈m/2⌉, and one Newton
    /// step completes it.
    pub fn refine_inverse(&self, a: &Packed, known: Option<&Packed>) -> Result<Packed> {
        let Some(known) = known else { return self.unit_inverse(a) };
        let k = self.precision().div_ceil(2);
        let half = self.at(k);
        let x = self.pad(known);
        let e = half.shift_down(&self.sub(&self.mul(a, &x), &self.one()), k);
        Ok(self.sub(&x, &self.shift_up(&half.mul(known, &e), k)))
    }

    /// a/b for a unit b, whose inverse is needed to half the digits only (Karp and Markstein 1997).
    ///
    /// If x = a/b to k digits and a − b·x = p^k·e, then x + p^k·e/b is a/b to 2k digits.
    pub(super) fn unit_quotient(&self, a: &Packed, b: &Packed) -> Result<Packed> {
        // Working at half the precision saves nothing if a coefficient already fits one limb of 52 bits.
        if self.degree() == 1 || self.precision() == 1 || self.n().width() == 1 {
            return Ok(self.mul(a, &self.inv(b)?));
        }
        let k = self.precision().div_ceil(2);
        let half = self.at(k);
        let inverse = half.inv(&half.cast(b))?;
        let x = self.pad(&half.mul(&half.cast(a), &inverse));
        let e = half.shift_down(&formula!(self: a - b*x), k);
        Ok(self.add(&x, &self.shift_up(&half.mul(&e, &inverse), k)))
    }
}
