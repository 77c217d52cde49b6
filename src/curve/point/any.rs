//! Points over a ring that is chosen at run time.

use crate::algebra::any::factor;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, FiniteField, Place, Ring};
use crate::curve::local;
use crate::curve::local::minimal::Model;
use crate::curve::local::{Cubic, Projective};
use crate::curve::model::change::WEIGHTS;
use crate::curve::{Affine, Fibre};
use crate::curve::{Curve, Point};
use crate::error::{CurveError, Error, Result};
use crate::runtime::{Rng, watch};
use rug::{Integer, Rational};

/// The values of x that are tried for a random point, where the field does not tell how many points lie above one.
const TRIES: usize = 1000;

/// Above this size, a point over a number field is not torsion, and grows fourfold with each doubling.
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
            Self::Affine(coordinates) | Self::Formal { affine: coordinates, t: _ } => Some(coordinates),
            Self::Zero | Self::NearZero { .. } => None,
        }
    }

    /// What the point prints as: its coordinates, or a zero.
    pub fn entries(&self, ring: &AnyRing) -> Vec<Element> {
        match self {
            Self::Zero => vec![ring.zero()],
            Self::NearZero { t } => vec![t.clone()],
            Self::Affine(coordinates) | Self::Formal { affine: coordinates, t: _ } => {
                vec![coordinates.x.clone(), coordinates.y.clone()]
            }
        }
    }

    /// The image under a homomorphism of rings that keeps valuations.
    pub fn map(&self, f: impl Fn(&Element) -> Result<Element>) -> Result<Self> {
        Ok(match self {
            Self::Zero => Self::Zero,
            Self::Affine(Affine { x, y }) => Self::Affine(Affine { x: f(x)?, y: f(y)? }),
            Self::Formal { affine: Affine { x, y }, t } => {
                Self::Formal { affine: Affine { x: f(x)?, y: f(y)? }, t: f(t)? }
            }
            Self::NearZero { t } => Self::NearZero { t: f(t)? },
        })
    }

    /// A point over a finite field.
    pub fn of_scalars(point: Point<FiniteField>) -> Self {
        point.map(|coordinates| coordinates.map(|c| Element::from(c.clone()))).into()
    }

    /// The inverse of [`AnyPoint::of_scalars`].
    pub fn scalars(&self) -> Point<FiniteField> {
        self.coordinates().map(|coordinates| coordinates.map(|c| c.scalar().clone()))
    }

    fn affine(&self) -> Point<AnyRing> {
        self.coordinates().cloned()
    }
}

impl Curve<AnyRing> {
    /// a_i·t^i for each coefficient, if all of them and t are small. Then t determines a point.
    pub fn formal_terms(&self, t: &Element) -> Result<Option<Vec<Element>>> {
        let k = &self.ring;
        let terms = self
            .coefficients()
            .into_iter()
            .zip(WEIGHTS)
            .map(|(c, weight)| (0..weight).fold(c.clone(), |term, _| k.mul(&term, t)));
        let terms: Vec<_> = terms.collect();
        let are_small = terms.iter().chain([t]).all(|term| local::is_small(k, term));
        Ok(are_small.then_some(terms))
    }

    /// The unit u with x = 1/(t²u) and y = −1/(t³u), by Newton's method on
    /// u = 1 + (a1·t + a2·t²)·u + (a3·t³ + a4·t⁴)·u² + a6·t⁶·u³.
    fn formal_unit(&self, terms: &[Element]) -> Result<Element> {
        let (k, polys) = (&self.ring, crate::algebra::Polys(self.ring.clone()));
        let linear = k.sub(&k.add(&terms[0], &terms[1]), &k.one());
        let equation = [k.one(), linear, k.add(&terms[2], &terms[3]), terms[4].clone()];
        let (slope, mut u) = (polys.derivative(&equation), k.one());
        for _ in 0..=k.digits().ilog2() + 1 {
            watch::checkpoint()?;
            u = k.sub(&u, &k.div(&polys.evaluate(&equation, &u), &polys.evaluate(&slope, &u))?);
        }
        Ok(u)
    }

