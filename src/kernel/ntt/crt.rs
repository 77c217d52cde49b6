//! Conversion between residues modulo N and modulo the transform primes q_i.
//!
//! The conversion to the primes is x mod q_i = Σ_l x_l·(2^(52·l) mod q_i), over the limbs x_l.
//!
//! The conversion back is the explicit Chinese remainder theorem (Bernstein and Sorenson 2007). Let M be the product of
//! the primes, and y_i = x·(M/q_i)^−1 mod q_i. Then an integer with |x| < M/4 is
//!
//! ```text
//! x = Σ y_i·M/q_i − t·M,      t = round(Σ y_i/q_i).
//! ```
//!
//! So x mod N is a sum of multiples of fixed residues, which `vector/limbs.rs` computes, and x itself is never formed.
//! Each direction costs about one product of limbs for each prime and each limb of N.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words.

use super::arithmetic::NttLanes;
use super::butterflies::Butterflies;
use super::primes::{PRIME_COUNT, PRIMES};
use crate::kernel::field::montgomery::{mul_mod, pow_mod};
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::simd::limb::{LANES, LIMB, width_of};
use crate::kernel::simd::planes::Planes;
use rug::Integer;
use std::sync::OnceLock;

/// The number of primes that are converted together, so that they share the loads of the limbs.
pub const GROUP: usize = 4;

/// The constants for one modulus N and the first few primes.
#[derive(Debug)]
pub struct CrtBasis {
    /// The number of primes.
    pub primes: usize,
    /// The number of limbs of N.
    width: usize,
    /// For each group of primes and then each limb l, the entries for 2^(52·l) modulo the group's primes.
    radix: Vec<u64>,
    /// Whether residues modulo N are small enough to enter a transform as they are.
    is_small: bool,
    /// Each M/q_i and then −M, as a table of factors modulo N.
    pub table: Vec<u64>,
    /// (M/q_i)^−1 mod q_i.
    pub scales: &'static [u64],
}

/// The numbers to convert. Row l has their limbs l, and the register of entry i begins at word i·`spread` of a row.
#[derive(Clone, Copy)]
pub struct CrtInput<'a> {
    pub limbs: Planes<'a>,
    /// 1, or the number of rows if they are transposed.
    pub spread: usize,
    /// The number of entries, in whole registers.
    pub len: usize,
}

/// Fills the `radix` of a [`CrtBasis`].
#[inline(always)]
fn radix_table_on<V: NttLanes>(primes: usize, width: usize, table: &mut [u64]) {
    for (i, prime) in PRIMES[..primes].iter().enumerate() {
        let first = i / GROUP * GROUP * width + i % GROUP;
        let mut power = 1;
        for l in 0..width {
            table[first + l * GROUP] = V::Arithmetic::radix_entry(power, prime.q);
            power = mul_mod(power, 1 << LIMB, prime.q);
        }
    }
}
dispatch!(fn radix_table = radix_table_on(primes: usize, width: usize, table: &mut [u64]));

/// The (M/q_i)^−1 mod q_i for that many primes. They do not depend on N, and are kept for good.
fn scales(primes: usize) -> &'static [u64] {
    static SCALES: [OnceLock<Vec<u64>>; PRIME_COUNT] = [const { OnceLock::new() }; PRIME_COUNT];
    let scale = |q: u64| {
        let others = PRIMES[..primes].iter().filter(|other| other.q != q);
        let cofactor = others.fold(1, |product, other| mul_mod(product, other.q, q));
        pow_mod(cofactor, q - 2, q)
    };
    SCALES[primes - 1].get_or_init(|| PRIMES[..primes].iter().map(|prime| scale(prime.q)).collect())
}

impl CrtBasis {
    /// The constants for the modulus n and the first `primes` primes. `table_of` must turn a list of integers into a
    /// table of factors modulo n, as `Modulus::table` does.
    pub fn new(n: &Integer, primes: usize, table_of: impl FnOnce(Vec<Integer>) -> Vec<u64>) -> Self {
        let m = PRIMES[..primes].iter().fold(Integer::from(1), |product, prime| product * prime.q);
        let mut factors: Vec<_> = PRIMES[..primes].iter().map(|prime| Integer::from(&m / prime.q)).collect();
        factors.push(-m);
        let table = table_of(factors);

        let width = width_of(n);
        let mut radix = vec![0; primes.next_multiple_of(GROUP) * width];
        radix_table(primes, width, &mut radix);
        Self { primes, width, radix, is_small: n.significant_bits() < LIMB, table, scales: scales(primes) }
    }

    /// Writes `x` modulo the `G` primes from `first` on into rows of `out`, which are `stride` words apart.
    #[inline(always)]
    pub fn residues<F: Butterflies, const G: usize>(&self, x: CrtInput, first: usize, out: &mut [u64], stride: usize) {
        if self.is_small {
            for g in 0..G {
                F::small_residues(&x.limbs.words[..x.len], &mut out[g * stride..][..x.len]);
            }
            return;
        }
        let table = Planes { words: &self.radix[first * self.width..], stride: GROUP, count: x.limbs.count };
        for column in (0..x.len).step_by(LANES) {
            F::residues::<G>(x.limbs.skip(column * x.spread), table, first, &mut out[column..], stride);
        }
    }
}

// The rounding in `quotients_on` is proved for this many primes.
const _: () = assert!(PRIME_COUNT <= 256);

/// Writes t = round(Σ y_i/q_i) for each column of `y`, whose row i has the y_i.
#[inline(always)]
fn quotients_on<V: Lanes>(y: Planes, out: &mut [u64]) {
    // Each y_i/q_i is replaced by y_i/2^50. Every q_i is within a relative 2^−12 of 2^50, so 256 terms err by under
    // 1/16 in all. The true sum is within 1/4 of t, so the rounding is still correct. The initial 2^49 makes the shift
    // round to the nearest integer.
    out.fill(1 << 49);
    for row in 0..y.count {
        for (sum, term) in out.chunks_exact_mut(LANES).zip(y.words[row * y.stride..].chunks_exact(LANES)) {
            V::load(sum).add(V::load(term)).store(sum);
        }
    }
    out.iter_mut().for_each(|sum| *sum >>= 50);
}
dispatch!(pub fn quotients = quotients_on(y: Planes, out: &mut [u64]));
