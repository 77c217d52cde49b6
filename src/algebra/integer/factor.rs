//! The prime factors of an integer.
//!
//! Small primes are removed by trial division. What is left is split repeatedly (`divisor.rs`), the smaller part first,
//! until each part is a prime power. The *effort* bounds the work on each part, and each unit of it doubles that work.
//! If a part does not split within the effort, the result is an error that lists the primes found so far.

use super::divisor::proper_divisor;
use super::primes::{self, TRIAL_BOUND, is_prime, perfect_power};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The work that [`factor`] spends on each composite by default. Each unit doubles it.
pub const DEFAULT_EFFORT: u32 = 24;

/// Gives numbers that may share a factor with a composite.
pub type Hints<'a> = &'a dyn Fn() -> Result<Vec<Integer>>;

/// For a composite of at most this many bits the hints are not computed, since splitting it directly is taken to be
/// faster. The bound is an estimate.
const HINTED_BITS: u32 = 130;

/// The largest divisor of n that is prime to `other`.
pub fn coprime_part(n: &Integer, other: &Integer) -> Integer {
    let mut rest = n.clone();
    let mut common = other.clone().gcd(n);
    while common > 1 {
        rest /= &common;
        // The square removes a high power in few rounds.
        common = common.square().gcd(&rest);
    }
    rest
}

/// The primes of a positive `n`, rising, with their exponents.
pub fn factor(n: &Integer, effort: u32) -> Result<Vec<(Integer, u32)>> {
    factor_where(n, effort, &|_| Ok(true), &|| Ok(Vec::new()))
}

/// The prime factors that [`factor`] finds before it meets a part that it cannot split, or all of them if there is no
/// such part.
pub fn partial_factor(n: &Integer, effort: u32) -> Result<Vec<(Integer, u32)>> {
    let outcome = factor(n, effort);
    if let Err(Error::Algebra(cause)) = &outcome
        && let AlgebraError::Unsplit { found, .. } = &**cause
    {
        return Ok(found.clone());
    }
    outcome
}

/// Takes the small primes out of `rest`, and gives them with their exponents.
fn trial_division(rest: &mut Integer) -> Vec<(Integer, u32)> {
    let mut found = Vec::new();
    for p in primes::from(2).map(|p| p as u32) {
        // The square is taken only for p < 2^12, so it fits a `u32`.
        if p >= TRIAL_BOUND || *rest < p * p {
            break;
        }
        if rest.is_divisible_u(p) {
            let p = Integer::from(p);
            let exponent = rest.remove_factor_mut(&p);
            found.push((p, exponent));
        }
    }
    found
}

/// A proper divisor of a composite, from a hint if one gives it.
fn split(composite: &Integer, effort: u32, hints: Hints) -> Result<Option<Integer>> {
    if composite.significant_bits() > HINTED_BITS {
        for hint in hints()? {
            let common = hint.gcd(composite);
            if common > 1 && common < *composite {
                return Ok(Some(common));
            }
        }
    }
    proper_divisor(composite, effort)
}

/// Like [`factor`], but each composite divisor that turns up is first passed to `is_needed`. If the answer is `false`,
/// that divisor is not split, and its primes are left out of the result.
pub fn factor_where(
    n: &Integer,
    effort: u32,
    is_needed: &dyn Fn(&Integer) -> Result<bool>,
    hints: Hints,
) -> Result<Vec<(Integer, u32)>> {
    let mut rest = n.clone();
    let mut found = trial_division(&mut rest);
    watch::stage("factoring", || {
        let mut pending = vec![rest.clone()];
        while let Some(part) = pending.pop() {
            // Some primes of this part may have been removed from `rest` since the part was put on the stack.
            let part = part.gcd(&rest);
            if part == 1 {
                continue;
            }
            let (part, _) = perfect_power(&part)?;
            if is_prime(&part)? {
                let exponent = rest.remove_factor_mut(&part);
                found.push((part, exponent));
            } else if !is_needed(&part)? {
                rest = coprime_part(&rest, &part);
            } else if let Some(divisor) = split(&part, effort, hints)? {
                let cofactor = part / &divisor;
                let larger_first = if divisor < cofactor { [cofactor, divisor] } else { [divisor, cofactor] };
                pending.extend(larger_first);
            } else {
                found.sort();
                return Err(AlgebraError::Unsplit { composite: part, effort, found }.into());
            }
        }
        found.sort();
        Ok(found)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::ops::Pow;

    #[test]
    fn each_method_finds_the_primes_that_were_multiplied() {
        let prime = |digits: u32| Integer::from(10).pow(digits).next_prime();
        for sizes in
            [&[(0, 3), (4, 2), (5, 1), (9, 3)][..], &[(13, 1), (80, 1)], &[(12, 2), (190, 1)], &[(19, 1), (20, 1)]]
        {
            let expected: Vec<_> = sizes.iter().map(|&(digits, exponent)| (prime(digits), exponent)).collect();
            let n: Integer = expected.iter().map(|(p, exponent)| p.clone().pow(exponent)).product();
            assert_eq!(factor(&n, DEFAULT_EFFORT).unwrap(), expected);
        }
    }
}
