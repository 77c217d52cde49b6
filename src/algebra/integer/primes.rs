//! Primality and factoring of integers.

use crate::error::{AlgebraError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Complete, Integer};

/// The steps of Pollard's rho method that [`factor`] spends on each composite by default, as a power of two.
pub const DEFAULT_EFFORT: u32 = 24;

/// The largest integer that is tested for primality, in bits.
const MAX_BITS: u32 = 1 << 16;

const TRIAL_BOUND: u32 = 1 << 12;

/// GMP's Baillie–PSW test and one more Miller–Rabin round: exact below 2^64, and no exception is known.
pub fn is_prime(n: &Integer) -> Result<bool> {
    if n.significant_bits() > MAX_BITS && !(2..TRIAL_BOUND).any(|d| n.is_divisible_u(d)) {
        return Err(Error::limit("the integer to test for primality", format!("{MAX_BITS} bits")));
    }
    Ok(*n > 1 && n.is_probably_prime(25) != IsPrime::No)
}

/// Fails unless `p` is prime.
pub fn require_prime(p: &Integer) -> Result<()> {
    if is_prime(p)? { Ok(()) } else { Err(Error::NotPrime(excerpt(&p.to_string()))) }
}

/// The exponent of `p` in a non-zero `n`, and the rest of `n`.
pub fn split(n: &Integer, p: &Integer) -> (u32, Integer) {
    let (rest, exponent) = n.clone().remove_factor(p);
    (exponent, rest)
}

/// The exponent of `p` in a rational number that is not zero.
pub fn rational_valuation(r: &rug::Rational, p: &Integer) -> i64 {
    i64::from(split(r.numer(), p).0) - i64::from(split(r.denom(), p).0)
}

/// The prime divisors of a small number, rising.
pub fn prime_divisors(mut n: usize) -> Vec<usize> {
    let mut found = Vec::new();
    for r in 2.. {
        if r * r > n {
            break;
        } else if n.is_multiple_of(r) {
            found.push(r);
            while n.is_multiple_of(r) {
                n /= r;
            }
        }
    }
    found.extend((n > 1).then_some(n));
    found
}

/// (b, k) with n = b^k and k as large as can be, for n > 1 without small factors.
fn deepest_root(n: &Integer) -> Result<(Integer, u32)> {
    let (mut base, mut exponent, mut k) = (n.clone(), 1, 2);
    while base.is_perfect_power() {
        loop {
            watch::checkpoint()?;
            let root = base.root_ref(k).complete();
            if root.clone().pow(k) == base {
                (base, exponent) = (root, exponent * k);
                break;
            }
            k += 1;
        }
    }
    Ok((base, exponent))
}

/// (p, d) with q = p^d, if q is a prime power.
pub fn prime_power(q: &Integer) -> Result<Option<(Integer, u32)>> {
    if *q < 2 {
        return Ok(None);
    } else if let Some(p) = (2..TRIAL_BOUND).find(|&p| q.is_divisible_u(p)).map(Integer::from) {
        let (d, rest) = split(q, &p);
        return Ok((rest == 1).then_some((p, d)));
    }
    let (p, d) = deepest_root(q)?;
    Ok(is_prime(&p)?.then_some((p, d)))
}

/// A proper divisor of a composite `n` by Pollard's rho method in Brent's form, within 2^effort steps.
fn rho(n: &Integer, effort: u32) -> Result<Option<Integer>> {
    let (budget, mut spent, mut batch) = (1u64 << effort, 0, 128);
    for constant in 1u32.. {
        let (mut y, mut anchor, mut product) = (Integer::from(2), Integer::from(2), Integer::from(1));
        for step in 1u64.. {
            y = (y.square() + constant) % n;
            product = product * (&y - &anchor).complete() % n;
            if step.is_power_of_two() {
                anchor.clone_from(&y);
            }
            spent += 1;
            if step.is_multiple_of(batch) {
                watch::progress(spent as usize, budget as usize)?;
                match product.gcd_ref(n).complete() {
                    divisor if divisor == *n => break,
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

/// The primes of a positive `n`, rising, with their exponents.
pub fn factor(n: &Integer, effort: u32) -> Result<Vec<(Integer, u32)>> {
    let (mut found, mut rest) = (Vec::new(), n.clone());
    for p in 2..TRIAL_BOUND {
        if rest.is_divisible_u(p) {
            found.push((Integer::from(p), rest.remove_factor_mut(&Integer::from(p))));
        }
    }
    watch::stage("factoring", || {
        while rest > 1 {
            let mut part = deepest_root(&rest)?.0;
            while !is_prime(&part)? {
                let Some(divisor) = rho(&part, effort)? else {
                    return Err(AlgebraError::Unsplit { composite: part, effort, found }.into());
                };
                part = deepest_root(&divisor)?.0;
            }
            let exponent = rest.remove_factor_mut(&part);
            found.push((part, exponent));
        }
        found.sort();
        Ok(found)
    })
}
