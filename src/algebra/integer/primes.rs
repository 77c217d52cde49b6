//! Primality, the primes in order, and prime powers.
//!
//! Below 2^64 the primality test is Miller and Rabin's, on sets of bases that are known to let no composite pass. From
//! 2^64 on it is GMP's Baillie–PSW test. Lists of primes come from Eratosthenes's sieve, segment by segment.

use crate::error::{Error, Result, excerpt};
use crate::kernel::montgomery::Montgomery;
use crate::runtime::watch;
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Complete, Integer};
use std::iter::successors;
use std::ops::Range;

/// The largest integer that is tested for primality, in bits.
const MAX_BITS: u32 = 1 << 16;

/// Prime factors below this bound are found by trial division, which squares them in a `u32`.
pub(super) const TRIAL_BOUND: u32 = 1 << 12;
const _: () = assert!(TRIAL_BOUND <= 1 << 16);

/// The length of the sieve's first segment. It is short, since most callers want only a few primes.
const FIRST_SEGMENT: u64 = 128;

/// The segments double up to this length.
const LONGEST_SEGMENT: u64 = 1 << 16;

/// Whether an odd n = 2^s·d + 1, with d odd, has base^d = 1, or base^(d·2^i) = −1 for some i < s. `words` is
/// Montgomery's arithmetic modulo n, in which `words.one` represents 1 and n − `words.one` represents −1. A base that n
/// divides tests nothing, and passes.
#[inline]
fn is_strong_probable_prime(words: &Montgomery, n: u64, base: u64) -> bool {
    let s = (n - 1).trailing_zeros();
    let mut power = words.pow(words.encode(base), (n - 1) >> s);
    if power == words.one || base.is_multiple_of(n) {
        return true;
    }
    for _ in 0..s {
        if power == n - words.one {
            return true;
        }
        power = words.mul(power, power);
    }
    false
}

/// Whether a 64-bit n is prime.
fn is_prime_word(n: u64) -> bool {
    const SMALL: [u64; 6] = [2, 3, 5, 7, 11, 13];
    if SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    // A composite without a factor in `SMALL` is at least the square of the next prime.
    if n < 17 * 17 {
        return n > 1;
    }
    // The first set is from Pomerance, Selfridge and Wagstaff 1980, the second from Jaeschke 1993. The third was found
    // by J. Sinclair.
    let bases: &[u64] = match n {
        ..1_373_653 => &[2, 3],
        1_373_653..4_759_123_141 => &[2, 7, 61],
        _ => &[2, 325, 9375, 28178, 450775, 9780504, 1795265022],
    };
    let words = Montgomery::new(n);
    bases.iter().all(|&base| is_strong_probable_prime(&words, n, base))
}

/// The primes in a short range that begins at 2 or above.
fn sieve(range: Range<u64>) -> Vec<u64> {
    let len = range.end - range.start;
    let root = range.end.isqrt();
    // A prime far above the length of the range seldom has a multiple in it. So only the primes up to four times that
    // length are sieved with. If this stops short of the square root, each survivor is tested.
    let bound = root.min(4 * len);
    let mut is_struck = vec![false; len as usize];
    if bound >= 2 {
        for p in sieve(2..bound + 1) {
            // The offset in the range of the first multiple of p to strike, which must not be p itself.
            let first = if range.start <= p { p * p - range.start } else { (p - range.start % p) % p };
            for mark in is_struck.iter_mut().skip(first as usize).step_by(p as usize) {
                *mark = true;
            }
        }
    }
    let mut primes = Vec::new();
    for (n, is_struck) in range.zip(is_struck) {
        if !is_struck && (bound == root || is_prime_word(n)) {
            primes.push(n);
        }
    }
    primes
}

/// The primes from `least` on, up to 2^64.
pub fn from(least: u64) -> impl Iterator<Item = u64> {
    let first = least.max(2)..least.saturating_add(FIRST_SEGMENT);
    let next = |last: &Range<u64>| {
        let len = LONGEST_SEGMENT.min(2 * (last.end - last.start));
        Some(last.end..last.end.saturating_add(len))
    };
    successors(Some(first), next).take_while(|segment| !segment.is_empty()).flat_map(sieve)
}

