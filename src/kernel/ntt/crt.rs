//! Conversion between residues modulo N and modulo the transform primes.
//!
//! The way back is the explicit Chinese remainder theorem: with M the product of the primes and
//! y_i = x·(M/q_i)^−1 mod q_i, an integer |x| < M/4 is Σ y_i·M/q_i − t·M for t = round(Σ y_i/q_i).

use super::butterflies::{Butterflies, GROUP};
use super::primes::{COUNT, PRIMES, mul_mod, pow_mod};
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::vector::packed::{LANES, LIMB, Planes, width_of};
use rug::Integer;
use std::sync::OnceLock;

/// The constants for one modulus and one number of primes.
#[derive(Debug)]
pub struct Basis {
    pub primes: usize,
    width: usize,
    /// For each group of primes and then each limb l, the entries for 2^(52·l) modulo the group's primes.
    radix: Vec<u64>,
    /// Whether residues modulo N are small enough to enter a transform as they are.
    narrow: bool,
    /// The table of M/q_i and of −M modulo N.
    pub table: Vec<u64>,
    /// (M/q_i)^−1 mod q_i.
    pub scales: &'static [u64],
}

#[inline(always)]
fn radix_table_on<V: Lanes>(primes: usize, width: usize, table: &mut [u64]) {
    for (k, prime) in PRIMES[..primes].iter().enumerate() {
        let powers = std::iter::successors(Some(1), |&power| Some(mul_mod(power, 1 << LIMB, prime.q)));
        let places = table[k / GROUP * GROUP * width + k % GROUP..].iter_mut().step_by(GROUP);
        places.zip(powers.take(width)).for_each(|(place, power)| *place = V::Field::radix_entry(power, prime.q));
    }
}
dispatch!(fn radix_table = radix_table_on(primes: usize, width: usize, table: &mut [u64]));

impl Basis {
    /// For the modulus n, which makes the `table` of some factors.
    pub fn new(n: &Integer, primes: usize, table: impl FnOnce(Vec<Integer>) -> Vec<u64>) -> Self {
        static SCALES: [OnceLock<Vec<u64>>; COUNT] = [const { OnceLock::new() }; COUNT];
        let qs = || PRIMES[..primes].iter().map(|prime| prime.q);
        let cofactor = |q| qs().filter(|&r| r != q).fold(1, |m, r| mul_mod(m, r, q));
        let scales = SCALES[primes - 1].get_or_init(|| qs().map(|q| pow_mod(cofactor(q), q - 2, q)).collect());
        let product = qs().fold(Integer::from(1), |m, q| m * q);
        let table = table(qs().map(|q| Integer::from(&product / q)).chain([-product.clone()]).collect());
        let width = width_of(n);
        let mut radix = vec![0; primes.next_multiple_of(GROUP) * width];
        radix_table(primes, width, &mut radix);
        Self { primes, width, radix, narrow: n.significant_bits() < LIMB, table, scales }
    }

    /// Writes `len` entries of `x` modulo `G` primes from `first` on into rows of `out`.
    /// The register of entry i begins at word i·spread.
    #[inline(always)]
    pub fn residues<F: Butterflies, const G: usize>(
        &self,
        (x, spread): (Planes, usize),
        len: usize,
        first: usize,
        out: &mut [u64],
        stride: usize,
    ) {
        if self.narrow {
            for g in 0..G {
                F::admit(&x.words[..len], &mut out[g * stride..][..len]);
            }
            return;
        }
        let table = Planes { words: &self.radix[first * self.width..], stride: GROUP, count: x.count };
        for column in (0..len).step_by(LANES) {
            F::residues::<G>(x.skip(column * spread), table, first, &mut out[column..], stride);
        }
    }
}

/// Writes t = round(Σ y_i/q_i) for each column of `y`.
#[inline(always)]
fn overflows_on<V: Lanes>(y: Planes, out: &mut [u64]) {
    // Every q_i is within 2^−12 of 2^50 relatively, so 256 terms y_i/2^50 err by under 1/16.
    out.fill(1 << 49);
    for row in 0..y.count {
        for (sum, term) in out.chunks_exact_mut(LANES).zip(y.words[row * y.stride..].chunks_exact(LANES)) {
            V::load(sum).add(V::load(term)).store(sum);
        }
    }
    out.iter_mut().for_each(|sum| *sum >>= 50);
}
dispatch!(pub fn overflows = overflows_on(y: Planes, out: &mut [u64]));
