//! The lift of Frobenius of a p-adic curve with ordinary reduction, which is unique (Carls, Proposition 2.1).
//!
//! This is Algorithm 5.2: find the kernel (`subgroup/`), and apply the formulas (`formulas/`). This file chooses the
//! method for each of the two by p, by the model and by the ring, and `precision.rs` supplies the guard digits. A curve
//! has a `legendre` pair if it was given as y² = x(x − a)(x − b).
//!
//! In the code, `Place::own` is the one place of a p-adic ring; `is_local` says that a ring is p-adic.

use super::formulas::{self, mestre, velu, velu_even};
use super::precision::{FixedPrecisionCurve, at_precision, with_guard_digits};
use super::step::frobenius_image;
use super::subgroup::{self, CanonicalSubgroup};
use crate::algebra::{AnyRing, Place, Ring};
use crate::curve::{Curve, Isogeny};
use crate::error::{CurveError, LiftError, Result};
use crate::runtime::watch;

/// The residue characteristic p. Fails unless the curve is p-adic, its model has good reduction or is that of
/// `formulas/mestre.rs`, and the reduction is ordinary.
pub fn ordinary_prime(curve: &Curve<AnyRing>) -> Result<usize> {
    let ring = &curve.ring;
    let Some(p) = ring.prime().filter(|_| ring.is_local()) else {
        return Err(LiftError::NotPadic(ring.brief()).into());
    };
    if *p == 2 && curve.legendre.is_some() {
        mestre::require_model(curve)?;
        return Ok(2);
    }
    curve.require_good_model(&Place::own(ring)?)?;
    let reduced = curve.finite_reduction()?.over_zq()?;
    let p = reduced.small_p()?;
    // An estimate of the memory: 40 polynomials of degree p, with 10 guard digits.
    let coefficient_bytes = ring.bytes(&ring.one()) + reduced.ring.bytes_at(10.0);
    watch::reserve(40.0 * p as f64 * coefficient_bytes, "the kernel polynomial")?;
    if !reduced.hasse_invariant()?.is_zero() {
        Ok(p)
    } else if p == 2 {
        Err(CurveError::Supersingular.into())
    } else {
        Err(LiftError::SupersingularKernel { p: p as u32 }.into())
    }
}

/// The lift of Frobenius E → E^(p), with its maps.
pub fn ordinary_lift(curve: &Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let p = ordinary_prime(curve)?;
    if p == 2 && curve.legendre.is_none() {
        return with_guard_digits(curve, velu_even::isogeny);
    }
    // At this point `None` means a ramified ring, and an odd p.
    match FixedPrecisionCurve::of(curve)? {
        None => with_guard_digits(curve, |padded| formulas::isogeny(padded, &subgroup::by_hensel(padded, p)?, p)),
        Some(fixed) if p == 2 => {
            let image = frobenius_image(&fixed.curve, fixed.digits())?;
            mestre::isogeny(curve, fixed.export_image(&image.curve)?)
        }
        Some(fixed) => unramified_lift(curve, &fixed, p),
    }
}

/// The lift for odd p over an unramified ring.
fn unramified_lift(curve: &Curve<AnyRing>, fixed: &FixedPrecisionCurve, p: usize) -> Result<Isogeny<AnyRing>> {
    let guard = if curve.legendre.is_some() { 0 } else { velu::ISOGENY_GUARD_DIGITS };
    let padded = at_precision(&fixed.curve, fixed.digits() + guard)?;
    let v = CanonicalSubgroup::new(&padded, p, None)?.polynomial(&padded.ring);
    let lift = formulas::isogeny(&padded, &v, p)?;
    let codomain = fixed.export_image(&lift.codomain)?;
    let lift = lift.map(&curve.ring, &|c| Ok(fixed.export(c)))?.between(curve.clone(), codomain);

    // Leading coefficients that vanished at the fixed precision were dropped. They are only O(p^k), and not exactly
    // zero, so they are put back as such, up to the degrees n, 2n and p + n that the three polynomials have in
    // characteristic 0.
    let big_o = fixed.export(&padded.ring.zero());
    let n = p / 2;
    lift.rewritten(|maps| {
        maps.kernel.resize(n + 1, big_o.clone());
        maps.x_denominator.resize(2 * n + 1, big_o.clone());
        if !curve.y_coefficient().is_empty() {
            maps.y_offset.resize(p + n + 1, big_o.clone());
        }
        Ok(())
    })
}
