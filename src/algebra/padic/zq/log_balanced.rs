//! The logarithm in Z/p^m, in time quasi-linear in m (the bit-burst method of Brent 1976b).
//!
//! If a ≡ 1 mod p^k and x_k = (a − 1) mod p^(2k), then a·(1 − x_k) ≡ 1 mod p^(2k). So a·∏ (1 − x_k) = 1 over k = 1, 2,
//! 4, …, and log(a) = Σ −log(1 − x_k). The series of the *piece* x_k needs about m/k terms, and x_k is an integer of 2k
//! digits, so `binary_splitting.rs` takes about the same time for every piece.
//!
//! A *digit* is a digit in base p, and `ring.n()` is the modulus p^m. In the code, `at(k)` is the same ring modulo p^k.

use super::Zq;
use super::binary_splitting::{SeriesPiece, SeriesSum, join_sums, piece_valuations};
use crate::error::{Error, Result};
use rug::{Complete, Integer};

/// The approximate number of bits of the exponent p^e in [`log`]. Measured by `tools/thresholds.py`.
const EXPONENT_BITS: u32 = 16;

/// log(a) in a ring of degree 1, for a ≡ 1 mod p.
///
/// It is computed as log(a^(p^e))/p^e. That power is 1 mod p^(e + 1), so its first pieces are zero, and the e p-th
/// powers cost less than those pieces would. The division needs e guard digits.
pub fn log(ring: &Zq, a: Integer) -> Result<Integer> {
    // e + 1 is a power of two, which is where a piece begins.
    let e = (EXPONENT_BITS / ring.p().significant_bits() + 1).next_power_of_two() - 1;
    let wide = ring.at(ring.precision() + e);
    let exponent = ring.p_power(e);
    let power = a.pow_mod(&exponent, wide.n().value()).map_err(|_| Error::DivisionByZero)?;
    Ok(log_by_pieces(&wide, power)?.div_exact(&exponent))
}

/// log(a) = Σ −log(1 − x_k), as in the header.
fn log_by_pieces(ring: &Zq, mut a: Integer) -> Result<Integer> {
    let n = ring.n();
    let m = ring.precision();
    let mut pieces = Vec::new();
    for k in piece_valuations(ring) {
        let x = (a.clone() - 1u32) % ring.p_power(2 * k);
        if x != 0 {
            a = n.residue(a * (1u32 - &x).complete());
            // The term x^i/i has a valuation of at least i·k − log2(i), which is at least m once
            // i·k > m + ⌊log2(m)⌋ + 2.
            pieces.push(SeriesPiece { x, terms: (m + m.ilog2() + 2) / k });
        }
    }
    let add = |s: SeriesSum, t: SeriesSum| SeriesSum {
        numerator: n.residue(t.numerator * &s.denominator + s.numerator * &t.denominator),
        denominator: n.residue(s.denominator * t.denominator),
    };
    // In −log(1 − x) = Σ x^j/j, term j is x·c(j)/j times the one before, with c(j) = j − 1 and c(1) = 1.
    let c = |j: u32| i64::from(j.max(2) - 1);
    join_sums(ring, &pieces, c, add)
}
