//! Points over a finite field.

use crate::algebra::field::Word;
use crate::curve::{Affine, Fibre};
use crate::curve::{Curve, Point};

use crate::algebra::quotient::{Frobenius, PackedQuotient};
use crate::algebra::{Field, FiniteField, Ring, Roots, Scalar, Zq};
use crate::error::Result;
use crate::runtime::{Rng, watch};

/// A point of a curve or of its quadratic twist.
pub struct Probe<F: Field> {
    /// A model of that curve.
    pub curve: Curve<F>,
    pub point: Point<F>,
    /// 1 for the curve itself and −1 for the twist, whose trace is the negative.
    pub sign: i32,
}

impl<F: Field> Curve<F> {
    /// Whether the number of points is even, if a character tells. A cubic whose discriminant is no square has a root.
    pub fn is_plainly_even(&self) -> Result<Option<bool>> {
        let k = &self.ring;
        Ok(if *k.p() == 2 {
            Some(!k.is_zero(&self.a1))
        } else {
            (k.character(&self.discriminant())? < 0).then_some(true)
        })
    }
    /// A random point on the twist by some d, which is chosen to fit the point, so that no root is needed.
    pub fn probe(&self, rng: &mut Rng) -> Result<Probe<F>> {
        let k = &self.ring;
        loop {
            watch::checkpoint()?;
            let x = k.random(rng);
            let Fibre { h, f } = &self.fibre(&x);
            let (d, point) = if *k.p() != 2 {
                // The twist by d = (h² + 4f)/4 has the point (d·x, d²).
                let d = if k.is_zero(h) { f.clone() } else { k.add(f, &k.unscale(&k.square(h), &4.into())?) };
                (d.clone(), Affine { x: k.mul(&d, &x), y: k.square(&d) })
            } else if k.is_zero(h) {
                continue;
            } else {
                let y = k.random(rng);
                (k.div(&k.add(&k.mul(&k.add(&y, h), &y), f), &k.square(h))?, Affine { x, y })
            };
            if let sign @ (1 | -1) = k.character(&d)? {
                return Ok(Probe { curve: self.twist_by(&d)?, point: Some(point), sign });
            }
        }
    }
}

impl Curve<FiniteField> {
    /// The same curve on vectors of coefficients.
    pub fn over_zq(&self) -> Result<Curve<Zq>> {
        self.map(self.ring.as_zq(), |c| Ok(self.ring.pack(c)))
    }

    /// The same curve over another type of its field.
    pub fn concrete<F: Field>(&self, field: &F) -> Curve<F> {
        Curve::new(field, self.coefficients().map(|c| field.unpack(&self.ring.pack(c))))
    }

    /// The same curve in words, if its field has them. Short formulas run several times faster there.
    pub fn in_words(&self) -> Option<Curve<Word>> {
        let field = self.ring.as_word()?;
        Some(Curve::new(field, self.coefficients().map(|c| *c.as_ref())))
    }

    pub fn is_singular(&self) -> bool {
        self.in_words().map_or_else(|| self.ring.is_zero(&self.discriminant()), |curve| curve.discriminant() == 0)
    }

    /// The number of points with a given x.
    pub fn points_above(&self, x: &Scalar) -> Result<i32> {
        let (k, Fibre { h, f }) = (&self.ring, &self.fibre(x));
        Ok(match *k.p() == 2 {
            false => 1 + k.character(&k.formula(&[(1, &[h, h]), (4, &[f])]))?,
            true if k.is_zero(h) => 1,
            true => 1 + k.character(&k.div(f, &k.square(h))?)?,
        })
    }

    /// A point with a given x.
    pub fn point_above(&self, x: &Scalar) -> Result<Point<FiniteField>> {
        let (k, Fibre { h, f }) = (&self.ring, &self.fibre(x));
        let y = match *k.p() == 2 {
            false => k.unscale(&k.sub(&k.square_root(&k.formula(&[(1, &[h, h]), (4, &[f])]))?, h), &2.into())?,
            true if k.is_zero(h) => k.square_root(f)?,
            true => k.mul(h, &k.artin_schreier(&k.div(f, &k.square(h))?)?),
        };
        Ok(Some(Affine { x: x.clone(), y }))
    }

    /// Every point, with zero first.
    pub fn points(&self) -> Result<Vec<Point<FiniteField>>> {
        let (k, size, mut points) = (&self.ring, self.ring.q().to_usize().unwrap_or(usize::MAX), vec![None]);
        for index in 0..size {
            watch::progress(index, size)?;
            let x = k.unpack(&k.as_zq().element_number(index.into()));
            let above = self.points_above(&x)? as usize;
            if above > 0 {
                let point = self.point_above(&x)?;
                points.extend([point.clone(), self.neg(&point)].into_iter().take(above));
            }
        }
        Ok(points)
    }

    /// A uniform point other than zero, if the curve has one.
    pub fn random_point(&self, rng: &mut Rng) -> Result<Point<FiniteField>> {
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

    /// Whether the number of points is even.
    pub fn has_two_torsion(&self) -> Result<bool> {
        if let Some(known) = self.is_plainly_even()? {
            return Ok(known);
        }
        // The cubic has three roots or none.
        let ring = PackedQuotient::new(&self.ring, &self.cubic()?)?;
        Ok(Frobenius::of_prime(ring.field(), &ring)?.x_to_q()? == ring.x())
    }
}
