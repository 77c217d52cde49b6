//! Factors of integers: by division, Pollard's rho method, elliptic curves and the quadratic sieve, in that order.

use super::ecm::Bounds;
use super::primes::{self, TRIAL_BOUND, deepest_root, is_prime};
use crate::algebra::{Field, FiniteField, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::parallel;
use crate::runtime::watch;
use rug::Integer;
use rusqsieve::{FactorConfig, Natural, Parallelism, ProgressAction, ProgressSnapshot};

/// The work that [`factor`] spends on each composite by default. Each unit doubles it.
pub const DEFAULT_EFFORT: u32 = 24;

/// Past this effort, curves do better than Pollard's method.
const RHO_EFFORT: u32 = 16;

/// The bits that the sieve takes for each unit of effort, and the most that it takes at all.
const SIEVED_BITS: (u32, u32) = (10, 330);

/// The largest first bound of a curve. The second stage keeps a table of its primes.
const LARGEST_BOUND: u64 = 3_000_000;

/// A proper divisor by Pollard's rho method in Brent's form, within 2^effort steps.
fn rho(ring: &FiniteField, effort: u32) -> Result<Option<Integer>> {
    let (budget, mut spent, mut batch) = (1u64 << effort, 0, 128);
    for constant in (1..).map(|c| ring.int(c)) {
        let (mut y, mut anchor, mut product) = (ring.int(2), ring.int(2), ring.one());
        for step in 1u64.. {
            y = ring.add(&ring.square(&y), &constant);
            product = ring.mul(&product, &ring.sub(&y, &anchor));
            if step.is_power_of_two() {
                anchor = y.clone();
            }
            spent += 1;
            if step.is_multiple_of(batch) {
                watch::checkpoint()?;
                match ring.constant(&product).gcd(ring.p()) {
                    divisor if divisor == *ring.p() => break,
                    divisor if divisor > 1 => return Ok(Some(divisor)),
                    _ if spent >= budget => return Ok(None),
                    _ => {}
                }
            }
        }
        // All the primes turned up in one batch.
        batch = (batch / 8).max(1);
    }
    Ok(None)
}

/// A proper divisor by curves whose first bounds rise, until their sum reaches a budget.
fn by_curves(ring: &FiniteField, budget: u64) -> Result<Option<Integer>> {
    let (mut bound, mut spent, mut sigma) = (300, 0, 6);
    while spent < budget {
        let bounds = Bounds::new(bound);
        // About √bound curves find most primes of the size that suits the bound, and the next bound does not take all.
        for _ in 0..bound.isqrt() / 8 + 1 {
            watch::progress(spent as usize, budget as usize)?;
            let found = watch::map(&[sigma, sigma + 1], |&sigma| bounds.try_curve(ring, sigma));
            let divisor = found.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().next();
            (sigma, spent) = (sigma + 2, spent + 2 * bound);
            if divisor.is_some() || spent >= budget {
                return Ok(divisor);
            }
        }
        bound = (2 * bound).min(LARGEST_BOUND);
    }
    Ok(None)
}

/// A prime divisor by the self-initialising quadratic sieve of `rusqsieve`.
fn by_sieve(n: &Integer) -> Result<Option<Integer>> {
    let Ok(natural) = n.to_string().parse::<Natural>() else { return Ok(None) };
    let refused = |cause: std::io::Error| Error::NoThread { what: "the quadratic sieve", cause: cause.to_string() };
    let threads = parallel::startable_threads().map_err(refused)?;
    let threads = Parallelism::threads(threads).unwrap_or(Parallelism::Auto);
    let config = FactorConfig::default().with_parallelism(threads).with_progress_interval(watch::TICK);
    let observe = |snapshot: &ProgressSnapshot| {
        let thousandths = 1000.0 * snapshot.amount().fraction().unwrap_or(0.0);
        watch::progress(thousandths as usize, 1000).map_or(ProgressAction::Cancel, |()| ProgressAction::Continue)
    };
    let factors = rusqsieve::factor_with_progress(natural, config, observe);
    watch::checkpoint()?;
    let first = factors.ok().and_then(|factors| factors.iter().next()?.0.to_string().parse::<Integer>().ok());
    Ok(first.filter(|divisor| *divisor > 1 && divisor < n && n.is_divisible(divisor)))
}

/// A proper divisor of an odd composite that is no power.
fn divisor(n: &Integer, effort: u32) -> Result<Option<Integer>> {
    // The arithmetic of a prime field works modulo any odd number, until an inversion fails.
    let (ring, bits) = (FiniteField::prime(n), n.significant_bits());
    let is_sieved = bits <= (SIEVED_BITS.0 * effort).min(SIEVED_BITS.1);
    let mut found = rho(&ring, effort.min(if effort > RHO_EFFORT + 2 { 11 } else { RHO_EFFORT }))?;
    if found.is_none() && is_sieved {
        // The curves take a small part of the time that the sieve would.
        found = by_curves(&ring, 1 << (bits / 12 + 1))?.map_or_else(|| by_sieve(n), |divisor| Ok(Some(divisor)))?;
    }
    if found.is_none() && effort > RHO_EFFORT { by_curves(&ring, 1 << (effort - 2)) } else { Ok(found) }
}

/// Gives numbers that may share a factor with a composite.
pub type Hints<'a> = &'a dyn Fn() -> Result<Vec<Integer>>;

/// Below this many bits a composite is split sooner than its hints are found.
const HINTED_BITS: u32 = 130;

/// n without the primes of `other`.
pub fn coprime_part(n: &Integer, other: &Integer) -> Integer {
    let (mut rest, mut common) = (n.clone(), other.clone().gcd(n));
    while common > 1 {
        rest /= &common;
        common = common.square().gcd(&rest);
    }
    rest
}

/// The primes of a positive `n`, rising, with their exponents.
pub fn factor(n: &Integer, effort: u32) -> Result<Vec<(Integer, u32)>> {
    factor_where(n, effort, &|_| Ok(true), &|| Ok(Vec::new()))
}

/// The primes that [`factor`] finds before a part does not split.
pub fn partial_factor(n: &Integer, effort: u32) -> Result<Vec<(Integer, u32)>> {
    factor(n, effort).or_else(|error| match &error {
        Error::Algebra(cause) => {
            if let AlgebraError::Unsplit { found, .. } = &**cause {
                Ok(found.clone())
            } else {
                Err(error)
            }
        }
        _ => Err(error),
    })
}

/// [`factor`] without the primes of each composite divisor that turns up and is not needed.
pub fn factor_where(
    n: &Integer,
    effort: u32,
    is_needed: &dyn Fn(&Integer) -> Result<bool>,
    hints: Hints,
) -> Result<Vec<(Integer, u32)>> {
    let hinted = |part: &Integer| -> Result<_> {
        let hints = if part.significant_bits() > HINTED_BITS { hints()? } else { Vec::new() };
        Ok(hints.into_iter().map(|hint| hint.gcd(part)).find(|common| *common > 1 && common < part))
    };
    let (mut found, mut rest) = (Vec::new(), n.clone());
    for p in primes::from(2).map(|p| p as u32).take_while(|&p| p < TRIAL_BOUND) {
        if rest < p * p {
            break;
        } else if rest.is_divisible_u(p) {
            found.push((Integer::from(p), rest.remove_factor_mut(&Integer::from(p))));
        }
    }
    watch::stage("factoring", || {
        // Divisors of the rest, which a split has given.
        let mut pending = vec![rest.clone()];
        while let Some(part) = pending.pop().map(|part| part.gcd(&rest)) {
            if part == 1 {
                continue;
            }
            let part = deepest_root(&part)?.0;
            if is_prime(&part)? {
                let exponent = rest.remove_factor_mut(&part);
                found.push((part, exponent));
            } else if !is_needed(&part)? {
                rest = coprime_part(&rest, &part);
            } else if let Some(divisor) =
                hinted(&part)?.map_or_else(|| divisor(&part, effort), |common| Ok(Some(common)))?
            {
                let mut pair = [part / &divisor, divisor];
                pair.sort_by(|a, b| b.cmp(a));
                pending.extend(pair);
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
