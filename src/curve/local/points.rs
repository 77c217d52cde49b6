//! Sums and multiples of p-adic points, on any model of a curve.
//!
//! The law of `group_law.rs` keeps all digits only on a model with good reduction. So the points move to a minimal
//! model (`reduction.rs`), and the result moves back. A result that reduces to zero is kept by its parameter t = −x/y
//! (`formal_group.rs`).
//!
//! In the code, `Place::own` is the one place of a p-adic ring; `is_zero` also holds for a p-adic value whose known
//! digits all vanish, while `is_exact_zero` does not.

use super::group_law::CubicForm;
use super::minimal::Model;
use super::{is_small, no_digit};
use crate::algebra::{AnyRing, Place, Ring};
use crate::curve::point::Projective;
use crate::curve::{AnyPoint, Curve};
use crate::error::{Error, Result};
use rug::Integer;

impl Curve<AnyRing> {
    /// P + Q over a p-adic ring.
    pub fn local_sum(&self, p: &AnyPoint, q: &AnyPoint) -> Result<AnyPoint> {
        let model = self.best_model()?;
        let p = self.point_on(&model, p)?;
        let q = self.point_on(&model, q)?;
        let sum = CubicForm::new(&model.curve).add(&p, &q)?;
        self.point_from(&model, &sum)
    }

    /// n·P over a p-adic ring.
    pub fn local_multiple(&self, n: &Integer, point: &AnyPoint) -> Result<AnyPoint> {
        let model = self.best_model()?;
        let point = self.point_on(&model, point)?;
        let multiple = CubicForm::new(&model.curve).multiple(n, &point)?;
        self.point_from(&model, &multiple)
    }

    /// The p-adic point with any projective coordinates.
    pub fn local_point(&self, coordinates: &Projective) -> Result<AnyPoint> {
        let k = &self.ring;
        let point = coordinates.normalised(k)?;
        let Projective { x, y, z } = &point;
        if k.is_exact_zero(z) {
            return Ok(AnyPoint::Zero);
        }
        // The point reduces to zero if z lies in the maximal ideal. On a model that is not integral, its parameter must
        // also be small enough for the series of the formal group.
        if !k.is_zero(y) && is_small(k, z) && self.is_in_formal_group(&formula!(k: z/y)?) {
            let t = k.neg(&formula!(k: x/y)?);
            if let Some(formal) = self.formal_point(&t)? {
                return Ok(formal);
            }
        }
        if k.is_zero(z) {
            return Err(no_digit(k));
        }
        Ok(AnyPoint::Affine(point.to_affine(k)?))
    }

    /// A minimal model, or the given model if the digits do not suffice to find a minimal one.
    fn best_model(&self) -> Result<Model> {
        match self.local_model(&Place::own(&self.ring)?) {
            Ok((model, _)) => Ok(model),
            Err(Error::Precision { .. }) => Ok(Model::of(self)),
            Err(other) => Err(other),
        }
    }

    /// The normalised coordinates of a point on another model of this curve.
    fn point_on(&self, model: &Model, point: &AnyPoint) -> Result<Projective> {
        let given = self.projective(point)?;
        match &model.change {
            Some(change) => change.forward(&self.ring, &given).normalised(&self.ring),
            None => Ok(given),
        }
    }

    /// The inverse of [`Curve::point_on`].
    fn point_from(&self, model: &Model, point: &Projective) -> Result<AnyPoint> {
        match &model.change {
            Some(change) => self.local_point(&change.backward(&self.ring, point)),
            None => self.local_point(point),
        }
    }
}
