//! Counting by baby steps and giant steps (Shanks and Mestre; Schoof 1995, sections 2 and 3).
//!
//! The trace t is known to lie in an arithmetic progression, at first all of Hasse's interval. A point P of the curve
//! has (q + 1 − t)·P = 0, and one of its twist has (q + 1 + t)·P = 0. The t that satisfy this form a thinner
//! progression. Above 49 elements, the points of the two curves leave one value (Cremona and Sutherland 2010).
//!
//! The first point nearly always decides, for about 2·q^(1/4) sums. `matching.rs` has the lists and the table.

use super::matching::{BabySteps, PointHash, progression};
use super::{Method, hasse_bound};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Point, TwistPoint};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The least field in which points decide the trace.
pub const LEAST_FIELD: u32 = 50;

/// The bits of the largest field, where the table has a million entries or more.
pub const MAX_BITS: u32 = 80;

/// From this many bits on, the parity of the count is taken to be worth a power modulo a cubic: it saves three tenths
/// of the sums. The benchmark's part `borders` has fields on both sides.
const PARITY_BITS: u32 = 44;

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let q = curve.ring.q();
    if !q.to_u128().is_some_and(|q| (LEAST_FIELD.into()..=1 << MAX_BITS).contains(&q)) {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let is_even = if q.significant_bits() >= PARITY_BITS { Some(curve.has_two_torsion()?) } else { None };
    watch::stage("baby steps and giant steps", || {
        if let Some(in_words) = curve.in_words() {
            trace_from_points(&in_words, is_even)
        } else if let Some(field) = curve.ring.unrolled::<2>() {
            trace_from_points(&curve.concrete(&field), is_even)
        } else if let Some(field) = curve.ring.unrolled::<3>() {
            trace_from_points(&curve.concrete(&field), is_even)
        } else {
            trace_from_points(curve, is_even)
        }
    })
}

/// The trace. `is_even` tells the parity of the number of points, if that is known.
fn trace_from_points<F: Field>(curve: &Curve<F>, is_even: Option<bool>) -> Result<Integer> {
    let q_plus_1 = curve.ring.q() + 1u32;
    let bound = hasse_bound(&curve.ring);
    // The trace is least + k·gap for some k ≥ 0.
    let mut least = -bound.clone();
    let mut gap = Integer::from(1);
    let is_even = if is_even.is_some() { is_even } else { curve.quick_two_torsion()? };
    if let Some(is_even) = is_even {
        let least_gives_even = q_plus_1.is_odd() == least.is_odd();
        least += u32::from(least_gives_even != is_even);
        gap += 1;
    }
    let mut rng = Rng::new(0);
    loop {
        // k·(sign·gap·P) = (q + 1 − sign·least)·P.
        let TwistPoint { curve, point, sign } = curve.random_twist_point(&mut rng)?;
        let step = curve.multiple(&(gap.clone() * sign), &point)?;
        let target = curve.multiple(&(least.clone() * -sign + &q_plus_1), &point)?;
        let last = (Integer::from(&bound - &least) / &gap).to_i64_wrapping();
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

/// The least two k from 0 to `last` with k·step = target.
fn least_logarithms<F: Field>(curve: &Curve<F>, step: &Point<F>, target: &Point<F>, last: i64) -> Result<Vec<i64>> {
    // The table holds j·step for |j| ≤ reach.
    let reach = (last / 2).isqrt() + 1;
    let babies = BabySteps::new(progression(curve, &None, step, reach as usize + 1)?);
    let mut found = Vec::new();
    if let Some(order) = babies.order() {
        // It holds every multiple of the step.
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
