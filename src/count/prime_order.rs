//! Whether a curve has a prime number of points, up to a cofactor. Most curves show that they have not long before
//! they are counted.

use super::{CountedCurve, Method, choose, hasse_bound, sea};
use crate::algebra::Field;
use crate::algebra::integer::primes;
use crate::error::{Error, Result};
use rug::Integer;

/// Whether the number of points of the reduction is `cofactor` times a prime. A count that ends is kept.
pub fn has_prime_order(counted: &CountedCurve, cofactor: &Integer) -> Result<bool> {
    let curve = counted.finite_reduction()?;
    let least = curve.ring.q() + 1u32 - hasse_bound(&curve.ring);
    // A small ℓ divides the count just if it divides the cofactor, unless ℓ could be the large prime.
    let sieve = |l: usize, divides: bool| match cofactor.is_divisible_u(l as u32) {
        true => divides,
        false => !divides || cofactor.clone() * l >= least,
    };
    if curve.is_plainly_even()?.is_some_and(|is_even| !sieve(2, is_even)) {
        return Ok(false);
    } else if !counted.is_known() && choose(&curve)? == Method::Sea {
        match sea::sifted_trace(&curve, &sieve) {
            Ok(Some(trace)) => counted.remember(&trace),
            Ok(None) => return Ok(false),
            Err(Error::Count(_)) => {}
            Err(other) => return Err(other),
        }
    }
    let count = counted.count()?;
    Ok(count.is_divisible(cofactor) && primes::is_prime(&(count / cofactor))?)
}
