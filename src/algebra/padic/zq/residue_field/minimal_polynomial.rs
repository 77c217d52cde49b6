//! The minimal polynomial over F_p of an element a of F_q, by the algorithm of Berlekamp and Massey (Massey 1969).
//!
//! The constant terms s_k of the powers a^k obey the recurrence that the minimal polynomial gives. They obey no shorter
//! recurrence, since the minimal polynomial is irreducible and s_0 = 1. If its degree is at most B, then 2B terms
//! determine it. The cost is 2B products in F_q, and O(B²) in F_p.
//!
//! In the code, `n()` does arithmetic on vectors of coefficients, and `used()` is the degree of a polynomial plus one.

use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::{Modulus, Packed};
use crate::runtime::watch;
use rug::Integer;

impl Zq {
    /// The coefficients of the minimal polynomial, from the constant up.
    pub fn minimal_polynomial(&self, a: &Packed) -> Result<Vec<Integer>> {
        let is_in_prime_field = a.used() <= 1;
        let bound = if is_in_prime_field {
            1
        } else if self.is_in_subfield(a)? {
            self.degree() / 2
        } else {
            self.degree()
        };
        let mut constant_terms = Vec::with_capacity(2 * bound);
        let mut power = self.one();
        for _ in 0..2 * bound {
            watch::checkpoint()?;
            constant_terms.push(power.get(0));
            power = self.mul(&power, a);
        }
        let terms = self.n().pack(2 * bound, constant_terms);
        Ok(berlekamp_massey(self.n(), &terms)?.integers().rev().collect())
    }
}

/// The shortest c = (1, c_1, …, c_L) with Σ c_i·s_(k−i) = 0 for all k ≥ L, where 2L is at most the number of terms s.
/// The vector `terms` holds s_0, s_1, ….
fn berlekamp_massey(p: &Modulus, terms: &Packed) -> Result<Packed> {
    let bound = terms.len() / 2;
    let falling = terms.reversed();
    let mut recurrence = p.pack_words(bound + 1, [1]);
    let mut length = 0;
    // The recurrence before the last change of length, the discrepancy that ended it, and the steps since then.
    let mut earlier = recurrence.clone();
    let mut earlier_discrepancy = Integer::from(1);
    let mut steps = 0;
    for k in 0..2 * bound {
        watch::progress(k, 2 * bound)?;
        steps += 1;
        let from_s_k = falling.slice(2 * bound - 1 - k..3 * bound - k);
        let discrepancy = p.dot(&recurrence, &from_s_k);
        if discrepancy == 0 {
            continue;
        }
        let ratio = earlier_discrepancy.clone().invert(p.value()).map_err(|_| Error::DivisionByZero)? * &discrepancy;
        let corrected = p.sub(&recurrence, &p.scale(&earlier.shifted(steps, bound + 1), &ratio));
        if 2 * length <= k {
            length = k + 1 - length;
            earlier = recurrence;
            earlier_discrepancy = discrepancy;
            steps = 0;
        }
        recurrence = corrected;
    }
    Ok(recurrence.slice(0..length + 1))
}
