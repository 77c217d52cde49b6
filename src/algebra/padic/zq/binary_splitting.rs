//! Sums in Z/p^m of series Σ_(i=1..N) ∏_(j≤i) x·c(j)/j, by binary splitting (Haible and Papanikolaou 1998).
//!
//! With c(j) = 1 the series is exp(x) − 1, and with c(j) = max(j − 1, 1) it is −log(1 − x). For a range of j, let P and
//! Q be the products of the numerators and of the denominators, and T/Q the sum of the partial products. Two
//! neighbouring ranges join by
//!
//! ```text
//! P = P_1·P_2,        Q = Q_1·Q_2,        T = T_1·Q_2 + P_1·T_2.
//! ```
//!
//! P, Q and T are exact integers, of about N·log(N·x) bits. So the method suits a short x with many terms, or a long x
//! with few: `exp_balanced.rs` and `log_balanced.rs` cut their argument into such pieces.
//!
//! A *digit* is a digit in base p, and `ring.n()` is the modulus p^m.

use super::Zq;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::{Complete, Integer};
use std::ops::Range;

/// If p^m has more bits than this, the series are shared between two threads. Measured by `tools/thresholds.py`.
const SHARED_BITS: u32 = 4000;

/// Up to this many terms are summed one by one. Measured by `tools/thresholds.py`.
const LEAF_TERMS: usize = 12;

/// A range of more terms than this checks whether the user has interrupted.
const WATCHED_TERMS: usize = 64;

/// One series: its x, and its number N of terms.
pub struct SeriesPiece {
    pub x: Integer,
    pub terms: u32,
}

/// A fraction of Z/p^m whose denominator is a unit. Sums are kept as fractions so that one inversion serves all the
/// pieces.
pub struct SeriesSum {
    pub numerator: Integer,
    pub denominator: Integer,
}

/// P, Q and T of a range. The field `p` is P, and not the prime.
struct RangeProducts {
    p: Integer,
    q: Integer,
    t: Integer,
}

/// The k = 1, 2, 4, … below the precision. Piece k of an argument has its digits from p^k up to, but not including,
/// p^(2k).
pub fn piece_valuations(ring: &Zq) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(1), |k| Some(2 * k)).take_while(|&k| k < ring.precision())
}

/// P, Q and T for a range of j. The P of a range that ends the series is never used, so it is not computed.
fn split(x: &Integer, c: fn(u32) -> i64, range: Range<u32>, ends_series: bool) -> Result<RangeProducts> {
    if range.len() <= LEAF_TERMS {
        let mut all = RangeProducts { p: 1.into(), q: 1.into(), t: 0.into() };
        for j in range {
            all.p *= x;
            all.p *= c(j);
            all.q *= j;
            all.t *= j;
            all.t += &all.p;
        }
        return Ok(all);
    }
    if range.len() > WATCHED_TERMS {
        watch::checkpoint()?;
    }
    let middle = range.start.midpoint(range.end);
    let left = split(x, c, range.start..middle, false)?;
    let right = split(x, c, middle..range.end, ends_series)?;
    let t = left.t * &right.q + right.t * &left.p;
    let p = if ends_series { Integer::new() } else { left.p * right.p };
    Ok(RangeProducts { p, q: left.q * right.q, t })
}

/// The exponent of p in n!, by Legendre's formula Σ ⌊n/p^i⌋.
fn factorial_valuation(mut n: u32, p: &Integer) -> u32 {
    // A prime of more than 32 bits exceeds n, and does not divide n!.
    let Some(p) = p.to_u32() else { return 0 };
    let mut valuation = 0;
    while n > 0 {
        n /= p;
        valuation += n;
    }
    valuation
}

/// T/Q, with the factors p of Q = N! cancelled. Every term of the series must be a p-adic integer, so that those
/// factors divide T too.
fn sum_of_piece(ring: &Zq, piece: &SeriesPiece, c: fn(u32) -> i64) -> Result<SeriesSum> {
    let RangeProducts { q, t, .. } = split(&piece.x, c, 1..piece.terms + 1, true)?;
    let common = ring.p_power(factorial_valuation(piece.terms, ring.p()));
    // The quotients by `common` are needed modulo p^m, so T and Q are needed modulo common·p^m.
    let modulus = (&common * ring.n().value()).complete();
    let cancel = |part: Integer| ring.n().residue((part % &modulus).div_exact(&common));
    Ok(SeriesSum { numerator: cancel(t), denominator: cancel(q) })
}

/// Sums the series of each piece, with the c(j) of the header, and combines the sums by `join`. That operation must be
/// commutative and associative, with the neutral element 0.
pub fn join_sums(
    ring: &Zq,
    pieces: &[SeriesPiece],
    c: fn(u32) -> i64,
    join: impl Fn(SeriesSum, SeriesSum) -> SeriesSum + Sync,
) -> Result<Integer> {
    let join_every = |step: usize, first: usize| -> Result<SeriesSum> {
        let mut all = SeriesSum { numerator: 0.into(), denominator: 1.into() };
        for piece in pieces.iter().skip(first).step_by(step) {
            all = join(all, sum_of_piece(ring, piece, c)?);
        }
        Ok(all)
    };
    let all = if ring.n().value().significant_bits() <= SHARED_BITS {
        join_every(1, 0)?
    } else {
        let mut halves = watch::map(&[0, 1], |&first| join_every(2, first));
        let even = halves.remove(0)?;
        let odd = halves.remove(0)?;
        join(even, odd)
    };
    let inverse = all.denominator.invert(ring.n().value()).map_err(|_| Error::DivisionByZero)?;
    Ok(ring.n().residue(all.numerator * inverse))
}
