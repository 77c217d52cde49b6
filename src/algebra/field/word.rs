//! GF(p) for an odd p of one word.

use super::common::{Field, Prime, mixed};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::montgomery::Montgomery;
use crate::runtime::Rng;
use rug::Integer;

/// The field. An element is a word in Montgomery's form.
#[derive(Clone, Debug)]
pub struct Word {
    words: Montgomery,
    prime: Prime,
}

impl Word {
    pub fn new(p: u64) -> Self {
        Self { words: Montgomery::new(p), prime: Prime::new(p.into()) }
    }

    /// The same field on the modulus of `plain`, which has degree 1.
    pub(super) fn on(self, plain: &Zq) -> Self {
        Self { prime: Prime::of(plain), ..self }
    }

    /// The residue in [0, p) of an element.
    pub fn value(&self, a: u64) -> u64 {
        self.words.decode(a)
    }
}

/// The Jacobi symbol of a over an odd n.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut flips = 0;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= u64::from(twos) & (n >> 1 ^ n >> 2);
        flips ^= u64::from(a < n) & (a & n) >> 1;
        (a, n) = (a.abs_diff(n), a.min(n));
    }
    if n == 1 { 1 - 2 * (flips & 1) as i32 } else { 0 }
}

/// 1/a modulo n, by Euclid's algorithm.
fn inverse(a: u64, n: u64) -> Option<u64> {
    // Each row is (r, |s|) with r ≡ s·a. The signs of s alternate.
    let (mut upper, mut lower, mut is_negative) = ((n, 0), (a, 1), false);
    while lower.0 > 1 {
        let quotient = upper.0 / lower.0;
        (upper, lower) = (lower, (upper.0 % lower.0, upper.1 + quotient * lower.1));
        is_negative = !is_negative;
    }
    (lower.0 == 1).then(|| if is_negative { n - lower.1 } else { lower.1 })
}

impl Ring for Word {
    type El = u64;

    fn integer(&self, n: &Integer) -> u64 {
        if let Some(small) = n.to_i64() {
            return self.int(small);
        }
        let size = self.words.encode(Integer::from(n % self.p()).abs().to_u64_wrapping());
        if *n < 0 { self.neg(&size) } else { size }
    }

    #[inline]
    fn int(&self, n: i64) -> u64 {
        let size = self.words.encode(n.unsigned_abs());
        if n < 0 { self.neg(&size) } else { size }
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        self.words.one
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.words.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.words.sub(*a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.words.sub(0, *a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.words.mul(*a, *b)
    }

    #[inline]
    fn times(&self, n: i64, a: &u64) -> u64 {
        self.mul(&self.int(n), a)
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        match inverse(self.value(*a), self.words.n) {
            Some(inverse) => Ok(self.words.encode(inverse)),
            None => Err(Error::DivisionByZero),
        }
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)> + Clone) -> u64 {
        self.words.dot(pairs.map(|(a, b)| (*a, *b)))
    }

    fn pow(&self, a: &u64, exponent: &Integer) -> Result<u64> {
        let reduced = || (Integer::from(exponent - 1u32) % (self.words.n - 1)).to_u64_wrapping() + 1;
        Ok(self.words.pow(*a, exponent.to_u64().unwrap_or_else(reduced)))
    }

    /// The kernel multiplies the kept forms, whose product has the factor R once too often.
    fn poly_mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        by_convolution(self, a, b)
            .unwrap_or_else(|| self.as_zq().n().mul_words(a, b).into_iter().map(|c| self.words.decode(c)).collect())
    }

    fn fast_length(&self) -> Option<usize> {
        Some(match self.words.n.ilog2() {
            ..26 => 16,
            26..50 => 32,
            _ => 64,
        })
    }
}

impl Field for Word {
    fn p(&self) -> &Integer {
        self.prime.p()
    }

    fn degree(&self) -> usize {
        1
    }

    fn as_zq(&self) -> &Zq {
        self.prime.as_zq()
    }

    #[inline]
    fn read(&self, from: &Packed, at: usize) -> u64 {
        self.words.encode(from.get_word(at))
    }

    #[inline]
    fn write(&self, a: &u64, to: &mut Packed, at: usize) {
        to.set_digits(at, &[self.value(*a)]);
    }

    #[inline]
    fn fingerprint(&self, a: &u64) -> u64 {
        mixed([*a])
    }

    fn constant(&self, a: &u64) -> Integer {
        self.value(*a).into()
    }

    fn norm(&self, a: &u64) -> Result<Integer> {
        Ok(self.constant(a))
    }

    /// R is a square.
    fn character(&self, a: &u64) -> Result<i32> {
        Ok(jacobi(*a, self.words.n))
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        let (low, high) = (self.words.encode(rng.word()), self.words.encode(rng.word()));
        self.words.add(low, self.words.encode(high))
    }
}
