//! Testing a claimed number of points n without counting.
//!
//! Over a field of q elements, n must kill the points of the curve, and 2q + 2 − n must kill the points of its
//! quadratic twist (`candidates.rs`). If n is a prime above 4√q, one nonzero point that n kills proves the claim: the
//! count is then a multiple of n, and Hasse's interval has room for only one such multiple.

use super::{candidates, fastest_trace, hasse_bound};
use crate::algebra::integer::primes;
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, TwistPoint};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::Integer;

/// Up to this q, the points are counted if no point refutes the claim, which costs next to nothing. For a larger q,
/// each pair of points lets a wrong claim pass with a chance of at most a half (Cremona and Sutherland 2010).
const COUNTED_UP_TO: u32 = 1 << 16;

/// What a test of a claimed order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claimed order differs from q + 1 by more than 2√q.
    OutsideHasseBound,
    /// A point of the curve or of its twist is not killed.
    Refuted,
    /// Every point was killed, which a wrong order can achieve too.
    Consistent,
    /// A point has the claimed order, which is prime and the only multiple of itself within Hasse's bound.
    Proved,
    /// The points did not decide, so the curve was counted. The value says whether the claim is true.
    Counted(bool),
}

/// Tests `n` on `points` random points of the curve, and on as many of its twist.
pub fn verify(curve: &Curve<FiniteField>, n: &Integer, points: usize, rng: &mut Rng) -> Result<Verdict> {
    let q = curve.ring.q();
    let trace = q.clone() + 1u32 - n;
    let bound = hasse_bound(&curve.ring);
    if *trace.as_abs() > bound {
        return Ok(Verdict::OutsideHasseBound);
    }
    let twist = curve.twist()?;
    // In a field of at most four elements a curve may have no point to test.
    let one_point_proves = *n > bound * 2u32 && q > 4 && primes::is_prime(n)?;
    watch::stage("testing points", || {
        for done in 0..points {
            watch::progress(done, points)?;
            for (curve, sign) in [(curve, 1), (&twist, -1)] {
                let test = TwistPoint { curve: curve.clone(), point: curve.random_point(rng)?, sign };
                if candidates::sift(test, vec![trace.clone()])?.is_empty() {
                    return Ok(Verdict::Refuted);
                }
                // The curve comes before its twist, so this is a point of the curve.
                if one_point_proves {
                    return Ok(Verdict::Proved);
                }
            }
        }
        if q <= COUNTED_UP_TO {
            return Ok(Verdict::Counted(fastest_trace(curve)? == trace));
        }
        Ok(Verdict::Consistent)
    })
}
