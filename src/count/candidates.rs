//! Telling a few possible traces apart by points.

use super::{bsgs, enumerate};
use crate::algebra::Zq;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The traces t among `candidates` for which q + 1 − sign·t kills a random point of `curve`.
pub fn sift(curve: &Curve<Zq>, sign: i32, candidates: Vec<Integer>, rng: &mut Rng) -> Result<Vec<Integer>> {
    let point = curve.random_point(rng)?;
    let common = candidates.iter().fold(Integer::new(), |common, t| common.gcd(t)).max(1.into());
    let (target, step) = (curve.multiple(&(curve.ring.q() + 1u32), &point)?, curve.multiple(&common, &point)?);
    let mut left = Vec::new();
    for t in candidates {
        if curve.multiple(&(t.clone() / &common * sign), &step)? == target {
            left.push(t);
        }
    }
    Ok(left)
}

/// The trace, which is known to be among the `candidates`.
pub fn decide(curve: &Curve<Zq>, mut candidates: Vec<Integer>) -> Result<Integer> {
    if curve.ring.q() < bsgs::LEAST_FIELD {
        return enumerate::trace(curve);
    }
    let (twist, mut rng) = (curve.twist()?, Rng::new(0));
    watch::stage("testing points", || {
        for (curve, sign) in [(curve, 1), (&twist, -1)].into_iter().cycle() {
            if candidates.len() <= 1 {
                break;
            }
            candidates = sift(curve, sign, std::mem::take(&mut candidates), &mut rng)?;
        }
        candidates.pop().ok_or(Error::Internal("no candidate for the trace is left"))
    })
}
