//! The relation Φ(x, y) = 0 between a curve and its image under the lift of Frobenius, in whichever form costs less.
//!
//! Here x and y are the values of a modular function at the curve and at its image. One form is written out, in
//! `equation.rs`. The other, for p ≥ 5, is Φ = φ(x) − y, where φ takes the j of a curve to the j of its image. The
//! function φ is evaluated by computing the lift of Frobenius (Carls, Algorithm 5.2) of a curve with j = x.
//!
//! The lift also gives φ′. As a function of the period, j has the derivative j·c6/c4 up to a constant. The image has p
//! times the period, and the multiplier c relates the differentials of the two models. So
//!
//! ```text
//! φ′ = (c²/p) · (j·c6/c4 of the image)/(j·c6/c4 of the curve).
//! ```
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits;
//! `shift_down(a, i)` is a/p^i.

use super::Linearisation;
use super::equation::{LiftEquation, has_genus_zero};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;
use crate::lift::precision::at_precision;
use crate::lift::step::{FrobeniusImage, frobenius_image};
use std::sync::Arc;

/// A way to evaluate Φ.
pub enum FrobeniusRelation {
    /// Rational functions, which are kept from one curve to the next.
    Equation(Arc<LiftEquation>),
    /// φ(x) − y.
    Lift,
}

/// Whether the function of `deligne.rs` costs more than the lift itself. Both costs are linear in p. The cost of the
/// function grows faster with the digits, and that of the lift grows faster with the degree of the field. The rule is
/// fitted to measured times. The part `counts` of the benchmark lies on one side of it, and the canonical lifts of the
/// part `lifts` on the other.
fn is_lift_faster(field: &Zq, digits: u32) -> bool {
    f64::from(digits) > 140.0 * (field.degree() as f64).powf(0.85)
}

impl FrobeniusRelation {
    /// The cheaper form of Φ for this field of characteristic p, to `digits` digits.
    pub fn new(field: &Zq, p: usize, digits: u32) -> Result<Self> {
        if !has_genus_zero(p) && is_lift_faster(field, digits) {
            return Ok(Self::Lift);
        }
        Ok(Self::Equation(LiftEquation::shared(field, p, digits)?))
    }

    /// The value mod p of the y of the canonical lift, for a curve with the invariant j.
    pub fn start(&self, field: &Zq, j: &Packed) -> Result<Packed> {
        match self {
            Self::Equation(equation) => equation.start(field, j),
            Self::Lift => Ok(j.clone()),
        }
    }

    /// Φ in the ring `high`, and its derivatives in the ring `low`. If the two rings have the same precision, Φ may be
    /// returned as zero without being computed, so (x, y) must then be a solution.
    pub(super) fn linearise(&self, low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Result<Linearisation> {
        match self {
            Self::Equation(equation) => equation.linearise(low, high, x, y),
            Self::Lift => linearise_by_lift(low, high, x, y),
        }
    }

    /// The j-invariant of a solution.
    pub fn j_invariant(&self, ring: &Zq, y: &Packed) -> Result<Packed> {
        match self {
            Self::Equation(equation) => equation.j_invariant(ring, y),
            Self::Lift => Ok(y.clone()),
        }
    }
}

/// Φ = φ(x) − y in the ring `high`, and its derivatives φ′(x) and −1 in the ring `low`.
fn linearise_by_lift(low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Result<Linearisation> {
    // The curve with a4 = 3k and a6 = 2k has j = 1728·k/(k + 1). As x ≢ 0, 1728 mod p, both k and k + 1 are units, and
    // the curve has good reduction.
    let k = formula!(high: x/(1728 - x))?;
    let curve = Curve::short(high, high.times(3, &k), high.times(2, &k));
    let FrobeniusImage { curve: image, multiplier } = frobenius_image(&curve, high.precision())?;
    let image_j = at_precision(&image, high.precision())?.j_invariant()?;

    let c = low.cast(&multiplier);
    let c_over_p = low.shift_down(&multiplier, 1);
    let ratio = low.div(&derivative_of_j(low, &image)?, &derivative_of_j(low, &curve)?)?;
    Ok(Linearisation { phi: high.sub(&image_j, y), phi_x: formula!(low: c*c_over_p*ratio), phi_y: low.int(-1) })
}

/// j·c6/c4 = c4²·c6/Δ.
fn derivative_of_j(ring: &Zq, curve: &Curve<Zq>) -> Result<Packed> {
    let curve = at_precision(curve, ring.precision())?;
    formula!(ring: (curve.c4()^2*curve.c6())/(curve.discriminant()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Rng;

    /// The rational function has more than p² coefficients here.
    #[test]
    fn the_rational_function_and_the_lift_give_one_image() {
        for (p, digits) in [(11, 140), (17, 205)] {
            let ring = Zq::prime(p.into(), digits);
            let low = ring.at(1);
            let equation = LiftEquation::shared(&ring, p, digits).unwrap();
            let x = ring.add(&ring.int(3), &ring.shift_up(&ring.random(&mut Rng::new(1)), 1));
            let image = linearise_by_lift(&low, &ring, &x, &ring.zero()).unwrap().phi;
            assert!(equation.linearise(&low, &ring, &x, &image).unwrap().phi.is_zero(), "p = {p}");
        }
    }
}
