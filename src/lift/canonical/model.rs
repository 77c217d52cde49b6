//! A model of the canonical lift that reduces to the curve's own equation.

use super::CanonicalPoint;
use crate::algebra::{AnyRing, Ring, Zq};
use crate::curve::Curve;
use crate::error::{CurveError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The places of a4 and a6 among the coefficients.
const A4: usize = 3;
const A6: usize = 4;

/// Refuses a supersingular curve. At j = 0 and 1728 this takes no Hasse invariant, so p may be of any size.
fn require_ordinary(curve: &Curve<Zq>) -> Result<()> {
    match curve.supersingular_by_automorphisms(curve.ring.p()) {
        Some(true) => Err(Error::Curve(CurveError::Supersingular)),
        Some(false) => Ok(()),
        None => curve.require_ordinary().map(drop),
    }
}

/// The canonical lift of an ordinary curve over a finite field K, over Zq(K, digits). For a p-adic curve it is that
/// of the reduction, over the unramified part of the curve's own ring.
///
/// All coefficients but one are lifted to [0, p). Newton's method moves that one until j is right.
pub fn canonical_lift(curve: &Curve<AnyRing>, digits: &Integer) -> Result<Curve<AnyRing>> {
    let own = curve.ring.tower().find(|ring| ring.is_unramified());
    let curve = &curve.reduction()?;
    let tracked = own.map_or_else(|| curve.ring.unramified(digits), |own| own.with_precision_cap(digits))?;
    let Some(zq) = tracked.unramified_arithmetic() else {
        return Err(Error::Internal("an unramified ring is of another kind"));
    };
    let reduced = curve.finite()?.over_zq()?;
    let field = &reduced.ring;
    let (ring, j) = (zq.clone(), reduced.j_invariant()?);
    require_ordinary(&reduced)?;
    let mut lift = curve.general_model().map(&tracked, |c| tracked.lift(c))?;
    let with = |r: &Zq, place: usize, value: &Packed| {
        Curve::new(r, std::array::from_fn(|k| if k == place { value.clone() } else { lift.coefficients()[k].to_zq(r) }))
    };
    let (place, value) = if j.is_zero() {
        (A4, ring.newton(reduced.coefficients()[A4], |r, x| Ok(with(r, A4, x).c4()), |r, _| Ok(r.int(-48)))?)
    } else if j == field.int(1728) {
        (A6, ring.newton(reduced.coefficients()[A6], |r, x| Ok(with(r, A6, x).c6()), |r, _| Ok(r.int(-864)))?)
    } else {
        let j = CanonicalPoint::new(field, reduced.small_p()?, &j, ring.precision())?.j_invariant(&ring)?;
        // The derivative of Δ in a6 is c6, and c4 does not depend on a6.
        let error = |r: &Zq, x: &Packed| {
            let lift = with(r, A6, x);
            Ok(r.sub(&r.mul(&r.cast(&j), &lift.discriminant()), &r.cube(&lift.c4())))
        };
        (A6, ring.newton(reduced.coefficients()[A6], error, |r, x| Ok(r.mul(&r.cast(&j), &with(r, A6, x).c6())))?)
    };
    *lift.coefficients_mut()[place] = tracked.element_from_zq(&ring, value);
    Ok(lift)
}
