//! Counting by the AGM sequence (Carls, Algorithm 5.4; for p = 2, Mestre 2000).
//!
//! Each curve of the sequence is the image of the one before under its lift of Frobenius (`lift/`). The sequence
//! converges to the conjugates of the canonical lift, and gains a digit at each step (Carls, Theorem 2.3). So a step
//! works with only the digits that can be right.
//!
//! In the limit each curve is σ of the one before, and d steps go once round the conjugates. Their factors multiply to
//! the norm of the first, which gives the unit root u of `unit_root.rs`. The curve must be ordinary. About d/2 steps
//! are needed, so `lift.rs` is faster.

use super::unit_root;
use crate::algebra::{Ring, Zq};
use crate::curve::{Curve, Legendre};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::lift::{FrobeniusImage, frobenius_image};
use crate::runtime::watch;
use rug::Integer;
use std::ops::RangeInclusive;

/// For p = 2 the first curve is y² = x(x − 1)(x − B), with B = 1 + 2⁴/j + …
const LEADING_DIGITS: u32 = 4;

/// The next curve of the sequence, and the step's factor of the norm.
struct AgmStep {
    curve: Curve<Zq>,
    factor: Packed,
}

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    curve.require_ordinary()?;
    let field = &curve.ring;
    let ring = unit_root::deciding_ring(field);
    // A step holds some dozens of polynomials of degree about p.
    let bytes_of_polynomial = curve.small_p()? as f64 * field.bytes_at(f64::from(ring.precision()) + 10.0);
    watch::reserve(40.0 * bytes_of_polynomial, "the kernel polynomial")?;
    let u = if *field.p() == 2 { binary_unit_root(curve, &ring)? } else { odd_unit_root(curve, &ring)? };
    unit_root::trace(field, &ring, &u)
}

/// For odd p the multipliers c of the d steps have the product q/u. So u is one over the norm of c/p.
fn odd_unit_root(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    // For p = 3 the step on a general model inverts nothing.
    let start = if *ring.p() == 3 { curve.general_model() } else { curve.clone() };
    // The division by p costs a digit.
    let norm = norm_in_the_limit(start, 2..=ring.precision() + 1, |curve, digits| {
        let FrobeniusImage { curve, multiplier } = frobenius_image(curve, digits)?;
        let factor = curve.ring.shift_down(&multiplier, 1);
        Ok(AgmStep { curve, factor })
    })?;
    ring.inv(&ring.integer(&norm))
}

/// For p = 2 each image y² = x(x − a)(x − b) is scaled to have a = 1. The scales a have the product u^−2.
fn binary_unit_root(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    let first = curve.ring.at(LEADING_DIGITS + 1);
    let over_j = curve.ring.inv(&curve.j_invariant()?)?;
    let b = first.add(&first.one(), &first.shift_up(&over_j, LEADING_DIGITS));
    let start = Curve::legendre(&first, first.one(), b);
    // The square root costs a digit.
    let wide = ring.at(ring.precision() + 1);
    let norm = norm_in_the_limit(start, first.precision() + 1..=wide.precision() + 1, |curve, digits| {
        let image = frobenius_image(curve, digits)?.curve;
        let k = &image.ring;
        let Legendre { a, b } = image.legendre.ok_or(Error::Internal("an AGM step has left the Legendre form"))?;
        Ok(AgmStep { curve: Curve::legendre(k, k.one(), k.div(&b, &a)?), factor: a })
    })?;
    let over_u = ring.cast(&wide.sqrt(&wide.integer(&norm))?);
    // The sequence knows only j, and the sign tells the curve from its twist.
    Ok(ring.times(curve.twist_class()?.into(), &ring.inv(&over_u)?))
}

/// The product of the factors of d steps on the canonical lift, with one digit less than the last of `digits`.
///
/// `step` is taken once for each number of digits, to which its curve must be right. Its factor may have one less.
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
