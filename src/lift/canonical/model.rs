//! A model of the canonical lift that reduces to the curve's own equation.
//!
//! All coefficients but one are lifted with coordinates in \[0, p). Newton's method then adjusts the remaining
//! coefficient until the model has the j-invariant of the canonical lift. A curve with j = 0 or 1728 keeps that j,
//! since its automorphisms lift. Any other j comes from `point.rs`.
//!
//! | j | Coefficient | Equation | Its derivative |
//! | --- | --- | --- | --- |
//! | 0 | a4 | c4 = 0 | −48 |
//! | 1728 | a6 | c6 = 0 | −864 |
//! | Any other | a6 | j·Δ − c4³ = 0 | j·c6 |
//!
//! Each derivative is a unit. In the last row that is because j = c4³/Δ and j − 1728 = c6²/Δ are units. The numbers 48
//! and 864 are not units for p ≤ 3, but there j = 0 = 1728 is supersingular, and is refused.
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits.

use super::point::{CanonicalModularPoint, NormPreparation};
use crate::algebra::{AnyRing, Ring, Zq};
use crate::curve::{CoefficientName, Curve};
use crate::error::{CurveError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The canonical lift of an ordinary curve over a finite field K, over Zq(K, digits). For a p-adic curve it is the
/// canonical lift of the reduction, over the unramified part of the curve's ring.
pub fn canonical_lift(curve: &Curve<AnyRing>, digits: &Integer) -> Result<Curve<AnyRing>> {
    let reduction = curve.reduction()?;
    // `tower` lists the curve's ring, the ring that it extends, and so on. So this finds the largest unramified one.
    let ring = match curve.ring.tower().find(|ring| ring.is_unramified()) {
        Some(unramified) => unramified.with_precision_cap(digits)?,
        None => reduction.ring.unramified(digits)?,
    };
    let zq = ring.unramified_arithmetic().ok_or(Error::Internal("an unramified ring is of another kind"))?;
    let reduced = reduction.finite()?.over_zq()?;
    let field = &reduced.ring;
    let j = reduced.j_invariant()?;
    require_ordinary(&reduced)?;
    let mut lift = reduction.general_model().map(&ring, |c| ring.lift(c))?;

    let unknown = if j.is_zero() { CoefficientName::A4 } else { CoefficientName::A6 };
    let start = reduced.coefficient(unknown);
    let model = |k: &Zq, value: &Packed| -> Result<Curve<Zq>> {
        let mut model = lift.map(k, |c| Ok(c.to_zq(k)))?;
        *model.coefficient_mut(unknown) = value.clone();
        Ok(model)
    };
    let value = if j.is_zero() {
        let c4 = |k: &Zq, a4: &Packed| Ok(model(k, a4)?.c4());
        let derivative = |k: &Zq, _: &Packed| Ok(k.int(-48));
        zq.newton(start, c4, derivative)?
    } else if j == field.int(1728) {
        let c6 = |k: &Zq, a6: &Packed| Ok(model(k, a6)?.c6());
        let derivative = |k: &Zq, _: &Packed| Ok(k.int(-864));
        zq.newton(start, c6, derivative)?
    } else {
        let p = reduced.small_p()?;
        let j = CanonicalModularPoint::new(field, p, &j, zq.precision(), NormPreparation::Nothing)?.j_invariant(zq)?;
        let equation = |k: &Zq, a6: &Packed| {
            let model = model(k, a6)?;
            Ok(formula!(k: k.cast(&j)*model.discriminant() - model.c4()^3))
        };
        let derivative = |k: &Zq, a6: &Packed| Ok(k.mul(&k.cast(&j), &model(k, a6)?.c6()));
        zq.newton(start, equation, derivative)?
    };
    *lift.coefficient_mut(unknown) = ring.element_from_zq(zq, value);
    Ok(lift)
}

/// Refuses a supersingular curve. At j = 0 and 1728 the test needs no Hasse invariant, so there p may be of any size.
fn require_ordinary(curve: &Curve<Zq>) -> Result<()> {
    match curve.supersingular_by_automorphisms(curve.ring.p()) {
        Some(true) => Err(Error::Curve(CurveError::Supersingular)),
        Some(false) => Ok(()),
        None => curve.require_ordinary(),
    }
}
