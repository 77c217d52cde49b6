//! Counting by the AGM sequence (Carls, Algorithm 5.4; for p = 2, Mestre 2000).
//!
//! The curve is ordinary, over a field of q = p^d elements, and σ is the Frobenius automorphism of Z_q. Each curve of
//! the sequence is the image of its predecessor under the lift of Frobenius (`lift/step.rs`). The sequence converges to
//! the conjugates of the canonical lift, and gains one p-adic digit at each step (Carls, Theorem 2.3). So each step is
//! computed to only as many digits as can be correct by then.
//!
//! In the limit each curve is σ of its predecessor, and d steps go once round the conjugates. Each step yields a factor
//! in Z_q. These d factors are conjugate, so their product is the norm of the first, and that norm gives the unit root
//! u of Frobenius (`unit_root.rs`). About d/2 steps are needed to converge, so `lift.rs` is faster.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits; `shift_up(a, k)` and `shift_down(a, k)` are a·p^k and a/p^k.

use super::unit_root;
use crate::algebra::{Ring, Zq};
use crate::curve::{Curve, Legendre};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::lift::{FrobeniusImage, frobenius_image};
use crate::runtime::watch;
use rug::Integer;
use std::ops::RangeInclusive;

/// For the estimate of memory: the digits that a step carries beyond those of its result.
const ESTIMATED_GUARD_DIGITS: f64 = 10.0;

/// For the estimate of memory: the number of polynomials of degree about p that a step holds at once.
const POLYNOMIALS_HELD: f64 = 40.0;

/// For p = 2 the first curve is y² = x(x − 1)(x − B) with B = 1 + 2⁴/j, where j is the invariant of the given curve.
/// This constant is the exponent 4. That curve reduces to one with the invariant j², which is conjugate to the given
/// curve or to its twist, and so has the same trace up to sign.
const LEADING_DIGITS: u32 = 4;

/// The next curve of the sequence, and the step's factor of the norm.
struct AgmStep {
    curve: Curve<Zq>,
    factor: Packed,
}

/// The trace of Frobenius. The curve is over a finite field, which is given as Z_q modulo p.
pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    curve.require_ordinary()?;
    let field = &curve.ring;
    let ring = unit_root::ring_of_unit_root(field);
    let bytes_of_polynomial =
        curve.small_p()? as f64 * field.bytes_at(f64::from(ring.precision()) + ESTIMATED_GUARD_DIGITS);
    watch::reserve(POLYNOMIALS_HELD * bytes_of_polynomial, "the kernel polynomial")?;
    let u = if *field.p() == 2 { binary_unit_root(curve, &ring)? } else { odd_unit_root(curve, &ring)? };
    unit_root::trace(field, &ring, &u)
}

/// The unit root u for odd p. The factor of a step is c/p, where the multiplier c is the scalar by which the step acts
/// on differentials. The multipliers of d steps have the product q/u, so u is the inverse of the norm of c/p.
fn odd_unit_root(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    // For p = 3 the step on a general model is the faster one, by the closed formulas of `lift/formulas/three.rs`.
    let start = if *ring.p() == 3 { curve.general_model() } else { curve.clone() };
    // The division by p costs a digit.
    let norm = norm_in_the_limit(start, 2..=ring.precision() + 1, |curve, digits| {
        let FrobeniusImage { curve, multiplier } = frobenius_image(curve, digits)?;
        let factor = curve.ring.shift_down(&multiplier, 1);
        Ok(AgmStep { curve, factor })
    })?;
    ring.inv(&ring.integer(&norm))
}

/// The unit root u for p = 2. Each image y² = x(x − a)(x − b) is rescaled to y² = x(x − 1)(x − b/a), and the factor of
/// the step is a. The factors of d steps have the product u^−2.
fn binary_unit_root(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    let first = curve.ring.at(LEADING_DIGITS + 1);
    let over_j = curve.ring.inv(&curve.j_invariant()?)?;
    let b = first.add(&first.one(), &first.shift_up(&over_j, LEADING_DIGITS));
    let start = Curve::legendre(&first, first.one(), b);
    // The square root costs a digit.
    let wide = ring.at(ring.precision() + 1);
    // Each step gains a digit on the first curve, and a factor has one digit fewer than its curve.
    let digits_of_steps = first.precision() + 1..=wide.precision() + 1;
    let norm = norm_in_the_limit(start, digits_of_steps, |curve, digits| {
        let image = frobenius_image(curve, digits)?.curve;
        let k = &image.ring;
        let Legendre { a, b } = image.legendre.ok_or(Error::Internal("an AGM step has left the Legendre form"))?;
        Ok(AgmStep { curve: Curve::legendre(k, k.one(), k.div(&b, &a)?), factor: a })
    })?;
    let over_u = ring.cast(&wide.sqrt(&wide.integer(&norm))?);
    // The sequence depends on j alone, so it gives u only up to sign. The norm is 1 mod 8, and `sqrt` gives the root
    // that is 1 mod 4. `twist_class` is u mod 4 as a sign, which distinguishes the curve from its quadratic twist.
    Ok(ring.times(curve.twist_class()?.into(), &ring.inv(&over_u)?))
}

/// The product of the factors of d steps on the canonical lift, modulo p^(m − 1), where m is the last of `digits`.
///
/// `step(curve, k)` is called once for each k in `digits`. It must return a curve that is correct modulo p^k, and a
/// factor that is correct modulo p^(k − 1).
fn norm_in_the_limit(
    start: Curve<Zq>,
    digits: RangeInclusive<u32>,
    step: impl Fn(&Curve<Zq>, u32) -> Result<AgmStep>,
) -> Result<Integer> {
    let last = *digits.end();
    let ring = start.ring.at(last - 1);
    let limit = watch::stage("converging", || {
        let mut curve = start;
        for known in digits {
            watch::progress(known as usize, last as usize)?;
            curve = step(&curve, known)?.curve;
        }
        Ok(curve)
    })?;
    // One more step checks the limit, and its factor is conjugate to those of the other d − 1 steps round the cycle.
    watch::stage("going round the conjugates", || {
        let next = step(&limit, last)?;
        for (before, after) in limit.parameters().into_iter().zip(next.curve.parameters()) {
            if ring.frobenius(&ring.cast(before), 1)? != ring.cast(after) {
                return Err(Error::Internal("the AGM sequence does not close"));
            }
        }
        ring.norm(&ring.cast(&next.factor))
    })
}
