//! How many digits a lift of Frobenius has, and how its formulas are given enough.
//!
//! The formulas divide by powers of p, but their results are integral functions of the curve's coefficients. So the
//! lift has as many digits as the curve; Mestre's model for p = 2 has one less. To get them all, the curve is padded
//! with guard digits, which are zero, and the results are cut back. There are two ways:
//!
//! - Over an unramified ring, a [`FixedPrecisionCurve`] works in [`Zq`], with the guard digits that each formula
//!   states.
//! - Otherwise [`with_guard_digits`] works in a wider ring in which each value tracks its own precision.

use crate::algebra::{AnyRing, Element, Ring, Zq};
use crate::curve::{Curve, Isogeny};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::{Integer, Rational};

/// The guard digits where each value tracks its precision. It is a margin and not a proved bound: too few would give a
/// result with fewer digits, and never a wrong digit.
pub const TRACKED_GUARD_DIGITS: u32 = 24;

/// A curve over an unramified ring as one over [`Zq`], and the way back for what is computed from it.
pub struct FixedPrecisionCurve<'a> {
    source: &'a Curve<AnyRing>,
    pub curve: Curve<Zq>,
    /// The ring of the digits that the images of the curve have right.
    known: Zq,
}

impl<'a> FixedPrecisionCurve<'a> {
    /// The curve, unless its ring is ramified, or p = 2 and the model is not Mestre's.
    pub fn of(source: &'a Curve<AnyRing>) -> Result<Option<Self>> {
        let Some(zq) = source.ring.unramified_arithmetic() else { return Ok(None) };
        let is_even = *zq.p() == 2;
        if is_even && source.legendre.is_none() {
            return Ok(None);
        }
        let digits = least_precision(source)?.numer().to_u32().ok_or(Error::Internal("a good model has no digits"))?;
        let ring = zq.at(digits);
        let curve = source.map(&ring, |c| Ok(c.to_zq(&ring)))?;
        let known = zq.at(if is_even { digits - 1 } else { digits });
        Ok(Some(Self { source, curve, known }))
    }

    /// The digits that the images of the curve have right.
    pub fn digits(&self) -> u32 {
        self.known.precision()
    }

    /// A result, in the ring of the source.
    pub fn export(&self, a: &Packed) -> Element {
        self.source.ring.element_from_zq(&self.known, self.known.cast(a))
    }

    /// An image of the curve, over the ring of the source.
    pub fn export_image(&self, image: &Curve<Zq>) -> Result<Curve<AnyRing>> {
        let image = image.map(&self.source.ring, |c| Ok(self.export(c)))?;
        Ok(keep_exact_zeros(self.source, image))
    }
}

/// The curve cut or padded to a number of digits.
pub fn at_precision(curve: &Curve<Zq>, digits: u32) -> Result<Curve<Zq>> {
    let ring = curve.ring.at(digits);
    curve.map(&ring, |c| Ok(ring.cast(c)))
}

/// Runs `lift` on the curve padded with [`TRACKED_GUARD_DIGITS`], and cuts the result to the digits of the curve.
pub fn with_guard_digits(
    curve: &Curve<AnyRing>,
    lift: impl FnOnce(&Curve<AnyRing>) -> Result<Isogeny<AnyRing>>,
) -> Result<Isogeny<AnyRing>> {
    let ring = &curve.ring;
    let precision = least_precision(curve)?;
    let cap = ring.precision_cap().unwrap_or(0) + i64::from(TRACKED_GUARD_DIGITS);
    let wide = ring.with_precision_cap(&cap.into())?;
    let padded = curve.map(&wide, |c| wide.pad(&wide.embed(ring, c)?))?;
    let isogeny = lift(&padded)?.map(ring, &|c| ring.truncate(&ring.embed(&wide, c)?, &precision))?;
    let codomain = keep_exact_zeros(curve, isogeny.codomain.clone());
    Ok(isogeny.between(curve.clone(), codomain))
}

/// The image of a curve, in which an a1 or a3 that is exactly zero stays so. That holds for odd p only, where the image
/// has their p-th powers.
pub fn keep_exact_zeros(source: &Curve<AnyRing>, mut image: Curve<AnyRing>) -> Curve<AnyRing> {
    let ring = &source.ring;
    if ring.prime().is_some_and(Integer::is_odd) {
        if ring.is_exact_zero(&source.a1) {
            image.a1 = ring.zero();
        }
        if ring.is_exact_zero(&source.a3) {
            image.a3 = ring.zero();
        }
    }
    image
}

/// The digits that all the parameters of a curve over a p-adic ring have.
fn least_precision(curve: &Curve<AnyRing>) -> Result<Rational> {
    curve.ring.least_precision(curve.parameters()).ok_or(Error::Internal("a p-adic ring has no precision"))
}
