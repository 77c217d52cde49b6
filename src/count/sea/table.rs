//! The part of the modular polynomials that depends only on the characteristic p. `modular.rs` makes the polynomial of
//! a curve from it.
//!
//! In this file q = e^(2πi·τ) is the variable of Fourier series, η is Dedekind's function, and ℓ ≥ 5 is a prime. Let
//! P(q) = ∏ (1 − q^n) and r = (1 − ℓ) mod 12. The modular polynomial U has a root ±ℓ·η(ℓτ)²·η(τ)^(2r−2) for each
//! subgroup of order ℓ. These are modular forms of weight r, so their k-th power sum s_k is a modular form of level 1
//! and weight r·k. Write r·k = 12m + w, where w is one of the weights that have just one monomial E_w in E4 and E6.
//! Then s_k is Δ^m·E_w times a polynomial in j, and with N = (k(ℓ − 1) − ℓw)/12,
//!
//! ```text
//! s_k = ℓ·Δ^m·E_w · Σ_n [x^(N − ℓn)] (P(x)/P(x^ℓ))^(2k) · [q^n] W_w,    W_w = P^(2w)·E_(14−w) / (E4³ − j·q·P²⁴),
//! ```
//!
//! where \[x^i\] takes a coefficient, and in W_w the E are series in q. The coefficients in x are the row of s_k. The
//! rows of one ℓ have about ℓ²/24 entries. The powers of P(x) are the same for all ℓ, so one pass through them serves a
//! whole range of primes, and P is so sparse that the pass needs only sums.

use crate::algebra::integer::{Integers, primes};
use crate::algebra::ring::coefficient_pairs;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::{Cache, watch};
use rug::Integer;
use std::ops::Range;
use std::sync::Arc;

/// E_w = E4^e4·E6^e6.
pub struct EisensteinMonomial {
    weight: usize,
    pub e4: usize,
    pub e6: usize,
}

/// The monomials E_w, one for each even weight w modulo 12. Read backwards, the list gives the E_(14−w).
pub const MONOMIALS: [EisensteinMonomial; 6] = [
    EisensteinMonomial { weight: 0, e4: 0, e6: 0 },
    EisensteinMonomial { weight: 4, e4: 1, e6: 0 },
    EisensteinMonomial { weight: 6, e4: 0, e6: 1 },
    EisensteinMonomial { weight: 8, e4: 2, e6: 0 },
    EisensteinMonomial { weight: 10, e4: 1, e6: 1 },
    EisensteinMonomial { weight: 14, e4: 2, e6: 1 },
];

/// The weight r = (1 − ℓ) mod 12 of the roots of U.
pub fn eta_exponent(l: usize) -> usize {
    (13 - l % 12) % 12
}

/// The number of terms of W_w that are read. N is at most (ℓ² − 1)/12, so n is at most ℓ/12.
pub fn series_length(l: usize) -> usize {
    l / 12 + 1
}

/// The integers in the formula of one s_k.
pub struct PowerSumShape {
    /// The place of E_w among the [`MONOMIALS`].
    pub monomial: usize,
    pub m: usize,
    /// N, or zero if N is negative. In that case the row is empty.
    top: usize,
    /// The length of the row: the number of n with N − ℓn ≥ 0.
    pub len: usize,
}

impl PowerSumShape {
    /// The integers of s_k for the prime ℓ.
    pub fn new(l: usize, k: usize) -> Self {
        let weight = eta_exponent(l) * k;
        let monomial = MONOMIALS.iter().position(|monomial| monomial.weight % 12 == weight % 12);
        let monomial = monomial.expect("ℓ is odd, so the weight is even");
        let w = MONOMIALS[monomial].weight;
        let m = weight.saturating_sub(w) / 12;
        match (k * (l - 1)).checked_sub(l * w) {
            Some(twelve_n) => Self { monomial, m, top: twelve_n / 12, len: twelve_n / 12 / l + 1 },
            None => Self { monomial, m, top: 0, len: 0 },
        }
    }
}

/// The rows of s_1, s_2, … for one ℓ, end to end.
struct PrimeRows {
    l: usize,
    entries: Packed,
    /// The entries that have been written.
    filled: usize,
}

/// The tables of a range of primes.
pub struct ModularTable {
    /// In increasing order of ℓ, on which the binary search of [`ModularTable::rows`] relies.
    primes: Vec<PrimeRows>,
    /// The numerator of each W_w, in the order of [`MONOMIALS`].
    pub numerators: [Vec<Integer>; 6],
    /// The series E4³.
    pub e4_cubed: Vec<Integer>,
    /// The series Δ = q·P²⁴.
    pub delta: Vec<Integer>,
}

impl ModularTable {
    /// The tables of the primes in a range, which are cached. The range must contain a prime, begin at 5 or more, and
    /// end below p.
    pub fn shared(p: &Integer, range: Range<usize>) -> Result<Arc<Self>> {
        static TABLES: Cache<(Integer, Range<usize>), ModularTable> = Cache::new();
        TABLES.get((p.clone(), range.clone()), || {
            let ls: Vec<_> =
                primes::from(range.start as u64).map(|l| l as usize).take_while(|l| range.contains(l)).collect();
            let table = Self::new(p, &ls)?;
            let bytes = table.primes.iter().map(|rows| rows.entries.bytes() as f64).sum();
            Ok((table, bytes))
        })
    }

