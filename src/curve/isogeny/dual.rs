//! The dual of an isogeny of degree n: the isogeny in the opposite direction whose composition with the given one is
//! multiplication by n (Silverman, III.6.1).
//!
//! If the isogeny was made as a multiplication, a composition or a dual, its [`Origin`] gives the dual at once
//! (Silverman, III.6.2). Otherwise `dual_odd.rs` is tried, whose polynomials have degrees of about n, and then
//! `dual_descent.rs`, which always applies but works with degrees of n².

use super::{Isogeny, Origin};
use crate::algebra::AnyRing;
use crate::error::Result;

impl Isogeny<AnyRing> {
    /// The dual isogeny.
    pub fn dual(&self) -> Result<Self> {
        match &self.origin {
            Origin::Multiplication(_) => Ok(self.clone()),
            Origin::DualOf(other) => Ok(Self::clone(other)),
            Origin::Composition { first, second } if self.is_deferred => first.dual()?.deferred_after(&second.dual()?),
            Origin::Composition { first, second } => first.dual()?.after(&second.dual()?),
            Origin::Maps => {
                let dual = match self.dual_by_interpolation()? {
                    Some(dual) => dual,
                    None => self.dual_by_descent()?,
                };
                Ok(dual.with_origin(Origin::DualOf(self.clone().into())))
            }
        }
    }
}
