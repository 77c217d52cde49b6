//! Points over a ring that is chosen at run time.
//!
//! Each operation picks the law that suits the ring: `jacobian.rs` for a multiple over a finite field,
//! `local/points.rs` over a p-adic ring, and `affine.rs` over any other exact field.
//!
//! In the code, `is_local` says that a ring is p-adic.

use super::affine::{Affine, Point};
use super::projective::Projective;
use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, FiniteField, Ring};
use crate::curve::{Curve, Fibre};
use crate::error::{CurveError, Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The estimate of memory counts at most this many doublings, so that 4 to this power is a finite `f64`.
const MAX_COUNTED_DOUBLINGS: u32 = 400;

/// The number of values of x that are tried for a random point, over a ring in which the points above an x cannot be
/// counted by a character. With good reduction about half of all x have a point.
const TRIES: usize = 1000;

/// A point over a number field whose y takes more bytes than this is taken not to be torsion. Its height, and so its
/// size, then grows fourfold with each doubling (Silverman, VIII.9.3).
const GROWING_BYTES: f64 = 3e4;

/// A point. The last two kinds are p-adic, and have the parameter t = −x/y of the formal group.
#[derive(Clone)]
pub enum AnyPoint {
    Zero,
    Affine(Affine<Element>),
    /// A point that reduces to zero. Its t has more digits than its coordinates could keep.
    Formal {
        affine: Affine<Element>,
        t: Element,
    },
    /// A point whose t is zero to its precision.
    NearZero {
        t: Element,
    },
}

impl From<Point<AnyRing>> for AnyPoint {
    fn from(point: Point<AnyRing>) -> Self {
        point.map_or(Self::Zero, Self::Affine)
    }
}

impl AnyPoint {
    /// x and y, unless the point is zero to its precision.
    pub fn coordinates(&self) -> Option<&Affine<Element>> {
        match self {
            Self::Affine(affine) | Self::Formal { affine, .. } => Some(affine),
            Self::Zero | Self::NearZero { .. } => None,
        }
    }

    /// What the point prints as: its coordinates, or a zero.
    pub fn entries(&self, ring: &AnyRing) -> Vec<Element> {
        match self {
            Self::Zero => vec![ring.zero()],
            Self::NearZero { t } => vec![t.clone()],
            Self::Affine(affine) | Self::Formal { affine, .. } => vec![affine.x.clone(), affine.y.clone()],
        }
    }

    /// The image under a homomorphism of rings that keeps valuations.
    pub fn map(&self, f: impl Fn(&Element) -> Result<Element>) -> Result<Self> {
        Ok(match self {
            Self::Zero => Self::Zero,
            Self::Affine(affine) => Self::Affine(affine.try_map(&f)?),
            Self::Formal { affine, t } => Self::Formal { affine: affine.try_map(&f)?, t: f(t)? },
            Self::NearZero { t } => Self::NearZero { t: f(t)? },
        })
    }

    /// Converts a point over the type [`FiniteField`].
    pub fn of_finite(point: Point<FiniteField>) -> Self {
        match point {
            None => Self::Zero,
            Some(Affine { x, y }) => Self::Affine(Affine { x: x.into(), y: y.into() }),
        }
    }

    /// The inverse of [`AnyPoint::of_finite`].
    pub fn to_finite(&self) -> Point<FiniteField> {
        Some(self.coordinates()?.map(|c| c.scalar().clone()))
    }

    fn to_point(&self) -> Point<AnyRing> {
        self.coordinates().cloned()
    }
}

impl Curve<AnyRing> {
    /// Projective coordinates. Over a p-adic ring they are integral, and one is ±1.
    pub fn projective(&self, point: &AnyPoint) -> Result<Projective> {
        let k = &self.ring;
        match point {
            AnyPoint::Zero => Ok(Projective::infinity(k)),
            AnyPoint::Affine(affine) if k.is_local() => Projective::of_affine(k, affine).normalised(k),
            AnyPoint::Affine(affine) => Ok(Projective::of_affine(k, affine)),
            AnyPoint::Formal { t, .. } | AnyPoint::NearZero { t } => self.formal_projective(t),
        }
    }

    /// −P.
    pub fn negative(&self, point: &AnyPoint) -> Result<AnyPoint> {
        let Some(affine) = self.neg(&point.to_point()) else { return Ok(point.clone()) };
        match point {
            AnyPoint::Formal { t, .. } => Ok(AnyPoint::Formal { affine, t: self.formal_negative(t)? }),
            _ => Ok(AnyPoint::Affine(affine)),
        }
    }

    /// P + Q.
    pub fn sum(&self, p: &AnyPoint, q: &AnyPoint) -> Result<AnyPoint> {
        if let (AnyPoint::Zero, other) | (other, AnyPoint::Zero) = (p, q) {
            return Ok(other.clone());
        }
        if self.ring.is_local() {
            return self.local_sum(p, q);
        }
        self.require_exact_law()?;
        Ok(self.add(&p.to_point(), &q.to_point())?.into())
    }

    /// n·P.
    pub fn times(&self, n: &Integer, point: &AnyPoint) -> Result<AnyPoint> {
        if *n == 1 {
            Ok(point.clone())
        } else if *n == -1 {
            self.negative(point)
        } else if self.ring.is_local() {
            self.local_multiple(n, point)
        } else if self.ring.is_finite() {
            Ok(AnyPoint::of_finite(self.finite()?.multiple_without_heap(n, &point.to_finite())?))
        } else {
            self.require_exact_law()?;
            Ok(self.multiple_with(n, &point.to_point(), |sum, doublings| self.reserve_growth(sum, doublings))?.into())
        }
    }

    /// Fails unless the ring is exact. In an inexact ring the affine law would mistake a difference that is only zero
    /// to its precision for a true zero.
    fn require_exact_law(&self) -> Result<()> {
        if self.ring.is_exact() { Ok(()) } else { Err(CurveError::InexactFunctions.into()) }
    }

    /// Fails if a point would outgrow the memory in so many doublings.
    fn reserve_growth(&self, point: &Point<AnyRing>, doublings: u32) -> Result<()> {
        let bytes = point.as_ref().map_or(0.0, |point| self.ring.bytes(&point.y));
        if bytes <= GROWING_BYTES {
            return Ok(());
        }
        watch::reserve_value(
            bytes * 4f64.powi(doublings.min(MAX_COUNTED_DOUBLINGS) as i32),
            "the multiple of the point",
        )
    }

    /// Whether the known digits of two points agree.
    pub fn are_equal(&self, p: &AnyPoint, q: &AnyPoint) -> Result<bool> {
        let k = &self.ring;
        if let (Some(p), Some(q)) = (p.coordinates(), q.coordinates()) {
            return Ok(k.equal(&p.x, &q.x) && k.equal(&p.y, &q.y));
        }
        let minors = Projective::minors(k, &self.projective(p)?, &self.projective(q)?);
        Ok(minors.iter().all(|minor| k.is_zero(minor)))
    }

    /// A point with a given x, if the ring has one.
    pub fn point_with_x(&self, x: &Element) -> Result<Option<AnyPoint>> {
        let k = &self.ring;
        // A relative field is one that is given as an extension of another extension. It takes the general way below.
        if k.is_finite() && !k.is_relative() {
            let curve = self.finite()?;
            if curve.points_above(x.scalar())? == 0 {
                return Ok(None);
            }
            return Ok(Some(AnyPoint::of_finite(curve.point_above(x.scalar())?)));
        }
        let Fibre { h, f } = self.fibre(x);
        let mut roots = factor::roots(k, &[k.neg(&f), h, k.one()])?;
        Ok(roots.pop().map(|y| AnyPoint::Affine(Affine { x: x.clone(), y })))
    }

    /// A random point other than zero. Over a p-adic ring its x is integral. Over a finite field the result is zero if
    /// the curve has no other point.
    pub fn any_random_point(&self, rng: &mut Rng) -> Result<AnyPoint> {
        let k = &self.ring;
        if k.is_finite() && !k.is_relative() {
            return Ok(AnyPoint::of_finite(self.finite()?.random_point(rng)?));
        }
        for _ in 0..TRIES {
            match self.point_with_x(&k.random(rng)?) {
                Ok(Some(point)) => return if rng.word() & 1 == 1 { self.negative(&point) } else { Ok(point) },
                Ok(None) | Err(Error::Precision { .. }) => {}
                Err(other) => return Err(other),
            }
        }
        if k.is_finite() { Ok(AnyPoint::Zero) } else { Err(CurveError::NoPointFound { tries: TRIES }.into()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padic_multiples_are_the_rational_ones_to_all_digits() {
        let rationals = AnyRing::rationals();
        let exact = Curve::new(rationals, [0, 0, 1, -1, 0].map(|c| rationals.int(c)));
        let origin = |ring: &AnyRing| AnyPoint::Affine(Affine { x: ring.zero(), y: ring.zero() });
        for (p, digits) in [(2, 1), (2, 5), (3, 2), (5, 3)] {
            let ring = AnyRing::prime_field(&p.into()).unwrap().unramified(&digits.into()).unwrap();
            let curve = exact.over(&ring).unwrap();
            for n in (1..60).map(Integer::from) {
                let wanted = exact.times(&n, &origin(rationals)).unwrap().map(|c| ring.embed(rationals, c)).unwrap();
                let found = curve.times(&n, &origin(&ring)).unwrap();
                assert!(curve.are_equal(&found, &wanted).unwrap() && !matches!(found, AnyPoint::Zero));
                let Projective { x, y, z } = curve.projective(&found).unwrap();
                assert_eq!(ring.least_precision(&[x, y, z]), Some(digits.into()));
            }
        }
    }
}
