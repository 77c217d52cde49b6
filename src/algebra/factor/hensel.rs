//! Lifting a whole factorisation from GF(p) to Z/p^k, by halving the list of factors
//! (von zur Gathen and Gerhard, *Modern computer algebra*, 15.10).

use crate::algebra::field::Wide;
use crate::algebra::padic::newton_precisions;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use rug::Integer;
use rug::ops::Pow;

type Poly = Vec<Integer>;

/// The polynomials modulo each power of an odd p that Newton's method climbs through.
pub struct Ladder {
    residues: Polys<FiniteField>,
    rungs: Vec<Polys<Wide>>,
}

impl Ladder {
    pub fn new(field: &FiniteField, digits: u32) -> Self {
        let rungs = newton_precisions(digits).into_iter().map(|k| Polys(Wide::new(field.p().clone().pow(k)))).collect();
        Self { residues: Polys(field.clone()), rungs }
    }

    /// The polynomials modulo the highest power.
    pub fn top(&self) -> &Polys<Wide> {
        &self.rungs[self.rungs.len() - 1]
    }

    /// The monic factors of a monic `f` above two coprime ones mod p.
    fn lift_pair(&self, f: &Poly, [g, h]: [Vec<Scalar>; 2]) -> Result<[Poly; 2]> {
        let lifted = |f: &[Scalar]| f.iter().map(|c| self.residues.0.constant(c)).collect::<Poly>();
        // The inverse is that of g modulo h.
        let (mut inverse, mut g, mut h) = (lifted(&self.residues.inverse_mod(&g, &h)?), lifted(&g), lifted(&h));
        for (k, polys) in self.rungs.iter().enumerate().skip(1) {
            let f = polys.map(f, |c| polys.0.integer(c));
            let error = polys.rem(&f, &h)?;
            h = polys.add(&h, &polys.rem(&polys.mul(&error, &inverse), &h)?);
            g = polys.quotient(&f, &h)?;
            if k + 1 < self.rungs.len() {
                let defect = polys.sub(&polys.int(2), &polys.rem(&polys.mul(&g, &inverse), &h)?);
                inverse = polys.rem(&polys.mul(&inverse, &defect), &h)?;
            }
        }
        Ok([g, h])
    }

    /// The factors of a monic `f` above all its factors mod p, which are distinct.
    pub fn lift(&self, f: Poly, factors: &[Vec<Scalar>]) -> Result<Vec<Poly>> {
        if factors.len() == 1 {
            return Ok(vec![f]);
        }
        let (low, high) = factors.split_at(factors.len() / 2);
        let product = |part: &[Vec<Scalar>]| part.iter().fold(self.residues.one(), |all, g| self.residues.mul(&all, g));
        let [h, g] = self.lift_pair(&f, [product(high), product(low)])?;
        Ok([self.lift(g, low)?, self.lift(h, high)?].concat())
    }
}
