//! How many digits a lift of Frobenius has, and how its formulas are given enough.
//!
//! The formulas divide by powers of p, and yet the lift has as many correct digits as the curve. The reason is that,
//! with ordinary reduction, the kernel is a factor of the division polynomial which Hensel's lemma lifts by dividing
//! only by units (`subgroup/hensel.rs`), and the quotient by it is defined over the same ring. That holds over any
//! p-adically complete ring in which Δ and the Hasse invariant are units (Katz 1973, Chapter 3), and so also for the
//! curve with indeterminate coefficients. The results are therefore p-adic limits of integral polynomials in the a_i
//! and the inverses of those two units, and curves that agree modulo p^k have results that agree modulo p^k. The
//! exception is Mestre's model y² = x(x − a²)(x − b²) for p = 2 (`formulas/mestre.rs`), whose equation has bad
//! reduction: its image has one digit less.
//!
//! To obtain all those digits, the curve is padded with guard digits, which are zero, and the results are truncated to
//! the digits of the curve. There are two ways:
//!
//! - Over an unramified ring, a [`FixedPrecisionCurve`] works in [`Zq`], modulo one fixed power of p, with the guard
//!   digits that each formula states.
//! - Otherwise [`with_guard_digits`] works in a ring of higher precision, in which each value tracks its own precision.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits.

use crate::algebra::{AnyRing, Element, Ring, Zq};
use crate::curve::{Curve, Isogeny};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::{Integer, Rational};

/// The guard digits where each value tracks its precision. It is a margin and not a proved bound: too few would give a
/// result with fewer digits, and never a wrong digit.
pub const TRACKED_GUARD_DIGITS: u32 = 24;

/// A curve over an unramified ring, converted to [`Zq`], with the means to convert results back to the original ring.
pub struct FixedPrecisionCurve<'a> {
    source: &'a Curve<AnyRing>,
    pub curve: Curve<Zq>,
    /// Z_q modulo p^k, where k is [`FixedPrecisionCurve::digits`].
    known: Zq,
}

impl<'a> FixedPrecisionCurve<'a> {
    /// Converts a curve. The result is `None` if its ring is ramified, or if p = 2 and the curve is not given as
    /// y² = x(x − a)(x − b).
    pub fn of(source: &'a Curve<AnyRing>) -> Result<Option<Self>> {
        let Some(zq) = source.ring.unramified_arithmetic() else { return Ok(None) };
        let p_is_two = *zq.p() == 2;
        if p_is_two && source.legendre.is_none() {
            return Ok(None);
        }
        // In an unramified ring a precision is an integer, and so equals its numerator.
        let digits = least_precision(source)?.numer().to_u32().ok_or(Error::Internal("a good model has no digits"))?;
        let ring = zq.at(digits);
        let curve = source.map(&ring, |c| Ok(c.to_zq(&ring)))?;
        let known = zq.at(if p_is_two { digits - 1 } else { digits });
        Ok(Some(Self { source, curve, known }))
    }

    /// The number of correct digits in the image of the curve under the lift of Frobenius, and in all its later images.
    pub fn digits(&self) -> u32 {
        self.known.precision()
    }

    /// Converts a result to the original ring, and keeps only its correct digits.
    pub fn export(&self, a: &Packed) -> Element {
        self.source.ring.element_from_zq(&self.known, self.known.cast(a))
    }

    /// An image of the curve, over the ring of the source.
    pub fn export_image(&self, image: &Curve<Zq>) -> Result<Curve<AnyRing>> {
        let image = image.map(&self.source.ring, |c| Ok(self.export(c)))?;
        Ok(keep_exact_zeros(self.source, image))
    }
}

/// The curve modulo p^digits. Its coefficients are truncated, or padded with zero digits.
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

/// Returns the `image` of the curve `source`, with its a1 or a3 set to the exact zero if that coefficient of `source`
/// is exactly zero. This is done for odd p only. There the image's a1 and a3 are the p-th powers of those of `source`,
/// so they are truly zero.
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
