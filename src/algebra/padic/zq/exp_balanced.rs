//! The exponential in Z/p^m, in time quasi-linear in m (the bit-burst method of Brent 1976b).
//!
//! Write a = Σ x_k for k = 1, 2, 4, …, where x_k has the digits of a from k up to 2k. Then exp(a) = ∏ exp(x_k). The
//! series of x_k needs about m/k terms and x_k has 2k digits, so each costs `binary_splitting.rs` about the same.

use super::Zq;
use super::binary_splitting::{SeriesPiece, SeriesSum, join_sums, piece_valuations};
use crate::error::Result;
use rug::{Complete, Integer};

/// exp(a) in a ring of degree 1, where it converges.
pub fn exp(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let n = ring.n();
    // The term x^i/i! has a valuation above i·(k − 1/(p − 1)).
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
    // The sums are exp(x) − 1, so s and t join to (1 + s)·(1 + t) − 1.
    let multiply = |s: SeriesSum, t: SeriesSum| {
        let denominator = (&s.denominator * &t.denominator).complete();
        let numerator = (s.numerator + s.denominator) * (t.numerator + t.denominator) - &denominator;
        SeriesSum { numerator: n.residue(numerator), denominator: n.residue(denominator) }
    };
    Ok(n.residue(join_sums(ring, &pieces, |_| 1, multiply)? + 1))
}
