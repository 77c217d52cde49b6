//! Supersingular curves, whose trace is a small multiple of about √q.

use super::{Method, candidates, subfield};
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::Rng;
use rug::Integer;

/// Up to this p the Hasse invariant is cheaper than points.
const HASSE_UP_TO: u32 = 1 << 12;

/// The points of the curve and of its twist that must agree. On one of them, the points that an ordinary
/// curve passes with form a subgroup of large index.
const POINTS: usize = 96;

/// The traces that a supersingular curve over the field can have (Waterhouse), and perhaps more.
fn possible_traces(field: &FiniteField) -> Vec<Integer> {
    let root = field.as_zq().p_power(field.degree().div_ceil(2) as u32);
    let largest = if field.degree().is_multiple_of(2) { 2 } else { i32::from(*field.p() <= 3) };
    (-largest..=largest).map(|k| root.clone() * k).collect()
}

/// Whether a curve over a finite field is supersingular.
pub fn is_supersingular(curve: &Curve<FiniteField>) -> Result<bool> {
    let field = &curve.ring;
    if *field.p() <= HASSE_UP_TO {
        return Ok(curve.over_zq()?.hasse_invariant()?.is_zero());
    } else if let Some(answer) = curve.supersingular_by_automorphisms(field.p()) {
        return Ok(answer);
    }
    let j = curve.j_invariant()?;
    if field.is_in_subfield(&j)? {
        return is_supersingular(&subfield::descend(field, &j)?);
    } else if field.degree() > 2 {
        return Ok(false);
    }
    let (mut left, mut rng) = (possible_traces(field), Rng::new(0));
    for _ in 0..POINTS {
        if !left.is_empty() {
            left = candidates::sift(curve.probe(&mut rng)?, left)?;
        }
    }
    Ok(!left.is_empty())
}

/// The trace of a curve, unless it is ordinary.
pub fn supersingular_trace(curve: &Curve<FiniteField>) -> Result<Option<Integer>> {
    is_supersingular(curve)?.then(|| candidates::decide(curve, possible_traces(&curve.ring))).transpose()
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    supersingular_trace(curve)?.map_or_else(|| Method::Supersingular.refuse("a supersingular curve"), Ok)
}
