//! Minimal models, by the steps of Tate's algorithm that lead to a smaller discriminant
//! (Silverman, *Advanced topics in the arithmetic of elliptic curves*, IV.9).

use crate::algebra::integer::{self};
use crate::algebra::{AnyRing, Element, Place, Ring};
use crate::curve::Curve;
use crate::curve::model::change::{Change, WEIGHTS};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// A model of a curve, and the change that leads to it.
#[derive(Clone)]
pub struct Model {
    pub curve: Curve<AnyRing>,
    /// None if the curve is its own model.
    pub change: Option<Change>,
}

impl Model {
    pub fn of(curve: &Curve<AnyRing>) -> Self {
        Self { curve: curve.clone(), change: None }
    }

    fn then(&self, curve: Curve<AnyRing>, next: Change) -> Self {
        let change = self.change.as_ref().map_or(next.clone(), |first| first.then(&curve.ring, &next));
        Self { curve, change: Some(change) }
    }

    fn translated(&self, rst: [Element; 3]) -> Self {
        self.then(self.curve.translated(&rst), Change::translation(&self.curve.ring, rst))
    }

    /// The model for u = π^k.
    fn scaled(&self, place: &Place, k: i64) -> Result<Self> {
        let field = &place.field;
        let mut curve = Curve::new(field, self.curve.coefficients().map(Clone::clone));
        for (c, weight) in curve.coefficients_mut().into_iter().zip(WEIGHTS) {
            *c = place.shift(c, -k * weight as i64)?;
        }
        Ok(self.then(curve, Change::scaling(field, place.shift(&field.one(), k)?)))
    }

    /// The model with integral coefficients that the least scaling gives.
    fn integral(self, place: &Place) -> Result<Self> {
        let mut least = 0;
        for (c, weight) in self.curve.coefficients().into_iter().zip(WEIGHTS) {
            least = least.min(place.order(c)?.unwrap_or(0).div_euclid(weight as i64));
        }
        if least < 0 { self.scaled(place, least) } else { Ok(self) }
    }

    /// An integral model whose discriminant is smaller by π^12. If there is none, some step meets a value that is
    /// not integral.
    fn smaller(&self, place: &Place) -> Result<Self> {
        let (k, zero) = (&place.field, place.field.zero());
        let with_x = |model: &Self, r| model.translated([r, zero.clone(), zero.clone()]);
        let with_y = |model: &Self, level: i64| -> Result<Self> {
            let [_, _, a3, _, a6] = model.curve.coefficients();
            let t = only_root(place, 2, [a3, &k.neg(a6)], level)?;
            Ok(model.translated([zero.clone(), zero.clone(), t]))
        };
        let cusp = if place.p() == 2 {
            only_root(place, 2, [&zero, &self.curve.a4], 0)?
        } else {
            let cubic = self.curve.cubic()?;
            only_root(place, 3, [&cubic[2], &cubic[0]], 0)?
        };
        let model = with_y(&with_x(self, cusp), 0)?;
        let tangent = only_root(place, 2, [&model.curve.a1, &k.neg(&model.curve.a2)], 0)?;
        let model = with_y(&model.translated([zero.clone(), tangent, zero.clone()]), 1)?;
        let r = only_root(place, 3, [&model.curve.a2, &model.curve.a6], 1)?;
        let model = with_y(&with_x(&model, r), 2)?.scaled(place, 1)?;
        model.curve.coefficients().into_iter().try_for_each(|c| place.residue(c).map(drop))?;
        Ok(model)
    }
}

/// The root mod π^(level + 1) of T^d + first·T^(d−1) + … + last, if all its roots are π^level times one class.
fn only_root(place: &Place, d: i64, [first, last]: [&Element; 2], level: i64) -> Result<Element> {
    let k = &place.residue_field;
    let class = match place.p() == d {
        true => k.frobenius(&place.residue(&place.shift(last, -level * d)?)?, -1)?,
        false => k.unscale(&place.residue(&place.shift(first, -level)?)?, &d.into())?,
    };
    place.shift(&place.lift(&k.neg(&class))?, level)
}

impl Curve<AnyRing> {
    /// A model that is minimal at a place. A curve that is minimal there is its own.
    pub fn minimal_at(&self, place: &Place) -> Result<Model> {
        let mut model = Model::of(self).integral(place)?;
        while place.order(&model.curve.discriminant())?.is_none_or(|order| order >= 12) {
            watch::checkpoint()?;
            match model.smaller(place) {
                Ok(smaller) => model = smaller,
                Err(Error::NotIntegral) => break,
                Err(Error::Precision { .. }) => {
                    let needed = self.ring.precision_cap().unwrap_or(0) + 1;
                    return Err(Error::precision("the minimal model has a coefficient with no known digit", needed));
                }
                Err(other) => return Err(other),
            }
        }
        Ok(model)
    }

    /// The model over QQ that is minimal at every prime, with a1 and a3 in {0, 1} and a2 in {−1, 0, 1}.
    pub fn global_minimal_model(&self) -> Result<Model> {
        let k = &self.ring;
        let rational = |c: &Element| k.lift_to_rational(c);
        let denominator = self.coefficients().into_iter().fold(Integer::from(1), |lcm, c| lcm.lcm(rational(c).denom()));
        let change = Change::scaling(k, k.inv(&k.integer(&denominator))?);
        let mut model = Model::of(self).then(self.changed(&change)?, change);
        // Where the model is not minimal, p^4 divides c4 and p^6 divides c6.
        let common = rational(&model.curve.c4()).numer().clone().gcd(rational(&model.curve.c6()).numer());
        for (p, _) in integer::factor(&common, integer::DEFAULT_EFFORT)?.into_iter().filter(|factor| factor.1 >= 4) {
            let local = model.curve.minimal_at(&Place::above(k, &p)?[0])?;
            model = local.change.map_or(model.clone(), |change| model.then(local.curve, change));
        }
        // Each of s, r and t in turn moves one coefficient by a multiple of 2 or 3.
        for (coefficient, parameter, step, low) in [(0, 1, 2, 0), (1, 0, 3, -1), (2, 2, 2, 0)] {
            let excess = ((rational(model.curve.coefficients()[coefficient]) - Integer::from(low))
                / Integer::from(step))
            .floor();
            let mut rst = [k.zero(), k.zero(), k.zero()];
            rst[parameter] = Element::Rational(-excess);
            model = model.translated(rst);
        }
        Ok(model)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_model_of_11a1_leads_back_to_cremonas() {
        let k = AnyRing::rationals();
        let minimal = Curve::short(k, k.int(-13392), k.int(-1080432)).global_minimal_model().unwrap();
        assert!(minimal.curve.equals(&Curve::new(k, [0, -1, 1, -10, -20].map(|c| k.int(c)))));
    }
}
