//! Inverses and quotients in Z_q, by Newton's method from the inverse mod p (`residue_field/euclid.rs`).
//!
//! If a·x = 1 + p^k·e, then x − p^k·e·x is 1/a to 2k digits. The error e and its product with x need only k digits,
//! so a step costs one product at the full precision and one at half of it.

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

    /// The inverse of `a`, from its value to half the digits if that is `known`.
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
        // Half the digits save nothing where a coefficient is one word.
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
