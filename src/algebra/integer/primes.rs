//! Primality, and the primes in order.

use crate::error::{Error, Result, excerpt};
use crate::kernel::montgomery::Montgomery;
use crate::runtime::watch;
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Complete, Integer};

/// The largest integer that is tested for primality, in bits.
const MAX_BITS: u32 = 1 << 16;

/// The primes that are found by division.
pub(super) const TRIAL_BOUND: u32 = 1 << 12;

/// The most numbers that the sieve looks at together.
const SEGMENT: u64 = 1 << 16;

/// Miller and Rabin's test. The bases that decide are those of Pomerance, Selfridge and Wagstaff, Jaeschke and Sinclair.
fn is_prime_word(n: u64) -> bool {
    const SMALL: [u64; 6] = [2, 3, 5, 7, 11, 13];
    if n < 17 * 17 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return n > 1 && SMALL.iter().all(|&p| n == p || !n.is_multiple_of(p));
    }
    let (words, twos) = (Montgomery::new(n), (n - 1).trailing_zeros());
    let passes = |base: &u64| {
        let power = words.pow(words.encode(*base), (n - 1) >> twos);
        let mut squares = std::iter::successors(Some(power), |&x| Some(words.mul(x, x))).take(twos as usize);
        base.is_multiple_of(n) || power == words.one || squares.any(|x| x == n - words.one)
    };
    let bases: &[u64] = match n {
        ..1_373_653 => &[2, 3],
        1_373_653..4_759_123_141 => &[2, 7, 61],
        _ => &[2, 325, 9375, 28178, 450775, 9780504, 1795265022],
    };
    bases.iter().all(passes)
}

/// The primes in a short range, by Eratosthenes's sieve. Where it stops below the root, a test finishes its work.
fn sieve(range: std::ops::Range<u64>) -> Vec<u64> {
    let (root, mut is_struck) = (range.end.isqrt(), vec![false; (range.end - range.start) as usize]);
    let bound = root.min(4 * is_struck.len() as u64);
    for p in if bound < 2 { Vec::new() } else { sieve(2..bound + 1) } {
        let first = if range.start <= p { p * p - range.start } else { (p - range.start % p) % p };
        is_struck.iter_mut().skip(first as usize).step_by(p as usize).for_each(|mark| *mark = true);
    }
    range
        .zip(is_struck)
        .filter(|&(n, is_struck)| !is_struck && (bound == root || is_prime_word(n)))
        .map(|n| n.0)
        .collect()
}

/// The primes from `least` on, up to 2^64.
pub fn from(least: u64) -> impl Iterator<Item = u64> {
    let first = least.max(2)..least.saturating_add(128);
    let next =
        |last: &std::ops::Range<u64>| Some(last.end..last.end.saturating_add(SEGMENT.min(2 * (last.end - last.start))));
    std::iter::successors(Some(first), next).take_while(|range| !range.is_empty()).flat_map(sieve)
}

/// The primes from `first` to `last`.
pub fn between(first: Integer, last: &Integer) -> impl Iterator<Item = Result<Integer>> {
    let in_words = first.to_u64().into_iter().flat_map(from).map(|p| Ok(p.into()));
    let beyond = std::iter::successors(Some(first.max(u64::MAX.into())), |n| Some(n.clone() + 1u32))
        .take_while(move |n| n <= last);
    let tested = beyond.filter_map(|n| {
        watch::checkpoint().and_then(|()| is_prime(&n)).map(|is_prime| is_prime.then_some(n)).transpose()
    });
    in_words.take_while(move |p: &Result<Integer>| p.as_ref().is_ok_and(|p| p <= last)).chain(tested)
}

/// The least prime above n.
pub fn next_prime(n: &Integer) -> Integer {
    let in_a_word = n.to_u64().and_then(|n| (n..u64::MAX).map(|k| k + 1).find(|&k| is_prime_word(k)));
    in_a_word.map_or_else(|| n.next_prime_ref().complete(), Integer::from)
}

/// GMP's Baillie–PSW test and one more Miller–Rabin round: exact below 2^64, and no exception is known.
pub fn is_prime(n: &Integer) -> Result<bool> {
    if let Some(word) = n.to_u64() {
        return Ok(is_prime_word(word));
    } else if n.significant_bits() > MAX_BITS && !(2..TRIAL_BOUND).any(|d| n.is_divisible_u(d)) {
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
pub(super) fn deepest_root(n: &Integer) -> Result<(Integer, u32)> {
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
