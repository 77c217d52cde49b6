//! Quadratic twists.

use super::Curve;
use crate::algebra::{Polys, Result, Ring, Zq};

impl<R: Ring> Curve<R> {
    /// The twist by √d, or in characteristic 2 by a root of t² + t = d.
    pub fn twist_by(&self, d: &R::El) -> Result<Self> {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, &self.a);
        if r.is_exact_zero(&r.int(2)) {
            let moved = |c, root| r.formula(&[(1, &[c]), (1, &[d, root, root])]);
            return Ok(Self::new(r, [a1.clone(), moved(a2, a1), a3.clone(), a4.clone(), moved(a6, a3)]));
        } else if let Some([a, b]) = &self.legendre {
            return Ok(Self::legendre(r, r.mul(a, d), r.mul(b, d)));
        }
        let f = self.cubic()?;
        let scaled = |k: usize| Ok(r.mul(&Polys(r.clone()).coefficient(&f, k), &r.power(d, 3 - k)?));
        Ok(Self::new(r, [r.zero(), scaled(2)?, r.zero(), scaled(1)?, scaled(0)?]))
    }
}

impl Curve<Zq> {
    /// The quadratic twist over a finite field, whose trace is the negative of this curve's.
    pub fn twist(&self) -> Result<Self> {
        self.twist_by(&self.ring.non_residue()?)
    }

    /// A sign that tells the two curves of one j ≠ 0, 1728 over a finite field apart.
    pub fn twist_class(&self) -> Result<i32> {
        let (k, [a1, a2, a3, ..]) = (&self.ring, &self.a);
        if *k.p() != 2 {
            return k.character(&k.mul(&self.c4(), &self.c6()));
        }
        let class = k.div(&k.add(&k.mul(a1, a2), a3), &k.cube(a1))?;
        Ok(if k.trace(&class) == 0 { 1 } else { -1 })
    }
}
