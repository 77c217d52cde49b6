//! Quadratic twists.

use super::Curve;
use crate::algebra::{Error, Result, Ring, Rng, Zq};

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
        let scaled = |k: usize| Ok(r.mul(&f[k], &r.power(d, 3 - k)?));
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

    /// One curve of each class with this j over the finite field, beginning with this one's.
    pub fn twists(&self) -> Result<Vec<Self>> {
        let (k, order) = (&self.ring, self.ring.q() - 1u32);
        let (is_zero, is_1728) = (self.c4().is_zero(), self.c6().is_zero());
        if *k.p() <= 3 && is_zero {
            return Err(Error::domain(
                "the twists of j = 0 in characteristic 2 and 3 are not listed; twist(E) is the quadratic one",
            ));
        } else if !is_zero && !is_1728 {
            return Ok(vec![self.clone(), self.twist()?]);
        }
        // The classes are those of the one coefficient modulo its w-th powers, and g generates them.
        let w = order.clone().gcd_u(if is_zero { 6 } else { 4 }).to_usize_wrapping();
        let mut rng = Rng::new(0);
        let g = loop {
            let g = k.random(&mut rng);
            if k.character(&g)? < 0 && (w != 6 || k.pow(&g, &(order.clone() / 3u32))? != k.one()) {
                break g;
            }
        };
        let short = [k.unscale(&self.c4(), &(-48).into())?, k.unscale(&self.c6(), &(-864).into())?];
        let all = std::iter::successors(Some(short), |pair| Some(pair.each_ref().map(|c| k.mul(c, &g))));
        Ok(all.take(w).map(|[a4, a6]| Self::short(k, a4, a6)).collect())
    }
}
