//! Whether a curve has a prime number of points, up to a cofactor.
//!
//! For most curves the answer is no, and that can be seen long before the count is complete. The method of Schoof,
//! Elkies and Atkin (`sea/`) learns for one small prime ℓ after another whether ℓ divides the number of points. It
//! stops at the first ℓ that rules out the wanted form of that number: this is the early abort (Lercier 1997). The
//! benchmark's part `prime-orders` times searches that use it.

use super::{CountedCurve, Method, choose, hasse_bound, sea};
use crate::algebra::Field;
use crate::algebra::integer::primes;
use crate::error::{Error, Result};
use rug::Integer;

/// Whether the number of points of the reduction is `cofactor` times a prime. If the count is completed, `counted`
/// stores it.
pub fn has_prime_order(counted: &CountedCurve, cofactor: &Integer) -> Result<bool> {
    let curve = counted.finite_reduction()?;
    let least_count = curve.ring.q() + 1u32 - hasse_bound(&curve.ring);
    // A prime ℓ of the cofactor must divide the count. Any other ℓ may divide it only if the count can be cofactor·ℓ.
    let fits = |l: usize, divides_count: bool| {
        if cofactor.is_divisible_u(l as u32) {
            divides_count
        } else {
            !divides_count || cofactor.clone() * l >= least_count
        }
    };
    if curve.quick_two_torsion()?.is_some_and(|count_is_even| !fits(2, count_is_even)) {
        return Ok(false);
    }
    if !counted.is_known() && choose(&curve)? == Method::Sea {
        match sea::trace_or_abort(&curve, &fits) {
            Ok(Some(trace)) => counted.store_trace(&trace),
            Ok(None) => return Ok(false),
            // The count below falls back on another method.
            Err(Error::Count(_)) => {}
            Err(other) => return Err(other),
        }
    }
    let count = counted.count()?;
    Ok(count.is_divisible(cofactor) && primes::is_prime(&(count / cofactor))?)
}
