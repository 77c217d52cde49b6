//! Finding points over a finite field with q elements and the characteristic p.
//!
//! The points with a given x solve y² + h·y = f, where h = a1·x + a3 and f = x³ + a2·x² + a4·x + a6.
//!
//! - For odd p, (2y + h)² = h² + 4f. So there are 1 + χ(h² + 4f) of them, where χ is the quadratic character.
//! - For p = 2 and h ≠ 0, z = y/h has z² + z = f/h². So there are 1 + χ(f/h²), where χ(a) = (−1)^Tr(a) is the additive
//!   character.
//! - For p = 2 and h = 0 there is one, at y = √f.
//!
//! [`Field::character`] is χ in both cases.

use super::affine::{Affine, Point};
use crate::algebra::quotient::{Frobenius, PackedQuotient};
use crate::algebra::{Field, FiniteField, Ring, Roots, Scalar};
use crate::curve::{Curve, Fibre};
use crate::error::Result;
use crate::runtime::{Rng, watch};

/// The number of random draws after which a curve over a field of at most four elements is taken to have no point but
/// zero. If it has another point, each draw finds one with a chance of at least 1/8.
const DRAWS_IN_TINY_FIELD: u64 = 1000;

/// A point of a curve or of its quadratic twist.
pub struct TwistPoint<F: Field> {
    /// A model of the curve that the point is on.
    pub curve: Curve<F>,
    pub point: Point<F>,
    /// 1 for the curve itself and −1 for the twist, whose trace is the negative.
    pub sign: i32,
}

impl<F: Field> Curve<F> {
    /// Whether the number of points is even, or `None` if one quadratic character does not decide that.
    ///
    /// For p = 2 just the ordinary curves have a point of order 2. For odd p, a cubic whose Δ is no square has a root.
    pub fn quick_two_torsion(&self) -> Result<Option<bool>> {
        let k = &self.ring;
        if *k.p() == 2 {
            Ok(Some(!k.is_zero(&self.a1)))
        } else if k.character(&self.discriminant())? < 0 {
            Ok(Some(true))
        } else {
            Ok(None)
        }
    }

    /// A random point on the twist by some d, which is chosen to fit the point, so that no root is needed. The field
    /// must not be GF(3), where the cubic can vanish at every x, so that no d is found.
    pub fn random_twist_point(&self, rng: &mut Rng) -> Result<TwistPoint<F>> {
        let k = &self.ring;
        loop {
            watch::checkpoint()?;
            let x = k.random(rng);
            let Fibre { h, f } = self.fibre(&x);
            let d;
            let point;
            if *k.p() != 2 {
                // The twist by d = f + h²/4 has the point (d·x, d²).
                d = if k.is_zero(&h) { f } else { k.add(&f, &formula!(k: (h^2)/4)?) };
                point = Affine { x: formula!(k: d*x), y: formula!(k: d^2) };
            } else if k.is_zero(&h) {
                continue;
            } else {
                // The twist by d is y² + h·y = f + d·h².
                let y = k.random(rng);
                d = formula!(k: ((y + h)*y + f)/(h^2))?;
                point = Affine { x, y };
            }
            let sign = k.character(&d)?;
            if sign != 0 {
                return Ok(TwistPoint { curve: self.twist_by(&d)?, point: Some(point), sign });
            }
        }
    }
}

/// h² + 4f.
fn fibre_discriminant(k: &FiniteField, h: &Scalar, f: &Scalar) -> Scalar {
    if k.is_zero(h) { formula!(k: 4*f) } else { formula!(k: h^2 + 4*f) }
}

impl Curve<FiniteField> {
    /// The number of points with a given x.
    pub fn points_above(&self, x: &Scalar) -> Result<i32> {
        let k = &self.ring;
        let Fibre { h, f } = &self.fibre(x);
        if *k.p() != 2 {
            Ok(1 + k.character(&fibre_discriminant(k, h, f))?)
        } else if k.is_zero(h) {
            Ok(1)
        } else {
            Ok(1 + k.character(&formula!(k: f/(h^2))?)?)
        }
    }

    /// A point with a given x. The caller must know that there is such a point.
    pub fn point_above(&self, x: &Scalar) -> Result<Point<FiniteField>> {
        let k = &self.ring;
        let Fibre { h, f } = &self.fibre(x);
        let y = if *k.p() != 2 {
            let root = k.square_root(&fibre_discriminant(k, h, f))?;
            formula!(k: (root - h)/2)?
        } else if k.is_zero(h) {
            k.square_root(f)?
        } else {
            let z = k.artin_schreier(&formula!(k: f/(h^2))?)?;
            formula!(k: h*z)
        };
        Ok(Some(Affine { x: x.clone(), y }))
    }

    /// Every point, with zero first.
    pub fn points(&self) -> Result<Vec<Point<FiniteField>>> {
        let k = &self.ring;
        // A field too large for a `usize` could never be listed to the end, so the bound does not matter for it.
        let size = k.q().to_usize().unwrap_or(usize::MAX);
        let mut points = vec![None];
        for index in 0..size {
            watch::progress(index, size)?;
            let x = k.unpack(&k.as_zq().element_number(index.into()));
            let count = self.points_above(&x)?;
            if count == 0 {
                continue;
            }
            let point = self.point_above(&x)?;
            points.push(point.clone());
            if count == 2 {
                points.push(self.neg(&point));
            }
        }
        Ok(points)
    }

    /// A uniform point other than zero, if the curve has one. By Hasse's bound it has one if q > 4.
    pub fn random_point(&self, rng: &mut Rng) -> Result<Point<FiniteField>> {
        let mut draws = 0;
        while draws < DRAWS_IN_TINY_FIELD || self.ring.q() > 4 {
            draws += 1;
            watch::checkpoint()?;
            let x = self.ring.random(rng);
            // Drawing the first or the second point above x gives a point of order 2 no more weight than another.
            let is_second = rng.word() & 1 == 1;
            if self.points_above(&x)? > i32::from(is_second) {
                let point = self.point_above(&x)?;
                return Ok(if is_second { self.neg(&point) } else { point });
            }
        }
        Ok(None)
    }

    /// Whether the number of points is even.
    pub fn has_two_torsion(&self) -> Result<bool> {
        if let Some(known) = self.quick_two_torsion()? {
            return Ok(known);
        }
        // Δ is a square, so the cubic has three roots or none. It has three exactly if x^q ≡ x modulo the cubic.
        let ring = PackedQuotient::new(&self.ring, &self.cubic()?)?;
        Ok(Frobenius::of_prime(&self.ring, &ring)?.x_to_q()? == ring.x())
    }
}
