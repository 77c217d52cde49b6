//! The primes that carry the transforms, and their roots of unity.
//!
//! Each prime q is 1 mod 2^24 and just below 2^50, so that 4q fits a limb and products in doubles are exact. The roots
//! are in bit-reversed order, so that the table of a short transform is an initial part of the table of a longer one.
//! Tables are made when they are first needed, and kept for good.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52 and a *register* is eight words.

use crate::kernel::field::montgomery::{Montgomery, pow_mod, word_inverse};
use crate::kernel::simd::limb::{LIMB, MASK};
use crate::kernel::simd::quad::balanced;
use std::sync::OnceLock;

/// How many primes there are: enough for products of the widest vector modulus.
pub const PRIME_COUNT: usize = 256;

/// Each prime has roots of unity of order 2^`MAX_LOG`.
pub const MAX_LOG: u32 = 24;

/// A prime q ≡ 1 mod 2^24.
#[derive(Clone, Copy)]
pub struct NttPrime {
    pub q: u64,
    /// −1/q mod 2^52.
    pub montgomery: u64,
    /// q as a double.
    pub double: f64,
    /// 1/q, rounded.
    pub reciprocal: f64,
    /// A root of unity of order 2^24.
    root: u64,
}

/// −1/n modulo 2^52, for odd n.
pub const fn negated_inverse(n: u64) -> u64 {
    word_inverse(n).wrapping_neg() & MASK
}

/// The largest q = c·2^24 + 1 with 3^((q−1)/2) = −1, found while compiling. A test proves them prime.
///
/// As 3 is no square modulo q, 3^c has order 2^24. By quadratic reciprocity, 3 is a non-square exactly if q ≡ 2 mod 3.
#[allow(long_running_const_eval)]
pub static PRIMES: [NttPrime; PRIME_COUNT] = {
    let mut primes = [NttPrime { q: 0, montgomery: 0, double: 0.0, reciprocal: 0.0, root: 0 }; PRIME_COUNT];
    let mut found = 0;
    let mut q = (1 << 50) + 1;
    while found < PRIME_COUNT {
        q -= 1 << MAX_LOG;
        let sieved = q % 3 == 2 && q % 5 != 0 && q % 7 != 0 && q % 11 != 0 && q % 13 != 0;
        if sieved && pow_mod(3, q / 2, q) == q - 1 {
            let root = pow_mod(3, q >> MAX_LOG, q);
            primes[found] =
                NttPrime { q, montgomery: negated_inverse(q), double: q as f64, reciprocal: 1.0 / q as f64, root };
            found += 1;
        }
    }
    primes
};

/// A constant w with Shoup's quotient ⌊2^52·w/q⌋.
#[derive(Clone, Copy)]
pub struct Twiddle {
    pub value: u64,
    pub quotient: u64,
}

impl Twiddle {
    /// The constant w = `value`, for 0 ≤ w < q. Then 2^52·w is below 2^102, and the quotient is below 2^52.
    pub fn new(value: u64, q: u64) -> Self {
        let quotient = ((u128::from(value) << LIMB) / u128::from(q)) as u64;
        Self { value, quotient }
    }
}

/// The first 2^log roots in bit-reversed order: w\[0\] = 1, w\[2i\]² = w\[i\] and w\[2i+1\]² = −w\[i\].
fn roots(prime: usize, log: u32) -> Vec<u64> {
    let NttPrime { q, root, .. } = PRIMES[prime];
    let modulus = Montgomery::new(q);
    // Roots of the orders 2^24, 2^23, …, 4, in Montgomery's form. Montgomery's product of such a form with an ordinary
    // residue is an ordinary residue.
    let squares = std::iter::successors(Some(modulus.encode(root)), |&w| Some(modulus.mul(w, w)));
    let steps: Vec<_> = squares.take(MAX_LOG as usize - 1).collect();
    let mut table = Vec::with_capacity(1 << log);
    table.push(1);
    for &step in steps.iter().rev().take(log as usize) {
        let known = table.len();
        table.extend_from_within(..);
        for w in &mut table[known..] {
            *w = modulus.mul(*w, step);
        }
    }
    table
}

/// A table for each prime and each logarithm of a size.
type RootTables<T> = [OnceLock<Box<[OnceLock<Box<[T]>>; MAX_LOG as usize]>>; PRIME_COUNT];

/// The roots for a transform of `size` registers.
pub fn twiddles(prime: usize, size: usize) -> &'static [Twiddle] {
    static TABLES: RootTables<Twiddle> = [const { OnceLock::new() }; PRIME_COUNT];
    let log = size.ilog2().max(4) - 1;
    let make = || roots(prime, log).into_iter().map(|w| Twiddle::new(w, PRIMES[prime].q)).collect();
    TABLES[prime].get_or_init(Box::default)[log as usize].get_or_init(make)
}

/// Roots as the bits of balanced doubles.
#[derive(Clone, Copy)]
pub struct DoubleTwiddles {
    /// The w of each node.
    pub forward: &'static [u64],
    /// −1/w for each node.
    pub inverse: &'static [u64],
}

/// The roots for a transform of `size` registers that goes down to single residues.
#[inline]
pub fn double_twiddles(prime: usize, size: usize) -> DoubleTwiddles {
    static TABLES: RootTables<u64> = [const { OnceLock::new() }; PRIME_COUNT];
    // One table serves all the short transforms.
    let log = size.ilog2().max(5) + 2;
    let both = TABLES[prime].get_or_init(Box::default)[log as usize].get_or_init(|| both_roots(prime, log));
    let (forward, inverse) = both.split_at(1 << log);
    DoubleTwiddles { forward, inverse }
}

/// The 2^log roots w, followed by the values −1/w.
#[cold]
fn both_roots(prime: usize, log: u32) -> Box<[u64]> {
    let mut both: Vec<_> = roots(prime, log).into_iter().map(|w| balanced(w, PRIMES[prime].q)).collect();
    both.extend_from_within(..);
    // −1/w is the root at the mirrored place of the same level.
    let mirrored = &mut both[1 << log..];
    mirrored[0] = (-1f64).to_bits();
    for level in 0..log {
        mirrored[1 << level..2 << level].reverse();
    }
    both.into()
}

/// How many primes have a product above four times a number of these bits, as `crt.rs` needs. Each prime exceeds
/// 2^49.99.
pub fn primes_for(bits: f64) -> usize {
    ((bits + 2.0) / 49.99).ceil() as usize
}
