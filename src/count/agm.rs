//! Algorithm 5.4: follow the AGM sequence to the canonical lift, then once round its d conjugates.
//!
//! By Theorem 2.3 each step gains a digit, so step n works with only n + 1 of them. In the limit each curve is σ of the one
//! before, so the product over the d conjugates is the norm of the first factor.

use super::unit_root;
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::lift::{FrobeniusImage, frobenius_image};
use crate::runtime::watch;
use rug::Integer;

/// B = 1 + 16c + … has this many digits before the first of c = 1/j.
const LEADING_DIGITS: u32 = 4;

/// The product of the factors of d steps on the canonical lift, where `advance` takes a step that is right
/// to a number of digits. Each factor must be right to one digit less than its step.
fn round(
    start: Curve<Zq>,
    digits: std::ops::RangeInclusive<u32>,
    advance: impl Fn(&Curve<Zq>, u32) -> Result<(Curve<Zq>, Packed)>,
) -> Result<Integer> {
    let (ring, last) = (start.ring.at(*digits.end() - 1), *digits.end());
    let curve = watch::stage("converging", || {
        digits
            .into_iter()
            .try_fold(start, |curve, k| watch::progress(k as usize, last as usize).and(Ok(advance(&curve, k)?.0)))
    })?;
    watch::stage("going round the conjugates", || {
        let (image, factor) = advance(&curve, last)?;
        for (before, after) in curve.parameters().iter().zip(image.parameters()) {
            if ring.frobenius(&ring.cast(before), 1)? != ring.cast(after) {
                return Err(Error::Internal("the AGM sequence does not close"));
            }
        }
        ring.norm(&ring.cast(&factor))
    })
}

/// For odd p the multipliers c = lead(V) have the product q/u.
fn odd(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    // For p = 3 the step on a general model inverts nothing.
    let start = if *ring.p() == 3 { curve.general_model() } else { curve.clone() };
    let product = round(start, 2..=ring.precision() + 1, |curve, digits| {
        let FrobeniusImage { curve: image, multiplier } = frobenius_image(curve, digits)?;
        let unit = image.ring.shift_down(&multiplier, 1);
        Ok((image, unit))
    })?;
    ring.inv(&ring.integer(&product))
}

/// For p = 2 each curve is scaled to legendre(1, B). The scales ã²/a² have the product u^−2 (Mestre).
fn even(curve: &Curve<Zq>, ring: &Zq) -> Result<Packed> {
    let (first, wide) = (curve.ring.at(LEADING_DIGITS + 1), ring.at(ring.precision() + 1));
    let b = first.add(&first.one(), &first.shift_up(&curve.ring.inv(&curve.j_invariant()?)?, LEADING_DIGITS));
    let digits = first.precision() + 1..=wide.precision() + 1;
    let product = round(Curve::legendre(&first, first.one(), b), digits, |curve, digits| {
        let image = frobenius_image(curve, digits)?.curve;
        let (r, [a, b]) = (&image.ring, [0, 1].map(|k| image.parameters()[k].clone()));
        Ok((Curve::legendre(r, r.one(), r.div(&b, &a)?), a))
    })?;
    Ok(ring.times(curve.twist_class()?.into(), &ring.inv(&ring.cast(&wide.sqrt(&wide.integer(&product))?))?))
}

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    curve.require_ordinary()?;
    let (field, ring) = (&curve.ring, unit_root::deciding_ring(&curve.ring));
    watch::reserve(
        40.0 * curve.small_p()? as f64 * field.bytes_at(f64::from(ring.precision()) + 10.0),
        "the kernel polynomial",
    )?;
    let u = if *field.p() == 2 { even(curve, &ring) } else { odd(curve, &ring) }?;
    unit_root::trace(field, &ring, &u)
}
