//! Counting by baby steps and giant steps (Shanks and Mestre; Schoof 1995, sections 2 and 3).
//!
//! The field has q elements. The trace t of Frobenius is known to lie in an arithmetic progression, at first all of
//! Hasse's interval. A point P of the curve has (q + 1 − t)·P = 0, and a point P of the quadratic twist has
//! (q + 1 + t)·P = 0. The t that satisfy this form a thinner progression. If q > 49, only one value of t satisfies the
//! conditions of all points of the two curves (Cremona and Sutherland 2010).
//!
//! The first point nearly always determines t, at a cost of about 2·q^(1/4) sums of points. `matching.rs` lists the
//! multiples of a point and looks them up.

use super::matching::{BabySteps, PointHash, progression};
use super::{Method, hasse_bound};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Point, TwistPoint};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The least q from which the points of a curve and of its twist always determine the trace.
pub const LEAST_FIELD: u32 = 50;

/// The method takes fields with q ≤ 2^MAX_BITS. At that size the table has a million entries or more.
pub const MAX_BITS: u32 = 80;

/// If q has at least this many bits, the parity of the number of points is computed first. That costs one power modulo
/// a cubic, and saves three tenths of the sums. Measured by `tools/thresholds.py`.
const PARITY_BITS: u32 = 44;

/// The trace of Frobenius.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let q = curve.ring.q();
    if !q.to_u128().is_some_and(|q| (LEAST_FIELD.into()..=1 << MAX_BITS).contains(&q)) {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let count_is_even = if q.significant_bits() >= PARITY_BITS { Some(curve.has_two_torsion()?) } else { None };
    watch::stage("baby steps and giant steps", || {
        // The branches differ only in speed. The first three hold an element in one, two or three 64-bit words.
        if let Some(in_words) = curve.in_words() {
            trace_from_points(&in_words, count_is_even)
        } else if let Some(field) = curve.ring.unrolled::<2>() {
            trace_from_points(&curve.concrete(&field), count_is_even)
        } else if let Some(field) = curve.ring.unrolled::<3>() {
            trace_from_points(&curve.concrete(&field), count_is_even)
        } else {
            trace_from_points(curve, count_is_even)
        }
    })
}

/// The trace. `count_is_even` tells the parity of the number of points, if that is known.
fn trace_from_points<F: Field>(curve: &Curve<F>, count_is_even: Option<bool>) -> Result<Integer> {
    let q_plus_1 = curve.ring.q() + 1u32;
    let bound = hasse_bound(&curve.ring);
    // The trace is least + k·gap for some k ≥ 0.
    let mut least = -bound.clone();
    let mut gap = Integer::from(1);
    let count_is_even = if count_is_even.is_some() { count_is_even } else { curve.quick_two_torsion()? };
    if let Some(count_is_even) = count_is_even {
        let least_gives_even = q_plus_1.is_odd() == least.is_odd();
        least += u32::from(least_gives_even != count_is_even);
        gap += 1;
    }
    let mut rng = Rng::new(0);
    loop {
        // k·(sign·gap·P) = (q + 1 − sign·least)·P.
        let TwistPoint { curve, point, sign } = curve.random_twist_point(&mut rng)?;
        let step = curve.multiple(&(gap.clone() * sign), &point)?;
        let target = curve.multiple(&(least.clone() * -sign + &q_plus_1), &point)?;
        // The largest k. It is at most 4√q ≤ 2^42, so it fits.
        let last = (Integer::from(&bound - &least) / &gap).to_i64_wrapping();
        // A single solution k gives the trace. Otherwise the two least solutions give the start and the gap of the
        // thinner progression.
        match least_logarithms(&curve, &step, &target, last)?[..] {
            [only] => return Ok(gap * only + least),
            [first, second] => {
                least += gap.clone() * first;
                gap *= second - first;
            }
            _ => return Err(Error::Internal("no trace fits a point")),
        }
    }
}

/// The two least k in 0 ≤ k ≤ `last` with k·step = target, in increasing order. There may be fewer than two.
fn least_logarithms<F: Field>(curve: &Curve<F>, step: &Point<F>, target: &Point<F>, last: i64) -> Result<Vec<i64>> {
    // The table holds j·step for |j| ≤ reach. The start `None` is the point at infinity.
    let reach = (last / 2).isqrt() + 1;
    let babies = BabySteps::new(progression(curve, &None, step, reach as usize + 1)?);
    let mut found = Vec::new();
    if let Some(order) = babies.order() {
        // The order of `step` is so small that the table holds all its multiples.
        for j in babies.logarithms(PointHash::new(curve, target)) {
            let least = j.rem_euclid(order);
            found.extend([least, least + order]);
        }
    } else {
        // k = i·stride + j just if target − i·stride·step = j·step.
        let stride = 2 * reach + 1;
        let giant_step = curve.multiple(&(-stride).into(), step)?;
        let giants = progression(curve, target, &giant_step, ((last + reach) / stride) as usize + 1)?;
        for (i, giant) in giants.into_iter().enumerate() {
            for j in babies.logarithms(giant) {
                found.push(i as i64 * stride + j);
            }
        }
    }
    found.retain(|k| (0..=last).contains(k));
    found.sort_unstable();
    found.dedup();
    found.truncate(2);
    Ok(found)
}
