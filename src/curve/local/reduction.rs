//! The reduction of a curve, which is that of a model with good reduction.

use super::minimal::Model;
use crate::algebra::{AnyRing, Element, FiniteField, Place, Ring};
use crate::curve::Affine;
use crate::curve::Legendre;
use crate::curve::isogeny::Origin;
use crate::curve::model::change::Change;
use crate::curve::{AnyPoint, Curve, Isogeny};
use crate::error::{CurveError, Error, Result};

impl Curve<AnyRing> {
    /// A and B, if the curve is y² = x(x − A)(x − B) over an unramified 2-adic ring, with a unit A and B ≡ A mod 16.
    /// This is the form of Proposition 3.2.
    pub fn mestre_pair(&self) -> Option<&Legendre<Element>> {
        let (ring, pair @ Legendre { a, b }) = (&self.ring, self.legendre.as_ref()?);
        let is_dyadic = ring.unramified_arithmetic().is_some_and(|zq| *zq.p() == 2);
        let valuation = |c: &Element| ring.valuation(c, None).ok().flatten();
        (is_dyadic && valuation(a)? == 0 && valuation(&ring.sub(a, b))? >= 4).then_some(pair)
    }

    /// The integral model of Mestre's curve, by x = 4X + ab and y = 8Y + 4sX, where s² ≡ A mod 2.
    fn mestre_model(&self, Legendre { a, b }: &Legendre<Element>) -> Result<Model> {
        let r = &self.ring;
        let (ab, s) = (&r.mul(a, &r.sqrt(&r.div(b, a)?)?), r.lift(&r.residue_field()?.sqrt(&r.reduce(a)?)?)?);
        let over = |c: &Element, n: i32| r.unscale(c, &n.into());
        let (u, w) = (&over(&r.sub(ab, a), 8)?, &over(&r.sub(ab, b), 8)?);
        let a2 = over(&r.formula(&[(3, &[ab]), (-1, &[a]), (-1, &[b]), (-1, &[&s, &s])]), 4)?;
        let a4 = over(&r.formula(&[(1, &[ab, u]), (1, &[ab, w]), (8, &[u, w])]), 2)?;
        let curve = Curve::new(r, [s.clone(), a2, r.zero(), a4, r.formula(&[(1, &[ab, u, w])])]);
        Ok(Model { curve, change: Some(Change { u: r.int(2), r: ab.clone(), s, t: r.zero() }) })
    }

    /// The equation mod π, if it is integral and not singular there.
    pub fn reduced_equation(&self, place: &Place) -> Result<Option<Self>> {
        match self.map(&place.residue_field, |c| place.residue(c)).and_then(Self::checked) {
            Err(Error::NotIntegral | Error::Curve(CurveError::Singular)) => Ok(None),
            reduced => reduced.map(Some),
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

    /// A model with good reduction, and that reduction.
    fn good_model(&self, place: &Place) -> Result<(Model, Self)> {
        if let Some(reduced) = self.reduced_equation(place).ok().flatten() {
            return Ok((Model::of(self), reduced));
        }
        // A change of model moves the order of Δ by a multiple of 12.

        if place.order(&self.discriminant())?.is_some_and(|order| order % 12 != 0) {
            return Err(CurveError::BadReduction.into());
        }
        let (model, reduced) = self.local_model(place)?;
        Ok((model, reduced.ok_or(Error::Curve(CurveError::BadReduction))?))
    }

    /// The curve over the residue field of a place.
    pub fn reduction_at(&self, place: &Place) -> Result<Self> {
        Ok(self.good_model(place)?.1)
    }

    /// [`Curve::reduction_at`] over the type of the residue field, for a curve over any subring of the place's field.
    pub fn finite_reduction_at(&self, place: &Place) -> Result<Curve<FiniteField>> {
        if self.ring == place.field
            && let Ok(reduced) = self.map(place.residue_field.finite()?, |c| Ok(place.residue(c)?.scalar().clone()))
            && !reduced.is_singular()
        {
            return Ok(reduced);
        }
        self.over(&place.field)?.reduction_at(place)?.finite()
    }

    /// Fails unless this model itself has good reduction.
    pub fn require_good_model(&self, place: &Place) -> Result<()> {
        self.good_model(place)?.0.change.map_or(Ok(()), |_| Err(CurveError::BadModel.into()))
    }

    /// The reduction of a p-adic curve. A curve over a finite field is its own.
    pub fn reduction(&self) -> Result<Self> {
        let ring = &self.ring;
        if ring.is_finite() {
            return Ok(self.clone());
        } else if !ring.is_local() {
            return Err(CurveError::NoReduction(ring.brief()).into());
        }
        self.reduction_at(&Place::own(ring)?)
    }

    /// The [`Curve::reduction`] over the type of its field.
    pub fn finite_reduction(&self) -> Result<Curve<FiniteField>> {
        if self.ring.is_finite() { self.finite() } else { self.reduction()?.finite() }
    }

    /// The reduction of the curve, and the point's image on it.
    pub fn reduce_point(&self, place: &Place, point: &AnyPoint) -> Result<(Self, AnyPoint)> {
        let (model, reduced) = self.good_model(place)?;
        let given = self.projective(point)?;
        let coordinates = model.change.map_or(given.clone(), |change| change.forward(&self.ring, &given));
        let orders = coordinates.iter().map(|c| place.order(c)).collect::<Result<Vec<_>>>()?;
        let least = orders.into_iter().flatten().min().unwrap_or(0);
        let [x, y, z] = coordinates.map(|c| place.residue(&place.shift(&c, -least)?));
        let (k, x, y, z) = (&place.residue_field, x?, y?, z?);
        let image = if k.is_zero(&z) {
            AnyPoint::Zero
        } else {
            AnyPoint::Affine(Affine { x: k.div(&x, &z)?, y: k.div(&y, &z)? })
        };
        Ok((reduced, image))
    }
}

impl Isogeny<AnyRing> {
    /// The isogeny between the reductions, for models that have good reduction.
    pub fn reduction(&self, place: &Place) -> Result<Self> {
        self.domain.require_good_model(place)?;
        self.codomain.require_good_model(place)?;
        let reduced = |isogeny: &Self| isogeny.map(&place.residue_field, &|c| place.residue(c));
        match &self.origin {
            Origin::Composition(parts) if self.is_deferred() => {
                parts[0].reduction(place)?.deferred_after(&parts[1].reduction(place)?)
            }
            Origin::Multiplication(_) if self.is_deferred() => reduced(self),
            _ => reduced(&self.with_primitive_maps(place)?),
        }
    }
}
