//! The primes below 2^50 that carry the transforms, and their roots of unity.

use super::lanes::LIMB;
use super::modulus::negated_inverse;
use std::sync::OnceLock;

/// How many primes there are: enough for products of the widest vector modulus.
pub const COUNT: usize = 256;
/// Each prime has roots of unity of order 2^`MAX_LOG`.
pub const MAX_LOG: u32 = 24;

/// A prime q ≡ 1 mod 2^24.
#[derive(Clone, Copy)]
pub struct Prime {
    pub q: u64,
    /// −1/q mod 2^52.
    pub montgomery: u64,
    /// A root of unity of order 2^24.
    root: u64,
}

pub const fn mul_mod(a: u64, b: u64, q: u64) -> u64 {
    (a as u128 * b as u128 % q as u128) as u64
}

pub const fn pow_mod(mut base: u64, mut exponent: u64, q: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, q);
        }
        base = mul_mod(base, base, q);
        exponent >>= 1;
    }
    power
}

/// The largest q = c·2^24 + 1 with 3^((q−1)/2) = −1, found while compiling. A test proves them prime.
#[allow(long_running_const_eval)]
pub static PRIMES: [Prime; COUNT] = {
    let mut primes = [Prime { q: 0, montgomery: 0, root: 0 }; COUNT];
    let (mut found, mut q) = (0, (1 << 50) + 1);
    while found < COUNT {
        q -= 1 << MAX_LOG;
        let sieved = q % 3 == 2 && q % 5 != 0 && q % 7 != 0 && q % 11 != 0 && q % 13 != 0;
        if sieved && pow_mod(3, q / 2, q) == q - 1 {
            let root = pow_mod(3, q >> MAX_LOG, q);
            primes[found] = Prime { q, montgomery: negated_inverse(q), root };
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
    pub fn new(value: u64, q: u64) -> Self {
        let quotient = ((u128::from(value) << LIMB) / u128::from(q)) as u64;
        Self { value, quotient }
    }
}

/// The roots for a transform of `size` registers, in bit-reversed order: w\[0\] = 1,
/// w\[2i\]² = w\[i\] and w\[2i+1\]² = −w\[i\].
pub fn twiddles(prime: usize, size: usize) -> &'static [Twiddle] {
    type BySize = [OnceLock<Box<[Twiddle]>>; MAX_LOG as usize];
    static TABLES: [OnceLock<Box<BySize>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let log = size.ilog2().max(4) - 1;
    TABLES[prime].get_or_init(Box::default)[log as usize].get_or_init(|| {
        let Prime { q, root, .. } = PRIMES[prime];
        let mut table = Vec::with_capacity(1 << log);
        table.push(Twiddle::new(1, q));
        for level in 0..log {
            let step = pow_mod(root, 1 << (MAX_LOG - 2 - level), q);
            for i in 0..table.len() {
                table.push(Twiddle::new(mul_mod(table[i].value, step, q), q));
            }
        }
        table.into()
    })
}
