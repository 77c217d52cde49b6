//! The norm from F_q = F_p\[z\]/(f) to F_p, as a resultant: Norm(a) = Res(f, a), since f is monic.
//!
//! Euclid's algorithm computes the resultant. It divides by leading coefficients, so it needs a field, and works at
//! precision 1 only.

use super::Zq;
use crate::algebra::Field;
use crate::error::Result;
use crate::kernel::{Packed, euclid};
use rug::Integer;

impl Zq {
    /// The norm to F_p, at precision 1.
    pub fn field_norm(&self, a: &Packed) -> Result<Integer> {
        if self.degree() == 1 {
            return Ok(a.get(0));
        }
        if let Some(p) = self.euclid_prime() {
            return Ok(euclid::resultant(self.modulus().low_words(), a.low_words(), p).into());
        }
        let polys = self.prime_field_polys();
        let resultant = polys.resultant(&Self::as_poly(&polys, self.modulus()), &Self::as_poly(&polys, a))?;
        Ok(polys.0.constant(&resultant))
    }
}
