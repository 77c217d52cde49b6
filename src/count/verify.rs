//! Testing a claimed number of points without counting.

use super::{candidates, hasse_bound};
use crate::algebra::integer::primes;
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Probe};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::Integer;

/// Up to this size a field is counted if no point refutes the claim. Above it, each pair of points lets a wrong claim
/// pass with a chance of at most a half (Cremona and Sutherland).
const COUNTED_UP_TO: u32 = 1 << 16;

/// What a test of a claimed order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    OutsideHasseBound,
    /// A point of the curve or of its twist is not killed.
    Refuted,
    /// Every point was killed, which a wrong order can achieve too.
    Consistent,
    /// A point has the claimed order, which is prime and the only multiple of itself within Hasse's bound.
    Proved,
    /// The points did not decide, and a count did.
    Counted(bool),
}

/// Tests `n` on as many random points of the curve as of its twist.
pub fn verify(curve: &Curve<FiniteField>, n: &Integer, points: usize, rng: &mut Rng) -> Result<Verdict> {
    let (trace, bound, twist) = (curve.ring.q() + 1u32 - n, hasse_bound(&curve.ring), curve.twist()?);
    if trace.clone().abs() > bound {
        return Ok(Verdict::OutsideHasseBound);
    }
    let is_decisive = *n > bound * 2u32 && curve.ring.q() > 4 && primes::is_prime(n)?;
    watch::stage("testing points", || {
        for done in 0..points {
            watch::progress(done, points)?;
            for (curve, sign) in [(curve, 1), (&twist, -1)] {
                let probe = Probe { curve: curve.clone(), point: curve.random_point(rng)?, sign };
                if candidates::sift(probe, vec![trace.clone()])?.is_empty() {
                    return Ok(Verdict::Refuted);
                } else if is_decisive {
                    return Ok(Verdict::Proved);
                }
            }
        }
        if curve.ring.q() <= COUNTED_UP_TO {
            return Ok(Verdict::Counted(super::trace(curve, None)?.0 == trace));
        }
        Ok(Verdict::Consistent)
    })
}
