//! Quadratic Hensel lifting of a factor.

use super::newton_precisions;
use crate::algebra::{DivRem, Poly, Polys, Quotient, Ring};
use crate::error::Result;
use crate::runtime::watch;

/// A complete local ring, with the quotients that Newton's method climbs through.
pub trait CompleteLocalRing: Ring {
    /// The precision, in powers of the maximal ideal.
    fn digits(&self) -> u32;

    /// A ring with at least that many digits. With one digit it is the residue field.
    fn with_digits(&self, digits: u32) -> Self;

    /// An element of another rung, cut or padded.
    fn change_precision(&self, from: &Self, a: &Self::El) -> Result<Self::El>;
}

/// A polynomial over another rung.
pub fn carry_poly<R: CompleteLocalRing>(to: &R, from: &R, f: &[R::El]) -> Result<Poly<R>> {
    Polys(to.clone()).try_map(f, |c| to.change_precision(from, c))
}

/// The monic factor W of some f that reduces to `start`, a monic factor over the residue field which
/// is prime to its cofactor.
///
/// A step needs only f mod W², which `class_of_f` gives in the quotient that it is passed: divide that
/// by W to get U and a remainder e, and add e/U mod W to W.
pub fn lift_factor<R: CompleteLocalRing>(
    ring: &R,
    start: &[R::El],
    class_of_f: impl Fn(&Quotient<R>) -> Result<Poly<R>>,
) -> Result<Poly<R>> {
    let (mut low, mut w) = (ring.with_digits(1), start.to_vec());
    let mut inverse: Option<Poly<R>> = None;
    let rungs = newton_precisions(ring.digits());
    for (step, &digits) in rungs.iter().enumerate().skip(1) {
        watch::progress(step, rungs.len())?;
        let high = ring.with_digits(digits);
        let (polys, padded) = (Polys(high.clone()), carry_poly(&high, &low, &w)?);
        let f = class_of_f(&Quotient::new(high.clone(), polys.square(&padded))?)?;
        let DivRem { quotient: u, remainder: e } = polys.div_rem(&f, &padded)?;
        let (below, u) = (Quotient::new(low.clone(), w)?, carry_poly(&low, &high, &u)?);
        let refined = match inverse {
            None => below.inv(&u)?,
            Some(i) => below.mul(&i, &below.sub(&below.int(2), &below.mul(&u, &i))),
        };
        let refined = carry_poly(&high, &low, &refined)?;
        w = polys.add(&padded, &polys.rem(&polys.mul(&e, &refined), &padded)?);
        (low, inverse) = (high, Some(refined));
    }
    carry_poly(ring, &low, &w)
}

/// [`lift_factor`] for an f that is written out.
pub fn lift_factor_of<R: CompleteLocalRing>(ring: &R, f: &[R::El], start: &[R::El]) -> Result<Poly<R>> {
    lift_factor(ring, start, |square| Ok(square.reduce(carry_poly(square.base(), ring, f)?)))
}