    /// The p-adic point with the parameter t, if t is small enough to name one.
    pub fn formal_point(&self, t: &Element) -> Result<Option<AnyPoint>> {
        let k = &self.ring;
        let Some(terms) = self.formal_terms(t)? else { return Ok(None) };
        if k.is_zero(t) {
            return Ok(Some(if k.is_exact_zero(t) { AnyPoint::Zero } else { AnyPoint::NearZero { t: t.clone() } }));
        }
        let inverse = k.inv(t)?;
        let x = k.div(&k.square(&inverse), &self.formal_unit(&terms)?)?;
        let y = k.neg(&k.mul(&x, &inverse));
        Ok(Some(AnyPoint::Formal { affine: Affine { x, y }, t: t.clone() }))
    }

    /// Projective coordinates, which over a p-adic ring are normalised.
    pub fn projective(&self, point: &AnyPoint) -> Result<Projective> {
        let k = &self.ring;
        match point {
            AnyPoint::Zero => Ok([k.zero(), k.one(), k.zero()]),
            AnyPoint::Affine(Affine { x, y }) if k.is_local() => local::normalised(k, &[x.clone(), y.clone(), k.one()]),
            AnyPoint::Affine(Affine { x, y }) => Ok([x.clone(), y.clone(), k.one()]),
            AnyPoint::Formal { affine: _, t } | AnyPoint::NearZero { t } => {
                let terms = self.formal_terms(t)?.ok_or_else(|| local::no_digit(k))?;
                Ok([t.clone(), k.int(-1), k.mul(&k.cube(t), &self.formal_unit(&terms)?)])
            }
        }
    }

    /// The p-adic point with any projective coordinates.
    pub fn local_point(&self, coordinates: &Projective) -> Result<AnyPoint> {
        let k = &self.ring;
        let [x, y, z] = &local::normalised(k, coordinates)?;
        if k.is_exact_zero(z) {
            return Ok(AnyPoint::Zero);
        }
        let is_near_zero = !k.is_zero(y) && local::is_small(k, z) && self.has_small_terms(&k.div(z, y)?);
        if is_near_zero && let Some(point) = self.formal_point(&k.neg(&k.div(x, y)?))? {
            return Ok(point);
        } else if k.is_zero(z) {
            return Err(local::no_digit(k));
        }
        Ok(AnyPoint::Affine(Affine { x: k.div(x, z)?, y: k.div(y, z)? }))
    }

    /// Whether w = 1/y is so small that a_i³·w^i is small for each coefficient, also on a model that is not integral.
    fn has_small_terms(&self, w: &Element) -> bool {
        let valuation = |a| local::least_valuation(&self.ring, a);
        let term = |(c, weight): (&Element, usize)| {
            Some(local::least_valuation(&self.ring, c)? * 3u32 + valuation(w)? * weight as u32)
        };
        self.coefficients().into_iter().zip(WEIGHTS).filter_map(term).all(|v: Rational| v > 0)
    }

    /// The p-adic point that `work` computes from some others, on the model where that loses the fewest digits.
    fn on_best_model<const N: usize>(
        &self,
        points: [&AnyPoint; N],
        work: impl FnOnce(&Cubic, Vec<Projective>) -> Result<Projective>,
    ) -> Result<AnyPoint> {
        let k = &self.ring;
        let Model { curve, change } = match self.local_model(&Place::own(k)?) {
            Err(Error::Precision { .. }) => Model::of(self),
            found => found?.0,
        };
        let moved = |point: &AnyPoint| {
            let given = self.projective(point)?;
            change.as_ref().map_or(Ok(given.clone()), |change| local::normalised(k, &change.forward(k, &given)))
        };
        let result = work(&Cubic::new(&curve), points.into_iter().map(moved).collect::<Result<_>>()?)?;
        self.local_point(&change.map_or(result.clone(), |change| change.backward(k, &result)))
    }

    /// −P.
    pub fn negative(&self, point: &AnyPoint) -> Result<AnyPoint> {
        let k = &self.ring;
        Ok(match (point, self.neg(&point.affine())) {
            (AnyPoint::Formal { .. }, Some(coordinates)) => {
                let [x, y, _] = Cubic::new(self).neg(&self.projective(point)?);
                AnyPoint::Formal { affine: coordinates, t: k.neg(&k.div(&x, &y)?) }
            }
            (_, Some(coordinates)) => AnyPoint::Affine(coordinates),
            (_, None) => point.clone(),
        })
    }

