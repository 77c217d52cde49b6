//! Minimal models (Silverman, VII.1 and VIII.8), by the steps of Tate's algorithm that lead to a smaller discriminant
//! (Silverman 1994, IV.9).
//!
//! At a place with the uniformiser π, an integral model is minimal unless some translation makes π^i divide each a_i.
//! Tate's algorithm finds that translation a digit at a time, as the multiple root of a quadratic or a cubic. The steps
//! that end in a Kodaira symbol are left out: where one of them would apply, the model is minimal, and a later step
//! notices that by meeting a value that is not integral.
//!
//! In the code, `place.order(a)` is the exponent of π in a, or `None` if a is zero to its precision.
//! `place.shift(a, n)` is a·π^n, and `place.residue(a)` is a mod π, which fails unless a is integral.
//!
//! In the code, `unscale(a, n)` is a divided by the integer n.

use crate::algebra::{AnyRing, Element, Place, Ring, integer};
use crate::curve::model::Translation;
use crate::curve::{Change, CoefficientName, Curve};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// A scaling by u divides Δ by u^12. So an integral model is minimal if the order of Δ is less than this.
const WEIGHT_OF_DISCRIMINANT: i64 = 12;

/// A model of a curve, and the change that leads to it.
#[derive(Clone)]
pub struct Model {
    pub curve: Curve<AnyRing>,
    /// `None` if no change was needed.
    pub change: Option<Change>,
}

impl Model {
    /// The curve as its own model.
    pub fn of(curve: &Curve<AnyRing>) -> Self {
        Self { curve: curve.clone(), change: None }
    }

    /// The model `curve`, to which `next` leads from this one.
    fn then(&self, curve: Curve<AnyRing>, next: Change) -> Self {
        let change = match &self.change {
            Some(first) => first.then(&curve.ring, &next),
            None => next,
        };
        Self { curve, change: Some(change) }
    }

    fn translated(&self, translation: Translation) -> Self {
        let curve = self.curve.translated(&translation);
        self.then(curve, translation.scaled(self.curve.ring.one()))
    }

    /// The model after the scaling by u = π^n, which divides a_i by π^(n·i).
    fn scaled(&self, place: &Place, n: i64) -> Result<Self> {
        let k = &place.field;
        let mut curve = Curve::new(k, self.curve.coefficients().map(Clone::clone));
        for name in CoefficientName::ALL {
            let a = curve.coefficient_mut(name);
            *a = place.shift(a, -n * name.weight() as i64)?;
        }
        Ok(self.then(curve, Change::scaling(k, place.shift(&k.one(), n)?)))
    }

    /// The model with integral coefficients that the least scaling gives.
    fn integral(self, place: &Place) -> Result<Self> {
        let mut least = 0;
        for name in CoefficientName::ALL {
            // A coefficient that is zero needs no scaling, like one of order 0.
            let order = place.order(self.curve.coefficient(name))?.unwrap_or(0);
            least = least.min(order.div_euclid(name.weight() as i64));
        }
        if least < 0 { self.scaled(place, least) } else { Ok(self) }
    }

