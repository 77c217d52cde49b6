//! Points over a finite field.

use super::{Curve, Point};
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::{Rng, watch};

impl Curve<Zq> {
    /// The number of points with a given x.
    pub fn points_above(&self, x: &Packed) -> Result<i32> {
        let (k, [h, f]) = (&self.ring, &self.fibre(x));
        Ok(match *k.p() == 2 {
            false => 1 + k.character(&k.formula(&[(1, &[h, h]), (4, &[f])]))?,
            true if h.is_zero() => 1,
            true => 2 * i32::from(k.trace(&k.div(f, &k.square(h))?) == 0),
        })
    }

    /// A point with a given x.
    pub fn point_above(&self, x: &Packed) -> Result<Point<Zq>> {
        let (k, [h, f]) = (&self.ring, &self.fibre(x));
        let y = match *k.p() == 2 {
            false => k.unscale(&k.sub(&k.field_sqrt(&k.formula(&[(1, &[h, h]), (4, &[f])]))?, h), &2.into())?,
            true if h.is_zero() => k.field_sqrt(f)?,
            true => k.mul(h, &k.artin_schreier(&k.div(f, &k.square(h))?)?),
        };
        Ok(Some([x.clone(), y]))
    }

    /// A uniform point other than zero, if the curve has one.
    pub fn random_point(&self, rng: &mut Rng) -> Result<Point<Zq>> {
        // Only a field of at most four elements has a curve without such a point.
        for _ in (0u64..).take_while(|&tries| tries < 1000 || self.ring.q() > 4) {
            watch::checkpoint()?;
            let (x, negate) = (self.ring.random(rng), rng.word() & 1 == 1);
            if self.points_above(&x)? > i32::from(negate) {
                let point = self.point_above(&x)?;
                return Ok(if negate { self.neg(&point) } else { point });
            }
        }
        Ok(None)
    }
}
