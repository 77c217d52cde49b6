//! The exponential in Z/p^m, in time quasi-linear in m (the bit-burst method of Brent 1976b).
//!
//! Write a = Σ x_k over k = 1, 2, 4, …, where the *piece* x_k consists of the digits of a from p^k up to, but not
//! including, p^(2k). Then exp(a) = ∏ exp(x_k). The series of exp(x_k) needs about m/k terms, and x_k is an integer of
//! 2k digits, so `binary_splitting.rs` takes about the same time for every piece.
//!
//! A *digit* is a digit in base p, and `ring.n()` is the modulus p^m.

use super::Zq;
use super::binary_splitting::{SeriesPiece, SeriesSum, join_sums, piece_valuations};
use crate::error::Result;
use rug::{Complete, Integer};

/// exp(a) in a ring of degree 1, for a ≡ 0 mod p, or a ≡ 0 mod 4 if p = 2.
pub fn exp(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let n = ring.n();
    // The term x^i/i! has a valuation above i·(k − 1/(p − 1)). That factor of i is zero for p = 2 and k = 1, but then
    // the piece is zero, because 4 divides a.
    let loss = 1.0 / (ring.p().to_f64() - 1.0);
    let mut pieces = Vec::new();
    for k in piece_valuations(ring) {
        let x = (&a % &ring.p_power(2 * k)).complete();
        a -= &x;
        if x != 0 {
            let terms = (f64::from(ring.precision()) / (f64::from(k) - loss)) as u32 + 1;
            pieces.push(SeriesPiece { x, terms });
        }
    }
    // The sum of a piece is exp(x) − 1, so two sums s and t combine to (1 + s)·(1 + t) − 1.
    let multiply = |s: SeriesSum, t: SeriesSum| {
        let denominator = (&s.denominator * &t.denominator).complete();
        let numerator = (s.numerator + s.denominator) * (t.numerator + t.denominator) - &denominator;
        SeriesSum { numerator: n.residue(numerator), denominator: n.residue(denominator) }
    };
    // In exp(x) − 1 = Σ x^j/j!, term j is x·c(j)/j times the one before, with c(j) = 1.
    let c = |_| 1;
    Ok(n.residue(join_sums(ring, &pieces, c, multiply)? + 1))
}
