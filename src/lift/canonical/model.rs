//! A model of the canonical lift that reduces to the curve's own equation.
//!
//! All coefficients but one are lifted to digits in [0, p), and Newton's method moves that one until the j-invariant is
//! right. A curve with j = 0 or 1728 keeps that j, since its automorphisms lift. Any other j comes from `point.rs`.
//!
//! | j | Coefficient | Equation | Its derivative |
//! | --- | --- | --- | --- |
//! | 0 | a4 | c4 = 0 | −48 |
//! | 1728 | a6 | c6 = 0 | −864 |
//! | Any other | a6 | j·Δ − c4³ = 0 | j·c6 |
//!
//! Each derivative is a unit: for p ≤ 3, the first two j are supersingular.

use super::point::{CanonicalPoint, NormPreparation};
use crate::algebra::{AnyRing, Ring, Zq};
use crate::curve::{CoefficientName, Curve};
use crate::error::{CurveError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The canonical lift of an ordinary curve over a finite field K, over Zq(K, digits). For a p-adic curve it is that
/// of the reduction, over the unramified part of the curve's own ring.
pub fn canonical_lift(curve: &Curve<AnyRing>, digits: &Integer) -> Result<Curve<AnyRing>> {
    let reduction = curve.reduction()?;
    let ring = match curve.ring.tower().find(|ring| ring.is_unramified()) {
        Some(own) => own.with_precision_cap(digits)?,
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
        zq.newton(start, |k, a4| Ok(model(k, a4)?.c4()), |k, _| Ok(k.int(-48)))?
    } else if j == field.int(1728) {
        zq.newton(start, |k, a6| Ok(model(k, a6)?.c6()), |k, _| Ok(k.int(-864)))?
    } else {
        let p = reduced.small_p()?;
        let j = CanonicalPoint::new(field, p, &j, zq.precision(), NormPreparation::Nothing)?.j_invariant(zq)?;
        let equation = |k: &Zq, a6: &Packed| {
            let model = model(k, a6)?;
            Ok(formula!(k: k.cast(&j)*model.discriminant() - model.c4()^3))
        };
        zq.newton(start, equation, |k, a6| Ok(k.mul(&k.cast(&j), &model(k, a6)?.c6())))?
    };
    *lift.coefficient_mut(unknown) = ring.element_from_zq(zq, value);
    Ok(lift)
}

/// Refuses a supersingular curve. At j = 0 and 1728 this takes no Hasse invariant, so p may be of any size.
fn require_ordinary(curve: &Curve<Zq>) -> Result<()> {
    match curve.supersingular_by_automorphisms(curve.ring.p()) {
        Some(true) => Err(Error::Curve(CurveError::Supersingular)),
        Some(false) => Ok(()),
        None => curve.require_ordinary().map(drop),
    }
}