    /// The rows of one of the primes, end to end.
    pub fn rows(&self, l: usize) -> &Packed {
        &self.primes[self.primes.partition_point(|rows| rows.l < l)].entries
    }

    fn new(p: &Integer, ls: &[usize]) -> Result<Self> {
        let polys = Polys(Integers);
        let len = series_length(ls[ls.len() - 1]);
        let e4 = eisenstein_series(240, 3, len);
        let e6 = eisenstein_series(-504, 5, len);
        let euler = euler_series(&Integers, len);
        let times_power = |mut product: Vec<Integer>, base: &Vec<Integer>, exponent: usize| {
            for _ in 0..exponent {
                product = polys.truncate(&polys.mul(&product, base), len);
            }
            product
        };
        let numerators = std::array::from_fn(|i| {
            let complement = &MONOMIALS[MONOMIALS.len() - 1 - i];
            let product = times_power(polys.one(), &e4, complement.e4);
            let product = times_power(product, &e6, complement.e6);
            times_power(product, &euler, 2 * MONOMIALS[i].weight)
        });
        let e4_cubed = times_power(polys.one(), &e4, 3);
        let delta = polys.shift(&times_power(polys.one(), &euler, 24), 1);
        Ok(Self { primes: all_rows(&FiniteField::prime(p), ls)?, numerators, e4_cubed, delta })
    }
}

/// The rows of the primes `ls`, which are in increasing order.
fn all_rows(field: &FiniteField, ls: &[usize]) -> Result<Vec<PrimeRows>> {
    let vectors = field.as_zq().n();
    let polys = Polys(field.clone());
    let largest = ls[ls.len() - 1];
    // The number of terms that are needed of P(x)^2k, and of P(x^ℓ)^−2k as a series in x^ℓ.
    let power_len = (largest * largest - 1) / 12 + 1;
    let inverse_len = series_length(largest);

    let size = |l: usize| (1..=l + 1).map(|k| PowerSumShape::new(l, k).len).sum::<usize>();
    // The memory is that of the rows and of five working series, at 8 bytes for each word of an entry.
    let entries = ls.iter().map(|&l| size(l)).sum::<usize>() + 5 * power_len;
    watch::reserve(entries as f64 * 8.0 * vectors.width() as f64, "the modular polynomials")?;
    let mut all: Vec<_> = ls.iter().map(|&l| PrimeRows { l, entries: vectors.zeros(size(l)), filled: 0 }).collect();

    let euler = pentagonal_terms(power_len);
    let over_euler_squared = polys.series_inverse(&polys.square(&euler_series(field, inverse_len)), inverse_len)?;
    let mut power = vectors.pack_words(power_len, [1]);
    let mut inverse_power = polys.one();
    for k in 1..=largest + 1 {
        watch::checkpoint()?;
        power = vectors.mul_signs(&vectors.mul_signs(&power, &euler), &euler);
        inverse_power = polys.truncate(&polys.mul(&inverse_power, &over_euler_squared), inverse_len);
        for rows in all.iter_mut().filter(|rows| k <= rows.l + 1) {
            // A product with a series in x^ℓ mixes only exponents that are congruent modulo ℓ.
            let PowerSumShape { top, len, .. } = PowerSumShape::new(rows.l, k);
            let section: Vec<Scalar> = (0..len).rev().map(|n| field.read(&power, top - rows.l * n)).collect();
            for i in (0..len).rev() {
                // The dot product is coefficient i of the product of the two series.
                field.write(&field.dot(coefficient_pairs(&section, &inverse_power, i)), &mut rows.entries, rows.filled);
                rows.filled += 1;
            }
        }
    }
    Ok(all)
}

/// The exponents below `len` in Euler's P = Σ (−1)^n·q^(n(3n ∓ 1)/2), each with whether its sign is minus.
fn pentagonal_terms(len: usize) -> Vec<(usize, bool)> {
    let mut terms = vec![(0, false)];
    for n in (1..).take_while(|n| n * (3 * n - 1) / 2 < len) {
        let is_minus = n % 2 == 1;
        terms.push((n * (3 * n - 1) / 2, is_minus));
        terms.push((n * (3 * n + 1) / 2, is_minus));
    }
    terms.retain(|&(exponent, _)| exponent < len);
    terms
}

/// P, to `len` terms.
fn euler_series<R: Ring>(ring: &R, len: usize) -> Vec<R::El> {
    let mut series = vec![ring.zero(); len];
    for (exponent, is_minus) in pentagonal_terms(len) {
        series[exponent] = ring.int(if is_minus { -1 } else { 1 });
    }
    series
}

/// 1 + factor·Σ σ_exponent(n)·q^n, where σ_e(n) is the sum of the e-th powers of the divisors of n. A coefficient is
/// below 2^10·n⁵ in size, which fits in an `i128` for n < 2^23. Here n ≤ ℓ/12, and no memory holds the rows of an ℓ
/// near that bound.
fn eisenstein_series(factor: i128, exponent: u32, len: usize) -> Vec<Integer> {
    let mut series = vec![Integer::from(1)];
    for n in 1..len {
        let sigma: i128 = (1..=n).filter(|&d| n.is_multiple_of(d)).map(|d| (d as i128).pow(exponent)).sum();
        series.push((factor * sigma).into());
    }
    series
}
