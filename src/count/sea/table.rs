//! The part of the modular polynomials that depends only on p.
//!
//! Let P(q) = ∏ (1 − q^n) and r = (1 − ℓ) mod 12. The polynomial U has a root ±ℓ·η(ℓτ)²·η(τ)^(2r−2) for each subgroup
//! of order ℓ. With r·k = 12m + w and N = (k(ℓ − 1) − ℓw)/12, the k-th power sum of its roots is
//!
//! ```text
//! s_k = ℓ·Δ^m·E_w · Σ_n [x^(N − ℓn)] (P(x)/P(x^ℓ))^(2k) · [q^n] W_w,    W_w = P^(2w)·E_(14−w) / (E4³ − j·q·P²⁴).
//! ```
//!
//! The powers of P(x) are the same for all ℓ, so one pass through them serves a whole range of primes.

use crate::algebra::integer::{Integers, primes};
use crate::algebra::ring::product_term;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::{Cache, watch};
use rug::Integer;
use std::ops::Range;
use std::sync::Arc;

/// The weights w, each with the exponents of E4 and of E6 in E_w. Those of 14 − w come in the reverse order.
pub const WEIGHTS: [(usize, [usize; 2]); 6] =
    [(0, [0, 0]), (4, [1, 0]), (6, [0, 1]), (8, [2, 0]), (10, [1, 1]), (14, [2, 1])];

/// The shape of one power sum.
pub struct Term {
    /// The place of w among the [`WEIGHTS`].
    pub weight: usize,
    /// m, the exponent of Δ.
    pub power: usize,
    /// N.
    top: usize,
    /// The number of n with N − ℓn ≥ 0.
    pub len: usize,
}

impl Term {
    pub fn new(l: usize, k: usize) -> Self {
        let total = (13 - l % 12) % 12 * k;
        let weight =
            WEIGHTS.iter().position(|entry| entry.0 % 12 == total % 12).expect("ℓ is odd, so the weight is even");
        let w = WEIGHTS[weight].0;
        let top = (k * (l - 1)).checked_sub(l * w).map(|twelvefold| twelvefold / 12);
        Self {
            weight,
            power: total.saturating_sub(w) / 12,
            top: top.unwrap_or(0),
            len: top.map_or(0, |top| top / l + 1),
        }
    }
}

/// The tables of a range of primes.
pub struct Table {
    /// For each ℓ, the coefficients of (P(x)/P(x^ℓ))^(2k) that s_1, s_2, … read, end to end.
    rows: Vec<(usize, Packed)>,
    /// The numerator of each W_w.
    pub numerators: [Vec<Integer>; 6],
    /// E4³ and q·P²⁴.
    pub denominator: [Vec<Integer>; 2],
}

/// The exponents of P below `len`, each with whether its sign is minus (Euler).
fn pentagonal(len: usize) -> Vec<(usize, bool)> {
    let pairs =
        (1..).flat_map(|n: usize| [n * (3 * n - 1) / 2, n * (3 * n + 1) / 2].map(|exponent| (exponent, n % 2 == 1)));
    [(0, false)].into_iter().chain(pairs).take_while(|term| term.0 < len).collect()
}

fn euler<R: Ring>(ring: &R, len: usize) -> Vec<R::El> {
    let mut series = vec![ring.zero(); len];
    pentagonal(len)
        .into_iter()
        .for_each(|(exponent, is_minus)| series[exponent] = ring.int(if is_minus { -1 } else { 1 }));
    series
}

/// 1 + factor·Σ σ_exponent(n)·q^n.
fn eisenstein(factor: i128, exponent: u32, len: usize) -> Vec<Integer> {
    let sigma = |n: usize| (1..=n).filter(|&d| n.is_multiple_of(d)).map(|d| (d as i128).pow(exponent)).sum::<i128>();
    (0..len).map(|n| if n == 0 { 1 } else { factor * sigma(n) }.into()).collect()
}

/// The rows of the primes `ls`, which rise.
fn rows(field: &FiniteField, ls: &[usize]) -> Result<Vec<(usize, Packed)>> {
    let (n, polys, largest) = (field.as_zq().n(), Polys(field.clone()), ls[ls.len() - 1]);
    let (long, short) = ((largest * largest - 1) / 12 + 1, largest / 12 + 1);
    let size = |l: usize| (1..=l + 1).map(|k| Term::new(l, k).len).sum::<usize>();
    watch::reserve(
        (ls.iter().map(|&l| size(l)).sum::<usize>() + 5 * long) as f64 * 8.0 * n.width() as f64,
        "the modular polynomials",
    )?;
    let mut rows: Vec<_> = ls.iter().map(|&l| (l, n.zeros(size(l)), 0)).collect();
    let (signs, step) = (pentagonal(long), polys.series_inverse(&polys.square(&euler(field, short)), short)?);
    // P^(2k) and its inverse.
    let (mut power, mut inverse) = (n.pack_words(long, [1]), polys.one());
    for k in 1..=largest + 1 {
        watch::checkpoint()?;
        power = n.mul_signs(&n.mul_signs(&power, &signs), &signs);
        inverse = polys.truncate(&polys.mul(&inverse, &step), short);
        for (l, row, filled) in rows.iter_mut().filter(|row| row.0 + 1 >= k) {
            let term = Term::new(*l, k);
            let section: Vec<Scalar> = (0..term.len).rev().map(|i| field.read(&power, term.top - *l * i)).collect();
            for i in (0..term.len).rev() {
                field.write(&field.dot(product_term(&section, &inverse, i)), row, *filled);
                *filled += 1;
            }
        }
    }
    Ok(rows.into_iter().map(|(l, row, _)| (l, row)).collect())
}

impl Table {
    fn new(p: &Integer, ls: &[usize]) -> Result<Self> {
        let (polys, len) = (Polys(Integers), ls[ls.len() - 1] / 12 + 1);
        let bases = [eisenstein(240, 3, len), eisenstein(-504, 5, len), euler(&Integers, len)];
        let monomial = |exponents: [usize; 3]| {
            let factors = bases.iter().zip(exponents).flat_map(|(base, exponent)| std::iter::repeat_n(base, exponent));
            factors.fold(polys.one(), |product, factor| polys.truncate(&polys.mul(&product, factor), len))
        };
        let numerator = |i: usize| monomial([WEIGHTS[5 - i].1[0], WEIGHTS[5 - i].1[1], 2 * WEIGHTS[i].0]);
        let denominator = [monomial([3, 0, 0]), polys.shift(&monomial([0, 0, 24]), 1)];
        Ok(Self { rows: rows(&FiniteField::prime(p), ls)?, numerators: std::array::from_fn(numerator), denominator })
    }

    /// The tables of the primes in a range, which has one, begins at 5 or more, and ends below p. They are kept.
    pub fn shared(p: &Integer, range: Range<usize>) -> Result<Arc<Self>> {
        static TABLES: Cache<(Integer, Range<usize>), Table> = Cache::new();
        TABLES.get((p.clone(), range.clone()), || {
            let ls: Vec<_> =
                primes::from(range.start as u64).map(|l| l as usize).take_while(|l| range.contains(l)).collect();
            let table = Self::new(p, &ls)?;
            let bytes = table.rows.iter().map(|row| row.1.bytes() as f64).sum();
            Ok((table, bytes))
        })
    }

    /// The row of one of the primes.
    pub fn row(&self, l: usize) -> &Packed {
        &self.rows[self.rows.partition_point(|row| row.0 < l)].1
    }
}
