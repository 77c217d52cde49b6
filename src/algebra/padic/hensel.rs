//! Quadratic Hensel lifting of a monic factor W of a polynomial f, over a complete local ring (Carls, Algorithm 5.2).
//!
//! W must be prime to its cofactor over the residue field. A *digit* is one power of the maximal ideal. If W is correct
//! to k digits and f = U·W + e is the division with remainder, then e vanishes to k digits, and W + (e/U mod W) is
//! correct to 2k digits. This step needs e and U only modulo W, and so f only modulo W²: the degree of f does not enter
//! the cost. The inverse I of U modulo W is kept from step to step, and refined by Newton's step I → I·(2 − U·I).

use super::newton_precisions;
use crate::algebra::{DivRem, Poly, Polys, Quotient, Ring};
use crate::error::Result;
use crate::runtime::watch;

/// A complete local ring modulo a power of its maximal ideal. It can make the same ring at any other precision.
pub trait CompleteLocalRing: Ring {
    /// The precision, in powers of the maximal ideal.
    fn digits(&self) -> u32;

    /// The ring with at least that many digits. With one digit it is the residue field.
    fn with_digits(&self, digits: u32) -> Self;

    /// Brings an element of `from`, which is this ring at another precision, into this ring. Digits are dropped, or
    /// zero digits are appended.
    fn change_precision(&self, from: &Self, a: &Self::El) -> Result<Self::El>;
}

/// [`CompleteLocalRing::change_precision`] for a polynomial.
fn at_precision<R: CompleteLocalRing>(to: &R, from: &R, f: &[R::El]) -> Result<Poly<R>> {
    Polys(to.clone()).try_map(f, |c| to.change_precision(from, c))
}

/// The monic factor W of f that reduces to `start` over the residue field. At each step `class_of_f` is given the
/// quotient ring modulo W², and must return the class of f in that ring.
pub fn lift_factor<R: CompleteLocalRing>(
    ring: &R,
    start: &[R::El],
    class_of_f: impl Fn(&Quotient<R>) -> Result<Poly<R>>,
) -> Result<Poly<R>> {
    let precisions = newton_precisions(ring.digits());
    let mut low = ring.with_digits(1);
    let mut w = start.to_vec();
    let mut last_inverse: Option<Poly<R>> = None;
    for (step, &digits) in precisions.iter().enumerate().skip(1) {
        watch::progress(step, precisions.len())?;
        let high = ring.with_digits(digits);
        let polys = Polys(high.clone());
        let padded_w = at_precision(&high, &low, &w)?;
        let f = class_of_f(&Quotient::new(high.clone(), polys.square(&padded_w))?)?;
        let DivRem { quotient: u, remainder: e } = polys.div_rem(&f, &padded_w)?;

        let modulo_w = Quotient::new(low.clone(), w)?;
        let u = at_precision(&low, &high, &u)?;
        let inverse = match last_inverse {
            None => modulo_w.inv(&u)?,
            Some(i) => formula!(modulo_w: i*(2 - u*i)),
        };
        let inverse = at_precision(&high, &low, &inverse)?;

        let correction = polys.rem(&polys.mul(&e, &inverse), &padded_w)?;
        w = polys.add(&padded_w, &correction);
        low = high;
        last_inverse = Some(inverse);
    }
    at_precision(ring, &low, &w)
}

/// [`lift_factor`] for an f that is given by its coefficients.
pub fn lift_factor_of<R: CompleteLocalRing>(ring: &R, f: &[R::El], start: &[R::El]) -> Result<Poly<R>> {
    lift_factor(ring, start, |modulo_square| Ok(modulo_square.reduce(at_precision(modulo_square.base(), ring, f)?)))
}
