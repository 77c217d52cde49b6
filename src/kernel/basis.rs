//! Conversion between residues modulo N and modulo the transform primes.
//!
//! The way back is the explicit Chinese remainder theorem: with M the product of the primes and
//! y_i = x·(M/q_i)^−1 mod q_i, an integer |x| < M/4 is Σ y_i·M/q_i − t·M for t = round(Σ y_i/q_i).

use super::lanes::{LANES, LIMB, Lanes};
use super::limbs::{Planes, sums};
use super::modulus::Modulus;
use super::ntt::Field;
use super::primes::{COUNT, PRIMES, mul_mod, pow_mod};
use rug::Integer;
use std::sync::OnceLock;

/// Primes that are converted together, sharing their loads.
pub const GROUP: usize = 4;

/// The constants for one modulus and one number of primes.
#[derive(Debug)]
pub struct Basis {
    pub primes: usize,
    width: usize,
    /// For each group of primes and then each limb l, 2^(52(l + 2)) modulo the group's primes.
    radix: Vec<u64>,
    /// Whether residues modulo N are small enough to enter a transform as they are.
    narrow: bool,
    /// The table of M/q_i and of −M modulo N.
    pub table: Vec<u64>,
    /// 2^104·(M/q_i)^−1 mod q_i.
    scales: &'static [u64],
}

impl Basis {
    pub fn new(modulus: &Modulus, primes: usize) -> Self {
        static SCALES: [OnceLock<Vec<u64>>; COUNT] = [const { OnceLock::new() }; COUNT];
        let qs = || PRIMES[..primes].iter().map(|prime| prime.q);
        let times_radix = |x: u64, q: u64| mul_mod(x, 1 << LIMB, q);
        let mut radix: Vec<u64> = qs().map(|q| times_radix(1 << LIMB, q)).collect();
        for i in 0..primes * (modulus.width() - 1) {
            radix.push(times_radix(radix[i], PRIMES[i % primes].q));
        }
        let scales = SCALES[primes - 1].get_or_init(|| {
            let cofactor = |q| qs().filter(|&r| r != q).fold(1, |m, r| mul_mod(m, r, q));
            qs().zip(&radix).map(|(q, &r)| mul_mod(pow_mod(cofactor(q), q - 2, q), r, q)).collect()
        });
        let product = qs().fold(Integer::from(1), |m, q| m * q);
        let factors = qs().map(|q| Integer::from(&product / q)).chain([-product.clone()]);
        let narrow = modulus.value().significant_bits() < LIMB;
        let place = |first: usize, at: usize| radix.get(at / GROUP * primes + first + at % GROUP).copied().unwrap_or(0);
        let group = |first| (0..GROUP * modulus.width()).map(move |at| place(first, at));
        let radix = (0..primes).step_by(GROUP).flat_map(group).collect();
        Self { primes, width: modulus.width(), radix, narrow, table: modulus.table(factors), scales }
    }

    /// Writes `len` entries of `x` modulo `G` primes from `first` on, below 4q, into rows of `out`.
    /// The register of entry i begins at word i·spread.
    #[inline(always)]
    pub fn residues<V: Lanes, const G: usize>(
        &self,
        (x, spread): (Planes, usize),
        len: usize,
        first: usize,
        out: &mut [u64],
        stride: usize,
    ) {
        if self.narrow {
            for g in 0..G {
                out[g * stride..][..len].copy_from_slice(&x.words[..len]);
            }
            return;
        }
        let table = Planes { words: &self.radix[first * self.width..], stride: GROUP, count: x.count };
        let mut fields = [Field::<V>::new(first, 1); G];
        for (g, field) in fields.iter_mut().enumerate().skip(1) {
            *field = Field::new(first + g, 1);
        }
        for column in (0..len).step_by(LANES) {
            let sums = sums::<V, G>(x.skip(column * spread), table);
            for g in 0..G {
                let once = fields[g].shrink(sums[g].0, sums[g].1);
                fields[g].shrink(once, V::zero()).store(&mut out[g * stride + column..]);
            }
        }
    }

    /// Turns the output of an inverse transform of `size` registers into the y_i.
    #[inline(always)]
    pub fn normalise<V: Lanes>(&self, field: &Field<V>, prime: usize, size: usize, row: &mut [u64]) {
        let q = PRIMES[prime].q;
        let scale = V::splat(mul_mod(self.scales[prime], q - ((q - 1) >> size.trailing_zeros()), q));
        for block in row.chunks_exact_mut(LANES) {
            let x = V::load(block);
            let y = field.shrink(V::zero().add_low(x, scale), V::zero().add_high(x, scale));
            y.below(field.q).store(block);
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