/// The primes from `first` to `last`: by the sieve below 2^64, and then by a test of each number.
pub fn between(first: Integer, last: &Integer) -> impl Iterator<Item = Result<Integer>> {
    let words = first.to_u64().into_iter().flat_map(from);
    let sieved = words.map(Integer::from).take_while(move |p| p <= last);

    let start = first.max(u64::MAX.into());
    let larger = successors(Some(start), |n| Some(n.clone() + 1u32)).take_while(move |n| n <= last);
    let if_prime = |n: Integer| {
        watch::checkpoint()?;
        Ok(is_prime(&n)?.then_some(n))
    };
    sieved.map(Ok).chain(larger.map(if_prime).filter_map(Result::transpose))
}

/// The least prime above n.
pub fn next_prime(n: &Integer) -> Integer {
    if let Some(word) = n.to_u64()
        && let Some(before) = (word..u64::MAX).find(|&k| is_prime_word(k + 1))
    {
        return Integer::from(before + 1);
    }
    n.next_prime_ref().complete()
}

/// Whether n is prime. The answer is proved below 2^64, and no wrong one is known above.
pub fn is_prime(n: &Integer) -> Result<bool> {
    if let Some(word) = n.to_u64() {
        return Ok(is_prime_word(word));
    }
    if n.significant_bits() > MAX_BITS && !(2..TRIAL_BOUND).any(|d| n.is_divisible_u(d)) {
        return Err(Error::limit("the integer to test for primality", format!("{MAX_BITS} bits")));
    }
    // GMP replaces the first 24 rounds by one Baillie–PSW test. So asking for 25 rounds gives that test and one round
    // of Miller and Rabin's.
    Ok(*n > 1 && n.is_probably_prime(25) != IsPrime::No)
}

/// Fails unless `p` is prime.
pub fn require_prime(p: &Integer) -> Result<()> {
    if is_prime(p)? { Ok(()) } else { Err(Error::NotPrime(excerpt(&p.to_string()))) }
}

/// (e, m) with n = p^e·m and p not dividing m, for n ≠ 0.
pub fn split(n: &Integer, p: &Integer) -> (u32, Integer) {
    let (rest, exponent) = n.clone().remove_factor(p);
    (exponent, rest)
}

/// The exponent of `p` in a rational number that is not zero.
pub fn rational_valuation(r: &rug::Rational, p: &Integer) -> i64 {
    let (in_numerator, _) = split(r.numer(), p);
    let (in_denominator, _) = split(r.denom(), p);
    i64::from(in_numerator) - i64::from(in_denominator)
}

/// The prime divisors of a small number, rising.
pub fn prime_divisors(mut n: usize) -> Vec<usize> {
    let mut found = Vec::new();
    let mut r = 2;
    while r * r <= n {
        if n.is_multiple_of(r) {
            found.push(r);
        }
        while n.is_multiple_of(r) {
            n /= r;
        }
        r += 1;
    }
    if n > 1 {
        found.push(n);
    }
    found
}

/// (b, k) with n = b^k and k as large as possible, for n > 1. Every exponent is tried in turn, which is fast if n has
/// no small factor, since k is then small.
pub(super) fn perfect_power(n: &Integer) -> Result<(Integer, u32)> {
    let mut base = n.clone();
    let mut exponent = 1;
    let mut k = 2;
    while base.is_perfect_power() {
        loop {
            watch::checkpoint()?;
            let root = base.root_ref(k).complete();
            if root.clone().pow(k) == base {
                base = root;
                exponent *= k;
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
    }
    if let Some(p) = (2..TRIAL_BOUND).find(|&p| q.is_divisible_u(p)) {
        let p = Integer::from(p);
        let (d, rest) = split(q, &p);
        return Ok((rest == 1).then_some((p, d)));
    }
    let (p, d) = perfect_power(q)?;
    Ok(is_prime(&p)?.then_some((p, d)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_and_the_test_agree_with_gmp() {
        for least in [0, 280, 1_373_000, (1 << 32) - 500, 3_215_031_000, 3_825_123_056_546_413_000, u64::MAX - 2000] {
            let range = least..least + 2000;
            let expected: Vec<_> =
                range.clone().filter(|&n| Integer::from(n).is_probably_prime(30) != IsPrime::No).collect();
            assert_eq!(from(least).take_while(|p| range.contains(p)).collect::<Vec<_>>(), expected);
            assert_eq!(range.filter(|&n| is_prime_word(n)).collect::<Vec<_>>(), expected);
        }
        assert_eq!(from(0).take_while(|&p| p < 1_000_000).count(), 78498);
    }
}