    /// P + Q.
    pub fn sum(&self, p: &AnyPoint, q: &AnyPoint) -> Result<AnyPoint> {
        match (p, q) {
            (AnyPoint::Zero, other) | (other, AnyPoint::Zero) => Ok(other.clone()),
            _ if self.ring.is_local() => self.on_best_model([p, q], |cubic, points| cubic.add(&points[0], &points[1])),
            _ => self.exact_law().and_then(|()| Ok(self.add(&p.affine(), &q.affine())?.into())),
        }
    }

    /// Fails where the affine law could take a difference that is zero to its precision for zero.
    fn exact_law(&self) -> Result<()> {
        match self.ring.is_exact() {
            true => Ok(()),
            false => Err(CurveError::InexactFunctions.into()),
        }
    }

    /// n·P.
    pub fn times(&self, n: &Integer, point: &AnyPoint) -> Result<AnyPoint> {
        if *n == 1 || *n == -1 {
            return if *n == 1 { Ok(point.clone()) } else { self.negative(point) };
        } else if self.ring.is_local() {
            return self.on_best_model([point], |cubic, points| cubic.multiple(n, &points[0]));
        } else if self.ring.is_finite() {
            return Ok(AnyPoint::of_scalars(self.finite()?.multiple(n, &point.scalars())?));
        }
        self.exact_law()?;
        let guard =
            |point: &Point<AnyRing>, doublings: u32| match point.as_ref().map(|Affine { y, .. }| self.ring.bytes(y)) {
                Some(bytes) if bytes > GROWING_BYTES => {
                    watch::reserve_value(bytes * 4f64.powi(doublings.min(400) as i32), "the multiple of the point")
                }
                _ => Ok(()),
            };
        Ok(self.multiple_with(n, &point.affine(), guard)?.into())
    }

    /// Whether the known digits of two points agree.
    pub fn are_equal(&self, p: &AnyPoint, q: &AnyPoint) -> Result<bool> {
        let k = &self.ring;
        Ok(match (p.coordinates(), q.coordinates()) {
            (Some(p), Some(q)) => k.equal(&p.x, &q.x) && k.equal(&p.y, &q.y),
            _ => local::minors(k, &self.projective(p)?, &self.projective(q)?).iter().all(|minor| k.is_zero(minor)),
        })
    }

    /// A point with a given x, if the ring has one.
    pub fn point_with_x(&self, x: &Element) -> Result<Option<AnyPoint>> {
        if self.ring.is_finite() && !self.ring.is_relative() {
            let (curve, x) = (self.finite()?, x.scalar());
            let point = if curve.points_above(x)? > 0 { curve.point_above(x)? } else { None };
            return Ok(point.map(|point| AnyPoint::Affine(point.map(|c| Element::from(c.clone())))));
        }
        let (k, Fibre { h, f }) = (&self.ring, self.fibre(x));
        Ok(factor::roots(k, &[k.neg(&f), h, k.one()])?.pop().map(|y| AnyPoint::Affine(Affine { x: x.clone(), y })))
    }

    /// A random point other than zero: over a finite field if there is one, and over a p-adic ring with an integral x.
    pub fn any_random_point(&self, rng: &mut Rng) -> Result<AnyPoint> {
        if self.ring.is_finite() && !self.ring.is_relative() {
            return Ok(AnyPoint::of_scalars(self.finite()?.random_point(rng)?));
        }
        for _ in 0..TRIES {
            match self.point_with_x(&self.ring.random(rng)?) {
                Ok(Some(point)) => return if rng.word() & 1 == 1 { self.negative(&point) } else { Ok(point) },
                Ok(None) | Err(Error::Precision { .. }) => {}
                Err(other) => return Err(other),
            }
        }
        match self.ring.is_finite() {
            true => Ok(AnyPoint::Zero),
            false => Err(CurveError::NoPointFound { tries: TRIES }.into()),
        }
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
                assert_eq!(ring.least_precision(&curve.projective(&found).unwrap()), Some(digits.into()));
            }
        }
    }
}
