//! The hypotheses of Carls's Theorem 3.1, on lifting Frobenius, over a number field: at some prime above p the model
//! has good reduction, and the kernel lies in the kernel of reduction.
//!
//! A subgroup of order p reduces either to zero or injectively, and a point Q reduces to zero exactly if x(Q) has a
//! negative valuation. So the leading coefficient c = ∏ −1/x(Q) of the kernel polynomial decides: the isogeny reduces
//! to Frobenius exactly where c has a positive valuation.

use crate::algebra::{AnyRing, Element, Place};
use crate::curve::Curve;
use crate::error::{CurveError, Error, LiftError, Result};
use rug::Integer;

/// The prime at which a curve over a number field is reduced.
#[derive(Clone, Copy)]
pub enum PrimeOfReduction<'a> {
    /// Any prime above a rational one.
    Above(&'a Integer),
    Place(&'a Place),
}

impl PrimeOfReduction<'_> {
    /// The rational prime.
    pub(super) fn p(self) -> Integer {
        match self {
            Self::Above(p) => p.clone(),
            Self::Place(place) => place.p(),
        }
    }

    /// Fails unless the hypotheses hold here, for a kernel polynomial with the leading coefficient c.
    pub(super) fn require_frobenius(self, curve: &Curve<AnyRing>, c: &Element) -> Result<()> {
        match self {
            Self::Place(place) => require_at_one_of(std::slice::from_ref(place), curve, c),
            // If the model is good at every prime above p, the valuations of c decide, and the prime ideals are not
            // needed.
            Self::Above(p) if is_good_above(curve, p)? => {
                let vanishes_somewhere = curve.ring.conjugate_valuations(c, p)?.iter().any(|v| *v > 0);
                if vanishes_somewhere { Ok(()) } else { Err(not_frobenius()) }
            }
            Self::Above(p) => require_at_one_of(&Place::above(&curve.ring, p)?, curve, c),
        }
    }
}

fn not_frobenius() -> Error {
    LiftError::BadKernel("it does not reduce to zero at p, so its isogeny does not reduce to Frobenius".into()).into()
}

/// Whether the model is integral and has a unit discriminant at every prime above p.
fn is_good_above(curve: &Curve<AnyRing>, p: &Integer) -> Result<bool> {
    let ring = &curve.ring;
    // `conjugate_valuations` lists the distinct valuations at the primes above p. So `[0]` means a unit at all of them.
    let mut is_good = ring.conjugate_valuations(&curve.discriminant(), p)? == [0];
    for coefficient in curve.coefficients() {
        is_good &= ring.conjugate_valuations(coefficient, p)?.iter().all(|v| *v >= 0);
    }
    Ok(is_good)
}

/// Fails unless the hypotheses hold at one of the `places`. The error is that of the last place where the curve has
/// good reduction, or else `BadReduction`.
fn require_at_one_of(places: &[Place], curve: &Curve<AnyRing>, c: &Element) -> Result<()> {
    let mut refusal = Error::Curve(CurveError::BadReduction);
    for place in places {
        // c is a leading coefficient, so it is not zero, and its order is never `None`.
        match curve.require_good_model(place) {
            Ok(()) if place.order(c)? > Some(0) => return Ok(()),
            Ok(()) => refusal = not_frobenius(),
            Err(Error::Curve(CurveError::BadReduction)) => {}
            Err(Error::Curve(CurveError::BadModel)) => refusal = Error::Curve(CurveError::BadModel),
            Err(other) => return Err(other),
        }
    }
    Err(refusal)
}
