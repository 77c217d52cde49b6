//! The p-adic points that reduce to zero, by their parameter t = −x/y (Silverman, IV.1 and VII.2.2, where it is z).
//!
//! Write −1/y = t³·u, so that x = 1/(t²·u). With α_i = a_i·t^i the equation of the curve becomes
//!
//! ```text
//! u = 1 + (α1 + α2)·u + (α3 + α4)·u² + α6·u³.
//! ```
//!
//! If t and all the α_i lie in the maximal ideal, this equation has one root u ≡ 1, which Newton's method finds.
//! Nothing is required of the a_i themselves, so the model need not be integral.
//!
//! In this file a value is called small if its known digits show that it lies in the maximal ideal.
//!
//! In the code, `is_zero` also holds for a p-adic value whose known digits all vanish, while `is_exact_zero` does not.

use super::group_law::CubicForm;
use super::{is_small, least_valuation, no_digit};
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::curve::point::Projective;
use crate::curve::{Affine, AnyPoint, CoefficientName, Curve};
use crate::error::Result;
use crate::runtime::watch;

/// The root u, from the curve whose coefficients are the α_i.
fn formal_unit(alpha: &Curve<AnyRing>) -> Result<Element> {
    let k = &alpha.ring;
    let polys = Polys(k.clone());
    let equation = [k.one(), formula!(k: alpha.a1 + alpha.a2 - 1), formula!(k: alpha.a3 + alpha.a4), alpha.a6.clone()];
    let derivative = polys.derivative(&equation);
    // The start is correct to one digit, and each step doubles the correct digits. One further step gives u its true
    // precision.
    let mut u = k.one();
    for _ in 0..=k.digits().ilog2() + 1 {
        watch::checkpoint()?;
        let correction = k.div(&polys.evaluate(&equation, &u), &polys.evaluate(&derivative, &u))?;
        u = k.sub(&u, &correction);
    }
    Ok(u)
}

impl Curve<AnyRing> {
    /// The p-adic point with the parameter t, or `None` unless t and all the α_i are small.
    pub fn formal_point(&self, t: &Element) -> Result<Option<AnyPoint>> {
        let k = &self.ring;
        let Some(alpha) = self.scaled_by_parameter(t) else { return Ok(None) };
        if k.is_exact_zero(t) {
            return Ok(Some(AnyPoint::Zero));
        }
        if k.is_zero(t) {
            return Ok(Some(AnyPoint::NearZero { t: t.clone() }));
        }
        let over_t = formula!(k: 1/t)?;
        let u = formal_unit(&alpha)?;
        let x = formula!(k: (over_t^2)/u)?;
        let y = formula!(k: -x*over_t);
        Ok(Some(AnyPoint::Formal { affine: Affine { x, y }, t: t.clone() }))
    }

    /// The coordinates (t : −1 : t³·u) of the point with the parameter t.
    pub fn formal_projective(&self, t: &Element) -> Result<Projective> {
        let k = &self.ring;
        let alpha = self.scaled_by_parameter(t).ok_or_else(|| no_digit(k))?;
        let u = formal_unit(&alpha)?;
        Ok(Projective { x: t.clone(), y: k.int(-1), z: formula!(k: t^3*u) })
    }

    /// The parameter of the negative of the point with the parameter t.
    pub fn formal_negative(&self, t: &Element) -> Result<Element> {
        let k = &self.ring;
        let Projective { x, y, .. } = CubicForm::new(self).neg(&self.formal_projective(t)?);
        Ok(k.neg(&formula!(k: x/y)?))
    }

    /// The curve whose coefficients are the α_i, if they and t all lie in the maximal ideal.
    pub(super) fn scaled_by_parameter(&self, t: &Element) -> Option<Self> {
        let k = &self.ring;
        let mut alpha = self.general_model();
        for name in CoefficientName::ALL {
            let a = alpha.coefficient_mut(name);
            for _ in 0..name.weight() {
                *a = k.mul(a, t);
            }
        }
        let are_small = is_small(k, t) && alpha.coefficients().into_iter().all(|a| is_small(k, a));
        are_small.then_some(alpha)
    }

    /// Whether a point with w = 1/y has small α_i. As w is about t³, that is whether each a_i³·w^i is small.
    pub(super) fn is_in_formal_group(&self, w: &Element) -> bool {
        let k = &self.ring;
        // `least_valuation` is `None` for the exact zero, whose valuation is +∞.
        let Some(of_w) = least_valuation(k, w) else { return true };
        CoefficientName::ALL.into_iter().all(|name| {
            least_valuation(k, self.coefficient(name)).is_none_or(|of_a| of_a * 3u32 + of_w.clone() * name.weight() > 0)
        })
    }
}