    /// An integral model whose discriminant is smaller by π^12, or else [`Error::NotIntegral`].
    fn smaller(&self, place: &Place) -> Result<Self> {
        let k = &place.field;
        // Move the singular point of the reduction to (0, 0), so that π divides a3, a4 and a6. If the model is not
        // minimal, that point is a cusp. So its x is the triple root of the cubic, or for p = 2, where π then divides
        // a1, the root of x² + a4.
        let r = if place.p() == 2 {
            multiple_root(place, 2, &k.zero(), &self.curve.a4, 0)?
        } else {
            let cubic = self.curve.cubic()?;
            multiple_root(place, 3, &cubic[2], &cubic[0], 0)?
        };
        let model = self.translated(Translation::by_r(k, r)).centred_in_y(place, 0)?;

        // Move the tangent at that point, whose slope is the double root of T² + a1·T − a2, to y = 0. Then π divides a1
        // and a2, π² divides a3 and a4, and π³ divides a6.
        let s = multiple_root(place, 2, &model.curve.a1, &k.neg(&model.curve.a2), 0)?;
        let model = model.translated(Translation::by_s(k, s)).centred_in_y(place, 1)?;

        // Move the triple root of T³ + a2·T² + a4·T + a6 to 0. Then π^i divides each a_i.
        let r = multiple_root(place, 3, &model.curve.a2, &model.curve.a6, 1)?;
        let model = model.translated(Translation::by_r(k, r)).centred_in_y(place, 2)?;

        let model = model.scaled(place, 1)?;
        // This fails with `NotIntegral` unless the scaled model is integral.
        for a in model.curve.coefficients() {
            place.residue(a)?;
        }
        Ok(model)
    }

    /// The model on which the double root of T² + a3·T − a6, a multiple of π^level, has moved to 0.
    fn centred_in_y(&self, place: &Place, level: i64) -> Result<Self> {
        let k = &place.field;
        let t = multiple_root(place, 2, &self.curve.a3, &k.neg(&self.curve.a6), level)?;
        Ok(self.translated(Translation::by_t(k, t)))
    }
}

/// The root mod π^(level + 1) of T^d + first·T^(d−1) + … + last, if all its roots are divisible by π^level and
/// congruent modulo π^(level + 1).
///
/// To that precision the polynomial is (T − root)^d. So the root is −first/d, or where d = p, minus the p-th root of
/// `last`.
fn multiple_root(place: &Place, d: i64, first: &Element, last: &Element, level: i64) -> Result<Element> {
    let k = &place.residue_field;
    let minus_root = if place.p() == d {
        k.frobenius(&place.residue(&place.shift(last, -level * d)?)?, -1)?
    } else {
        k.unscale(&place.residue(&place.shift(first, -level)?)?, &d.into())?
    };
    place.shift(&place.lift(&k.neg(&minus_root))?, level)
}

impl Curve<AnyRing> {
    /// A model that is minimal at a place. A curve that is minimal there already is returned unchanged.
    pub fn minimal_at(&self, place: &Place) -> Result<Model> {
        let mut model = Model::of(self).integral(place)?;
        while place.order(&model.curve.discriminant())?.is_none_or(|order| order >= WEIGHT_OF_DISCRIMINANT) {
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
        let mut denominator = Integer::from(1);
        for a in self.coefficients() {
            denominator.lcm_mut(rational(a).denom());
        }
        let change = Change::scaling(k, k.inv(&k.integer(&denominator))?);
        let mut model = Model::of(self).then(self.changed(&change)?, change);

        // The model is integral now, so c4 and c6 are integers. Where it is not minimal, p^4 divides c4 and p^6 divides
        // c6.
        let common = rational(&model.curve.c4()).numer().clone().gcd(rational(&model.curve.c6()).numer());
        for (p, exponent) in integer::factor(&common, integer::DEFAULT_EFFORT)? {
            if exponent >= 4
                && let Model { curve, change: Some(change) } = model.curve.minimal_at(&Place::above(k, &p)?[0])?
            {
                model = model.then(curve, change);
            }
        }

        // In turn s adds 2s to a1, r adds 3r to a2, and t adds 2t to a3. The closure gives the integer n with
        // least ≤ a + step·n < least + step.
        let steps_into_range =
            |a: &Element, step: i32, least: i32| Element::Rational(-((rational(a) - least) / step).floor());
        let model = model.translated(Translation::by_s(k, steps_into_range(&model.curve.a1, 2, 0)));
        let model = model.translated(Translation::by_r(k, steps_into_range(&model.curve.a2, 3, -1)));
        Ok(model.translated(Translation::by_t(k, steps_into_range(&model.curve.a3, 2, 0))))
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
