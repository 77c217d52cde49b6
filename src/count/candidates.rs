//! Telling a few possible traces apart by points.

use super::{bsgs, enumerate};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Probe};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The traces t among `candidates` for which q + 1 − sign·t kills a point.
pub fn sift(Probe { curve, point, sign }: Probe<FiniteField>, candidates: Vec<Integer>) -> Result<Vec<Integer>> {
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
pub fn decide(curve: &Curve<FiniteField>, mut candidates: Vec<Integer>) -> Result<Integer> {
    if curve.ring.q() < bsgs::LEAST_FIELD {
        return enumerate::trace(curve);
    }
    let mut rng = Rng::new(0);
    watch::stage("testing points", || {
        while candidates.len() > 1 {
            candidates = sift(curve.probe(&mut rng)?, std::mem::take(&mut candidates))?;
        }
        candidates.pop().ok_or(Error::Internal("no candidate for the trace is left"))
    })
}

/// Fails unless a trace fits a point of the curve and one of its twist.
pub fn confirm(curve: &Curve<FiniteField>, trace: &Integer) -> Result<()> {
    let (mut rng, mut signs) = (Rng::new(1), vec![1, -1]);
    while !signs.is_empty() {
        let Probe { curve, point, sign } = curve.probe(&mut rng)?;
        if signs.contains(&sign) && curve.multiple(&(curve.ring.q() + 1u32 - trace.clone() * sign), &point)?.is_some() {
            return Err(Error::Internal("a count does not fit a point"));
        }
        signs.retain(|&other| other != sign);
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
