//! Hensel's lemma for a user's polynomial: the checks and the precision around `padic/hensel.rs`.
//!
//! If f ≡ g·h modulo the maximal ideal, with g monic and prime to h, then exactly one monic G ≡ g divides f (Neukirch,
//! II.4.6). G is known to as many digits as the least precise coefficient of f.

use crate::algebra::padic::hensel::lift_factor_of;
use crate::algebra::{AnyRing, DivRem, Element, Polys, Ring};
use crate::error::{AlgebraError, Result};

/// f = factor·cofactor.
pub struct HenselFactors {
    pub factor: Vec<Element>,
    pub cofactor: Vec<Element>,
}

impl AnyRing {
    /// The monic factor of `f` that reduces to `g` made monic, and its cofactor. `g` is a polynomial over the residue
    /// field.
    pub fn hensel(&self, f: &[Element], g: &[Element]) -> Result<HenselFactors> {
        let polys = Polys(self.clone());
        let residues = Polys(self.residue_field()?.clone());
        let reduction = residues.try_map(f, |c| self.reduce(c))?;
        let g = residues.monic(g)?;
        let DivRem { quotient: h, remainder } = residues.div_rem(&reduction, &g)?;
        if !remainder.is_empty() {
            return Err(AlgebraError::NotAFactor.into());
        }
        let are_coprime = residues.gcd(&g, &h)?.len() == 1;
        if !are_coprime {
            return Err(AlgebraError::RepeatedFactor.into());
        }
        let degree = g.len() - 1;
        if degree == 0 {
            return Ok(HenselFactors { factor: polys.one(), cofactor: f.to_vec() });
        }

        let precision = self.least_precision(f).unwrap_or_default();
        let mut factor = polys.try_map(&lift_factor_of(self, f, &g)?, |c| self.truncate(c, &precision))?;
        // The leading coefficient is exactly 1, whatever the precision of the others.
        factor[degree] = self.one();
        let cofactor = polys.quotient(f, &factor)?;
        Ok(HenselFactors { factor, cofactor })
    }
}
