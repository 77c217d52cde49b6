//! Compositions of isogenies, which stay shallow however they are built up.
//!
//! A composition keeps its two parts, both to map points and to be saved. A loop that composes one step at a time would
//! nest them as deep as it has rounds. So a tree that has become much deeper than the logarithm of its size is built
//! again from its balanced subtrees, as in a scapegoat tree. That is a few more compositions for each step.

use super::{Derived, Value};
use crate::algebra::AnyRing;
use crate::curve::Isogeny;
use crate::error::Error;
use crate::lang::failure::Outcome;
use crate::runtime::watch;

/// The levels beyond twice the logarithm of its size that a balanced tree may have.
const BALANCED: f64 = 8.0;

/// The levels beyond that at which a tree is built again.
const TOO_DEEP: f64 = 64.0;

/// An isogeny over a ring that contains its own.
pub fn isogeny_over(ring: &AnyRing, isogeny: &Isogeny<AnyRing>) -> Outcome<Isogeny<AnyRing>> {
    if *ring == isogeny.domain.ring {
        return Ok(isogeny.clone());
    }
    Ok(isogeny.map(ring, &|c| ring.embed(&isogeny.domain.ring, c))?)
}

/// Two isogenies over the ring where they meet.
pub fn meet_isogenies(f: &Isogeny<AnyRing>, g: &Isogeny<AnyRing>) -> Outcome<[Isogeny<AnyRing>; 2]> {
    let ring = f.domain.ring.common(&g.domain.ring)?;
    Ok([isogeny_over(&ring, f)?, isogeny_over(&ring, g)?])
}

fn isogeny(value: &Value) -> Outcome<&Isogeny<AnyRing>> {
    let Value::Isogeny(isogeny) = value else {
        return Err(Error::Internal("a part of a composition is no isogeny").into());
    };
    Ok(isogeny)
}

/// The isogeny `second` after `first`, with exactly these two parts.
fn pair(second: &Value, first: &Value) -> Outcome<Value> {
    let [g, f] = meet_isogenies(isogeny(second)?, isogeny(first)?)?;
    if !g.is_deferred() && !f.is_deferred() {
        let coefficients = 4.0 * g.degree.to_f64() * f.degree.to_f64();
        watch::reserve_value(coefficients * f.domain.ring.bytes(&f.maps()?.x_numerator[0]), "the composition")?;
    }
    Ok(Value::Isogeny(Derived::new(g.after(&f)?, "compose", [("", second.clone()), ("", first.clone())])?))
}

/// The levels that a tree has beyond twice the logarithm of its size.
fn excess_depth(isogeny: &Value) -> f64 {
    let size = isogeny.size();
    size.depth as f64 - 2.0 * size.weight.log2()
}

/// Adds the largest balanced subtrees to `found`, the last to be applied first.
fn balanced_parts(isogeny: &Value, found: &mut Vec<Value>) {
    match isogeny {
        Value::Isogeny(made) if made.function == "compose" && excess_depth(isogeny) > BALANCED => {
            made.arguments.iter().for_each(|part| balanced_parts(part, found));
        }
        _ => found.push(isogeny.clone()),
    }
}

/// The composition of some isogenies, split where half of their size lies on each side.
fn balanced(parts: &[Value]) -> Outcome<Value> {
    if let [only] = parts {
        return Ok(only.clone());
    }
    let weight = |part: &Value| part.size().weight;
    let half = parts.iter().map(weight).sum::<f64>() / 2.0;
    let mut middle = 1;
    let mut before = weight(&parts[0]);
    while middle + 1 < parts.len() && before + weight(&parts[middle]) / 2.0 < half {
        before += weight(&parts[middle]);
        middle += 1;
    }
    pair(&balanced(&parts[..middle])?, &balanced(&parts[middle..])?)
}

/// The isogeny `second` after `first`.
pub fn compose(second: &Value, first: &Value) -> Outcome<Value> {
    let whole = pair(second, first)?;
    if excess_depth(&whole) <= BALANCED + TOO_DEEP {
        return Ok(whole);
    }
    let mut parts = Vec::new();
    balanced_parts(&whole, &mut parts);
    balanced(&parts)
}
