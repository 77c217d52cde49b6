//! The norm from Z_q to Z/p^m, a·σ(a)⋯σ^(d−1)(a): the choice of method.
//!
//! Here σ is the Frobenius automorphism. The norm modulo p comes from `norm_resultant.rs`, and the higher digits from
//! `norm_analytic.rs`.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k, so that `at(1)` is the residue field; `cast` brings an element
//! to a ring's precision.

use super::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
    /// The norm of a unit.
    pub fn norm(&self, a: &Packed) -> Result<Integer> {
        if self.degree() == 1 {
            return Ok(a.get(0));
        }
        let field = self.at(1);
        let residue = field.field_norm(&field.cast(a))?;
        if self.precision() == 1 { Ok(residue) } else { self.norm_analytic(a, &residue) }
    }
}
