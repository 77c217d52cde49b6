//! The norm from Z_q to Z/p^m, a·σ(a)⋯σ^(d−1)(a): the choice of method.
//!
//! The first digit comes from `norm_resultant.rs`, and the others from `norm_analytic.rs`.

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
