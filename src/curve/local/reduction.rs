//! Reduction at a place: of a curve, a point or an isogeny (Silverman, VII.2 and VII.5).
//!
//! The reduction of a curve is that of a model whose equation is integral and stays non-singular. If the given model is
//! not of that kind, a minimal model decides whether the reduction is good (`minimal.rs`). The 2-adic curves
//! y² = x(x − A)(x − B) on which Mestre's arithmetic-geometric mean runs have a good model in closed form, which keeps
//! more digits than the general algorithm.
//!
//! In the code, π is a uniformiser of the place. `place.order(a)` is the exponent of π in a, or `None` if a is zero to
//! its precision. `place.shift(a, n)` is a·π^n, and `place.residue(a)` is a mod π.
//!
//! In the code, `Place::own` is the one place of a p-adic ring; `is_local` says that a ring is p-adic.

use super::minimal::Model;
use crate::algebra::{AnyRing, Element, FiniteField, Place, Poly, Ring};
use crate::curve::point::{Axis, Projective};
use crate::curve::{AnyPoint, Change, Curve, Isogeny, Legendre, Origin};
use crate::error::{CurveError, Error, Result};

/// A model with good reduction.
struct GoodModel {
    /// The change that leads to it, or none for the curve's own model.
    change: Option<Change>,
    reduced: Curve<AnyRing>,
}

impl Curve<AnyRing> {
    /// The reduction of a p-adic curve. A curve over a finite field is returned unchanged.
    pub fn reduction(&self) -> Result<Self> {
        let k = &self.ring;
        if k.is_finite() {
            Ok(self.clone())
        } else if k.is_local() {
            self.reduction_at(&Place::own(k)?)
        } else {
            Err(CurveError::NoReduction(k.brief()).into())
        }
    }

    /// The [`Curve::reduction`], as a curve over the type [`FiniteField`].
    pub fn finite_reduction(&self) -> Result<Curve<FiniteField>> {
        if self.ring.is_finite() { self.finite() } else { self.reduction()?.finite() }
    }

    /// The curve over the residue field of a place.
    pub fn reduction_at(&self, place: &Place) -> Result<Self> {
        Ok(self.good_model(place)?.reduced)
    }

    /// [`Curve::reduction_at`] as a curve over the type [`FiniteField`], for a curve over any subring of the place's
    /// field.
    pub fn finite_reduction_at(&self, place: &Place) -> Result<Curve<FiniteField>> {
        // At most places the equation itself reduces, and a loop over the primes needs no more.
        if self.ring == place.field
            && let Ok(reduced) = self.map(place.residue_field.finite()?, |c| Ok(place.residue(c)?.scalar().clone()))
            && !reduced.is_singular()
        {
            return Ok(reduced);
        }
        self.over(&place.field)?.reduction_at(place)?.finite()
    }

    /// The reduction of the curve, and the point's image on it.
    pub fn reduce_point(&self, place: &Place, point: &AnyPoint) -> Result<(Self, AnyPoint)> {
        let GoodModel { change, reduced } = self.good_model(place)?;
        let mut point = self.projective(point)?;
        if let Some(change) = change {
            point = change.forward(&self.ring, &point);
        }
        // Scale the coordinates so that they are integral, and one is a unit. A coordinate that is zero has no order,
        // and is left out of the minimum.
        let mut orders = Vec::new();
        for axis in Axis::ALL {
            orders.extend(place.order(&point[axis])?);
        }
        let least = orders.into_iter().min().unwrap_or(0);
        let image = Projective::try_from_fn(|axis| place.residue(&place.shift(&point[axis], -least)?))?;
        let k = &place.residue_field;
        let image = if k.is_zero(&image.z) { AnyPoint::Zero } else { AnyPoint::Affine(image.to_affine(k)?) };
        Ok((reduced, image))
    }

    /// Fails unless this model itself has good reduction.
    pub fn require_good_model(&self, place: &Place) -> Result<()> {
        if self.good_model(place)?.change.is_some() { Err(CurveError::BadModel.into()) } else { Ok(()) }
    }

    /// The equation mod π, if it is integral and not singular there.
    pub fn reduced_equation(&self, place: &Place) -> Result<Option<Self>> {
        match self.map(&place.residue_field, |c| place.residue(c)).and_then(Self::checked) {
            Ok(reduced) => Ok(Some(reduced)),
            Err(Error::NotIntegral | Error::Curve(CurveError::Singular)) => Ok(None),
            Err(other) => Err(other),
        }
    }

    /// A minimal model at the place, and its reduction if that is good.
    pub fn local_model(&self, place: &Place) -> Result<(Model, Option<Self>)> {
        if let Some(reduced) = self.reduced_equation(place)? {
            return Ok((Model::of(self), Some(reduced)));
        }
        let model = match self.mestre_pair().map(|pair| self.mestre_model(pair)) {
            Some(Err(Error::NotSquare)) | None => self.minimal_at(place)?,
            Some(model) => model?,
        };
        let reduced = model.curve.reduced_equation(place)?;
        Ok((model, reduced))
    }

