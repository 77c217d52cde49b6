//! Finds one proper divisor of a composite n, within an *effort*: a number that bounds the work, which each unit
//! doubles. Below, p is the least prime factor of n, and B1 is the bound of the first stage of the elliptic curve
//! method.
//!
//! | Method | Its cost depends on | It runs |
//! | --- | --- | --- |
//! | Pollard's rho | the least prime p, as √p | first, and briefly |
//! | elliptic curves (`ecm.rs`) | p, less than any power | briefly before the sieve, and in full where there is no sieve |
//! | the quadratic sieve | n alone | if n is short enough for the effort |
//!
//! The shares of the methods are estimates. The benchmark's rows "factor a 50-digit integer" and "find an 18-digit
//! factor", and their variants, exercise them.

use super::ecm::EcmStages;
use crate::algebra::{Field, FiniteField, Ring};
use crate::error::{Error, Result};
use crate::runtime::{parallel, watch};
use rug::Integer;
use rusqsieve::{FactorConfig, Natural, Parallelism, ProgressAction, ProgressSnapshot};

/// The greatest effort that is spent on Pollard's method. Any further effort goes to elliptic curves.
const RHO_EFFORT: u32 = 16;

/// The effort of Pollard's method where many curves will follow it.
const BRIEF_RHO_EFFORT: u32 = 11;

/// The sieve is used if n has at most this many bits for each unit of effort.
const SIEVED_BITS_PER_EFFORT: u32 = 10;

/// The sieve is never used if n has more bits than this.
const MOST_SIEVED_BITS: u32 = 330;

/// The bound B1 of the first curves. [`EcmStages::new`] needs it to exceed 105.
const LEAST_B1: u64 = 300;
const _: () = assert!(LEAST_B1 > 105);

/// The largest B1. It limits the memory of the second stage, which keeps a table of its primes.
const LARGEST_B1: u64 = 3_000_000;

/// A proper divisor within 2^effort steps of y → y² + c (Pollard 1975, in the form of Brent 1980).
///
/// `ring` is Z/n. Modulo p the sequence repeats after about √p steps. Each term is compared with the term whose index
/// is the last power of 2, and the differences are multiplied so that a batch of them shares one gcd with n.
fn by_rho(ring: &FiniteField, effort: u32) -> Result<Option<Integer>> {
    let n = ring.p();
    let budget = 1u64 << effort;
    let mut spent = 0;
    let mut batch = 128;
    for c in (1..).map(|c| ring.int(c)) {
        let mut y = ring.int(2);
        let mut saved = y.clone();
        let mut product = ring.one();
        for step in 1u64.. {
            y = formula!(ring: y^2 + c);
            product = formula!(ring: product*(y - saved));
            if step.is_power_of_two() {
                saved = y.clone();
            }
            spent += 1;
            if !step.is_multiple_of(batch) {
                continue;
            }
            watch::checkpoint()?;
            let divisor = ring.constant(&product).gcd(n);
            if divisor == *n {
                break;
            } else if divisor > 1 {
                return Ok(Some(divisor));
            } else if spent >= budget {
                return Ok(None);
            }
        }
        // The gcd was n, so all the prime factors appeared within one batch. The next c is tried with shorter batches.
        batch = (batch / 8).max(1);
    }
    Ok(None)
}

/// A proper divisor by the elliptic curve method in `ring` = Z/n. The curves are tried two at a time with rising bounds
/// B1, until the sum of B1 over all the curves reaches the `budget`.
fn by_curves(ring: &FiniteField, budget: u64) -> Result<Option<Integer>> {
    let mut b1 = LEAST_B1;
    // Suyama's parameter σ of the next curve, which must be at least 6.
    let mut sigma = 6;
    let mut spent = 0;
    while spent < budget {
        let stages = EcmStages::new(b1);
        // About √B1 curves find most primes of the size that suits B1. The later, larger bounds find those primes too,
        // so only a quarter of that number is tried: √B1/8 pairs.
        for _ in 0..b1.isqrt() / 8 + 1 {
            watch::progress(spent as usize, budget as usize)?;
            let mut divisor = None;
            for outcome in watch::map(&[sigma, sigma + 1], |&sigma| stages.try_curve(ring, sigma)) {
                divisor = divisor.or(outcome?);
            }
            sigma += 2;
            spent += 2 * b1;
            if divisor.is_some() || spent >= budget {
                return Ok(divisor);
            }
        }
        b1 = (2 * b1).min(LARGEST_B1);
    }
    Ok(None)
}

/// A prime divisor by the self-initialising quadratic sieve of `rusqsieve`. Its answer is checked.
fn by_sieve(n: &Integer) -> Result<Option<Integer>> {
    let Ok(natural) = n.to_string().parse::<Natural>() else { return Ok(None) };
    let refused = |cause: std::io::Error| Error::NoThread { what: "the quadratic sieve", cause: cause.to_string() };
    let threads = parallel::startable_threads().map_err(refused)?;
    let threads = Parallelism::threads(threads).unwrap_or(Parallelism::Auto);
    let config = FactorConfig::default().with_parallelism(threads).with_progress_interval(watch::TICK);
    let observe = |snapshot: &ProgressSnapshot| {
        let thousandths = 1000.0 * snapshot.amount().fraction().unwrap_or(0.0);
        match watch::progress(thousandths as usize, 1000) {
            Ok(()) => ProgressAction::Continue,
            Err(_) => ProgressAction::Cancel,
        }
    };
    let factors = rusqsieve::factor_with_progress(natural, config, observe);
    watch::checkpoint()?;
    let Ok(factors) = factors else { return Ok(None) };
    let Some((prime, _)) = factors.iter().next() else { return Ok(None) };
    let divisor = prime.to_string().parse::<Integer>().ok();
    Ok(divisor.filter(|divisor| *divisor > 1 && divisor < n && n.is_divisible(divisor)))
}

/// A proper divisor of an odd composite n that is not a perfect power, or `None` if the effort does not find one.
pub fn proper_divisor(n: &Integer, effort: u32) -> Result<Option<Integer>> {
    // The arithmetic of a prime field works modulo any odd number, until an inversion fails.
    let ring = FiniteField::prime(n);
    let bits = n.significant_bits();

    let rho_effort = if effort > RHO_EFFORT + 2 { BRIEF_RHO_EFFORT } else { effort.min(RHO_EFFORT) };
    if let Some(divisor) = by_rho(&ring, rho_effort)? {
        return Ok(Some(divisor));
    }
    if bits <= (SIEVED_BITS_PER_EFFORT * effort).min(MOST_SIEVED_BITS) {
        // The budget for these curves grows with n so that they take a small part of the time that the sieve would.
        if let Some(divisor) = by_curves(&ring, 1 << (bits / 12 + 1))? {
            return Ok(Some(divisor));
        }
        if let Some(divisor) = by_sieve(n)? {
            return Ok(Some(divisor));
        }
    }
    if effort > RHO_EFFORT { by_curves(&ring, 1 << (effort - 2)) } else { Ok(None) }
}
