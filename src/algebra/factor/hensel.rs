//! Lifting a whole factorisation from GF(p) to Z/p^k, for an odd p (von zur Gathen and Gerhard, 15.4 and 15.5).
//!
//! Let f ≡ g·h and s·g ≡ 1 mod h, both modulo p^j, with g and h monic. Then modulo p^(2j)
//!
//! ```text
//! h ← h + (s·(f mod h) mod h)        g ← ⌊f/h⌋        s ← s·(2 − s·g) mod h
//! ```
//!
//! restore both congruences. A list of r factors is split into two halves, whose products are g and h, and then each
//! half is treated in the same way. So lifting all r factors costs O(log r) products of the size of f.
//! `padic/hensel.rs` lifts one factor over any complete local ring.
//!
//! `Wide` is the arithmetic modulo an odd integer of any size, which here is a power of p.

use crate::algebra::field::Wide;
use crate::algebra::padic::newton_precisions;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use rug::Integer;
use rug::ops::Pow;

/// The rings that a lift to Z/p^k passes through.
pub struct FactorLifter {
    mod_p: Polys<FiniteField>,
    /// The polynomials modulo the powers of p that Newton's method passes through, from p itself up to p^k. Each
    /// exponent is at most twice the one before.
    levels: Vec<Polys<Wide>>,
}

impl FactorLifter {
    /// For lifts from a prime field to Z/p^digits.
    pub fn new(field: &FiniteField, digits: u32) -> Self {
        let level = |j: u32| Polys(Wide::new(field.p().clone().pow(j)));
        Self { mod_p: Polys(field.clone()), levels: newton_precisions(digits).into_iter().map(level).collect() }
    }

    /// The polynomials modulo p^k.
    pub fn top(&self) -> &Polys<Wide> {
        &self.levels[self.levels.len() - 1]
    }

    /// The coefficients of a polynomial over GF(p), as integers in \[0, p).
    fn integers(&self, f: &[Scalar]) -> Vec<Integer> {
        f.iter().map(|c| self.mod_p.0.constant(c)).collect()
    }

    fn product(&self, factors: &[Vec<Scalar>]) -> Vec<Scalar> {
        factors.iter().fold(self.mod_p.one(), |product, g| self.mod_p.mul(&product, g))
    }

    /// The monic factors modulo p^k of a monic `f` that reduce to the given `factors`, in the same order. The `factors`
    /// must be monic and coprime, and their product must be `f` mod p.
    pub fn lift(&self, f: Vec<Integer>, factors: &[Vec<Scalar>]) -> Result<Vec<Vec<Integer>>> {
        if factors.len() == 1 {
            return Ok(vec![f]);
        }
        let (factors_of_h, factors_of_g) = factors.split_at(factors.len() / 2);
        let g = self.product(factors_of_g);
        let h = self.product(factors_of_h);
        let mut s = self.integers(&self.mod_p.inverse_mod(&g, &h)?);
        let mut g = self.integers(&g);
        let mut h = self.integers(&h);
        for (level, polys) in self.levels.iter().enumerate().skip(1) {
            let f = polys.map(&f, |c| polys.0.integer(c));
            let error = polys.rem(&f, &h)?;
            let correction = polys.rem(&polys.mul(&error, &s), &h)?;
            h = polys.add(&h, &correction);
            g = polys.quotient(&f, &h)?;
            // After the last level s is not needed.
            if level + 1 < self.levels.len() {
                let sg = polys.rem(&polys.mul(&g, &s), &h)?;
                s = polys.rem(&formula!(polys: s*(2 - sg)), &h)?;
            }
        }

        let mut lifts = self.lift(h, factors_of_h)?;
        lifts.extend(self.lift(g, factors_of_g)?);
        Ok(lifts)
    }
}