    /// A model with good reduction at the place. Fails if there is none.
    fn good_model(&self, place: &Place) -> Result<GoodModel> {
        if let Ok(Some(reduced)) = self.reduced_equation(place) {
            return Ok(GoodModel { change: None, reduced });
        }
        // A change of model moves the order of Δ by a multiple of 12.
        if place.order(&self.discriminant())?.is_some_and(|order| order % 12 != 0) {
            return Err(CurveError::BadReduction.into());
        }
        let (model, reduced) = self.local_model(place)?;
        Ok(GoodModel { change: model.change, reduced: reduced.ok_or(CurveError::BadReduction)? })
    }

    /// A and B, if the curve is y² = x(x − A)(x − B) over an unramified 2-adic ring, with a unit A and B ≡ A mod 16
    /// (Carls, Proposition 3.2).
    pub fn mestre_pair(&self) -> Option<&Legendre<Element>> {
        let k = &self.ring;
        let pair = self.legendre.as_ref()?;
        let is_dyadic = k.unramified_arithmetic().is_some_and(|zq| *zq.p() == 2);
        // This is `None` for a value that is zero to its precision. Such an A or A − B makes the result `None` too.
        let valuation = |c: &Element| k.valuation(c, None).ok().flatten();
        (is_dyadic && valuation(&pair.a)? == 0 && valuation(&k.sub(&pair.a, &pair.b))? >= 4).then_some(pair)
    }

    /// The model with good reduction of a curve that has a [`Curve::mestre_pair`] A and B. It comes from x = 4X + m and
    /// y = 8Y + 4sX, where m = √(AB) and s² ≡ A mod 2.
    fn mestre_model(&self, Legendre { a, b }: &Legendre<Element>) -> Result<Model> {
        let k = &self.ring;
        // As B/A ≡ 1 mod 16, its roots are ±1 mod 8. `sqrt` returns the one that is 1, so 8 divides m − A and m − B.
        let root = k.sqrt(&formula!(k: b/a)?)?;
        let m = formula!(k: a*root);
        let s = k.lift(&k.residue_field()?.sqrt(&k.reduce(a)?)?)?;
        // The right side is (4X + m)(4X + 8v)(4X + 8w), and the equation is divided by 64.
        let v = formula!(k: (m - a)/8)?;
        let w = formula!(k: (m - b)/8)?;
        let a2 = formula!(k: (3*m - a - b - s^2)/4)?;
        let a4 = formula!(k: (m*v + m*w + 8*v*w)/2)?;
        let a6 = formula!(k: m*v*w);
        let curve = Curve::new(k, [s.clone(), a2, k.zero(), a4, a6]);
        Ok(Model { curve, change: Some(Change { u: k.int(2), r: m, s, t: k.zero() }) })
    }
}

impl Isogeny<AnyRing> {
    /// The isogeny between the reductions, for models that have good reduction.
    pub fn reduction(&self, place: &Place) -> Result<Self> {
        self.domain.require_good_model(place)?;
        self.codomain.require_good_model(place)?;
        let reduced = |isogeny: &Self| isogeny.map(&place.residue_field, &|c| place.residue(c));
        match &self.origin {
            Origin::Composition { first, second } if self.is_deferred() => {
                second.reduction(place)?.deferred_after(&first.reduction(place)?)
            }
            Origin::Multiplication(_) if self.is_deferred() => reduced(self),
            _ => reduced(&self.with_primitive_maps(place)?),
        }
    }

    /// The same isogeny with denominators whose coefficients are integral at a place, and not all divisible by π.
    fn with_primitive_maps(&self, place: &Place) -> Result<Self> {
        let polys = self.polys();
        let divided = |f: &Poly<AnyRing>, order: i64| polys.try_map(f, |c| place.shift(c, -order));
        let scaled = self.rewritten(|maps| {
            let of_denominator = place.least_order(&polys.0, &maps.x_denominator)?.unwrap_or(0);
            let of_kernel = place.least_order(&polys.0, &maps.kernel)?.unwrap_or(0);
            maps.x_numerator = divided(&maps.x_numerator, of_denominator)?;
            maps.x_denominator = divided(&maps.x_denominator, of_denominator)?;
            maps.y_numerator = divided(&maps.y_numerator, of_denominator + of_kernel)?;
            maps.y_offset = divided(&maps.y_offset, of_denominator + of_kernel)?;
            maps.kernel = divided(&maps.kernel, of_kernel)?;
            Ok(())
        })?;
        // The parts of a composition may pass through a model that is not good.
        Ok(if matches!(self.origin, Origin::Multiplication(_)) { scaled } else { scaled.with_origin(Origin::Maps) })
    }
}
