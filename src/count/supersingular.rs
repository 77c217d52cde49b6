//! Supersingular curves: the test, and the count.
//!
//! A curve over a field of q = p^d elements is supersingular when p divides its trace, and its j then lies in GF(p²)
//! (Silverman, V.3.1 and V.4.1). Its trace is one of at most five small multiples of about √q (Waterhouse 1969, Theorem
//! 4.1), which `candidates.rs` tells apart. For a large p the test is whether one of these traces passes the test of
//! `candidates.rs` on many random points.

use super::{Method, candidates, subfield};
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::Rng;
use rug::Integer;

/// Up to this p the Hasse invariant decides. It takes p/12 products, which then cost no more than a few multiples of
/// points. Measured by `tools/thresholds.py`.
const HASSE_UP_TO: u32 = 1 << 12;

/// The number of random points, of the curve or of its twist, that must pass the test. If the curve is ordinary, then
/// on the curve or on its twist the points that pass form a subgroup of large index.
const POINTS: usize = 96;

/// The trace of Frobenius. An ordinary curve is refused.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    match supersingular_trace(curve)? {
        Some(trace) => Ok(trace),
        None => Method::Supersingular.refuse("a supersingular curve"),
    }
}

/// The trace of a curve, unless it is ordinary.
pub fn supersingular_trace(curve: &Curve<FiniteField>) -> Result<Option<Integer>> {
    if !is_supersingular(curve)? {
        return Ok(None);
    }
    candidates::decide(curve, possible_traces(&curve.ring)).map(Some)
}

/// Whether a curve over a finite field is supersingular.
pub fn is_supersingular(curve: &Curve<FiniteField>) -> Result<bool> {
    let field = &curve.ring;
    if *field.p() <= HASSE_UP_TO {
        return Ok(curve.over_zq()?.hasse_invariant()?.is_zero());
    }
    if let Some(answer) = curve.supersingular_by_automorphisms(field.p()) {
        return Ok(answer);
    }
    let j = curve.j_invariant()?;
    if field.is_in_subfield(&j)? {
        return is_supersingular(&subfield::over_field_of_j(field, &j)?);
    }
    if field.degree() > 2 {
        return Ok(false);
    }
    let mut left = possible_traces(field);
    let mut rng = Rng::new(0);
    for _ in 0..POINTS {
        left = candidates::sift(curve.random_twist_point(&mut rng)?, left)?;
        if left.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The traces that a supersingular curve over the field can have, and perhaps more: the k·p^⌈d/2⌉ in Hasse's interval.
fn possible_traces(field: &FiniteField) -> Vec<Integer> {
    let power = field.as_zq().p_power(field.degree().div_ceil(2) as u32);
    // The bound on |k| that |k|·p^⌈d/2⌉ ≤ 2√q gives: it is 2 for even d, and ⌊2/√p⌋ for odd d.
    let largest = if field.degree().is_multiple_of(2) {
        2
    } else if *field.p() <= 3 {
        1
    } else {
        0
    };
    (-largest..=largest).map(|k| power.clone() * k).collect()
}
