//! Telling a few possible traces apart by points.
//!
//! Over a field of q elements, the true trace t has (q + 1 − t)·P = 0 for each point P of the curve, and
//! (q + 1 + t)·P = 0 for each point P of its quadratic twist. If q > 49, every other value in Hasse's interval fails
//! this test on some point of the curve or of the twist (Cremona and Sutherland 2010). The points that pass form a
//! subgroup, so the value then fails on at least half of the points of that curve.

use super::{bsgs, enumerate};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, TwistPoint};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The traces t among `candidates` for which q + 1 − sign·t kills the point of `test`. The sign is 1 if that point is
/// on the curve, and −1 if it is on the twist.
pub fn sift(test: TwistPoint<FiniteField>, candidates: Vec<Integer>) -> Result<Vec<Integer>> {
    let TwistPoint { curve, point, sign } = test;
    // The possible traces of a supersingular curve share a large factor, so the point is multiplied by it only once.
    let common = candidates.iter().fold(Integer::new(), |common, t| common.gcd(t)).max(1.into());
    let target = curve.multiple(&(curve.ring.q() + 1u32), &point)?;
    let step = curve.multiple(&common, &point)?;
    let mut left = Vec::new();
    for t in candidates {
        if curve.multiple(&(t.clone() / &common * sign), &step)? == target {
            left.push(t);
        }
    }
    Ok(left)
}

/// The trace, which is known to be among the `candidates`. These must be distinct and lie in Hasse's interval, or else
/// two of them could pass on every point, and the search would not end.
pub fn decide(curve: &Curve<FiniteField>, candidates: Vec<Integer>) -> Result<Integer> {
    if curve.ring.q() < bsgs::LEAST_FIELD {
        return enumerate::trace(curve);
    }
    watch::stage("testing points", || {
        let mut rng = Rng::new(0);
        let mut left = candidates;
        while left.len() > 1 {
            left = sift(curve.random_twist_point(&mut rng)?, left)?;
        }
        left.pop().ok_or(Error::Internal("no candidate for the trace is left"))
    })
}

/// Fails unless `trace` passes the test on one random point of the curve and on one random point of its twist.
pub fn confirm(curve: &Curve<FiniteField>, trace: &Integer) -> Result<()> {
    // The searches have the seed 0, so these points are new.
    let mut rng = Rng::new(1);
    let mut untested_signs = vec![1, -1];
    while !untested_signs.is_empty() {
        let TwistPoint { curve, point, sign } = curve.random_twist_point(&mut rng)?;
        let count = curve.ring.q() + 1u32 - trace.clone() * sign;
        if untested_signs.contains(&sign) && curve.multiple(&count, &point)?.is_some() {
            return Err(Error::Internal("a count does not fit a point"));
        }
        untested_signs.retain(|&other| other != sign);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Ring;

    /// By PARI, y² = x³ + x + 3 has the trace -890 over GF(1000003).
    #[test]
    fn only_the_true_trace_is_confirmed() {
        let k = FiniteField::prime(&1_000_003.into());
        let curve = Curve::short(&k, k.int(1), k.int(3));
        let confirmed: Vec<i32> = (-2000..=2000).filter(|&trace| confirm(&curve, &trace.into()).is_ok()).collect();
        assert_eq!(confirmed, [-890]);
    }
}
