//! Match and sort (Atkin; Blake, Seroussi and Smart, chapter VII): among the traces t that have the known residues
//! modulo the small primes, find those with (q + 1 − t)·P = 0 for a point P. The field has q elements.
//!
//! `sides.rs` writes each such trace as t = g ± b, where the integer g comes from one list (the giants) and b from
//! another (the babies). Then (q + 1)·P = t·P becomes
//!
//! ```text
//! (g − (q + 1))·P = ∓b·P,
//! ```
//!
//! and for a point of the quadratic twist, q + 1 is replaced by −(q + 1). `listing.rs` lists both sides sorted by x,
//! and one pass finds where they meet. The time and the memory are about the square root of the number of traces.

use super::listing::SideListing;
use super::plan::SearchPlan;
use super::sides::SearchSides;
use crate::algebra::{Field, FiniteField};
use crate::count::hasse_bound;
use crate::curve::{Curve, TwistPoint};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::Integer;

/// With more matches than this, the order of the point is too small to help, and another point is drawn.
const MOST_MATCHES: usize = 500;

/// A short list that contains the trace of the curve.
pub fn candidates(curve: &Curve<FiniteField>, plan: &SearchPlan) -> Result<Vec<Integer>> {
    // Threads that keep many elements on the heap wait for each other in the allocator, so these types hold their
    // elements inline. They are for GF(p) with a p of one 64-bit word or of a few words, and for extensions of those
    // fields up to the degrees 12 and 3.
    if let Some(field) = curve.ring.as_word() {
        search(&curve.concrete(field), plan)
    } else if let Some(field) = curve.ring.as_limbs() {
        search(&curve.concrete(field), plan)
    } else if let Some(field) = curve.ring.inline_over_word::<12>() {
        search(&curve.concrete(&field), plan)
    } else if let Some(field) = curve.ring.inline_over_limbs::<3>() {
        search(&curve.concrete(&field), plan)
    } else {
        search(curve, plan)
    }
}

/// [`candidates`] over one type of field.
fn search<F: Field>(curve: &Curve<F>, plan: &SearchPlan) -> Result<Vec<Integer>> {
    let bound = hasse_bound(&curve.ring);
    let sides = SearchSides::new(plan, &bound);
    let mut rng = Rng::new(0);
    // The curve or its twist has a point of large order (Mestre; Schoof 1995, section 3).
    loop {
        if let Some(mut found) = matches(&curve.random_twist_point(&mut rng)?, &sides)? {
            found.retain(|trace| *trace.as_abs() <= bound);
            found.sort();
            found.dedup();
            return Ok(found);
        }
    }
}

/// The traces that fit the sides and one point, unless they are too many.
fn matches<F: Field>(test: &TwistPoint<F>, sides: &SearchSides) -> Result<Option<Vec<Integer>>> {
    let TwistPoint { curve, point, sign } = test;
    let start_of_giants = curve.multiple(&((curve.ring.q() + 1u32) * -sign), point)?;
    let tasks = [(&sides.babies, None), (&sides.giants, start_of_giants)];
    let listings = watch::map(&tasks, |(side, start)| SideListing::new(curve, side, &sides.w, start, point));
    let listings = listings.into_iter().collect::<Result<Vec<_>>>()?;
    let [babies, giants] = &listings[..] else { unreachable!("each task has one result") };

    let mut found = Vec::new();
    let mut babies_left = &babies.points[..];
    for giant in &giants.points {
        let passed = babies_left.iter().take_while(|baby| baby.hash.x < giant.hash.x).count();
        babies_left = &babies_left[passed..];
        for baby in babies_left.iter().take_while(|baby| baby.hash.x == giant.hash.x) {
            for s in giant.hash.signs(baby.hash) {
                found.push(giants.value(giant) - babies.value(baby) * s);
            }
            if found.len() > MOST_MATCHES {
                return Ok(None);
            }
        }
    }
    Ok(Some(found))
}
