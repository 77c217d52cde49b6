//! GF(p) for an odd p that fits one *word* of 64 bits.
//!
//! An element a is kept in *Montgomery's form* a·R mod p, for R = 2^64 (`kernel/field/montgomery.rs`). [`Word::value`]
//! gives a itself.

use super::characteristic::Characteristic;
use super::traits::{Field, hash_words};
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
    montgomery: Montgomery,
    prime: Characteristic,
}

impl Word {
    /// GF(p), for an odd prime p.
    pub fn new(p: u64) -> Self {
        Self { montgomery: Montgomery::new(p), prime: Characteristic::new(p.into()) }
    }

    /// The same field, presented as GF(p)\[z\]/(f) for the modulus f of `zq`, which has degree 1.
    pub(super) fn on(self, zq: &Zq) -> Self {
        Self { prime: Characteristic::of(zq), ..self }
    }

    /// The residue in [0, p) of an element.
    pub fn value(&self, a: u64) -> u64 {
        self.montgomery.decode(a)
    }
}

/// The Jacobi symbol (a/n) for an odd n, by the binary algorithm and without branches. Bit 0 of `flips` is the sign.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut flips = 0;
    while a != 0 {
        // (2/n) = −1 if n ≡ ±3 mod 8, that is, if the bits 1 and 2 of n differ.
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= u64::from(twos) & (n >> 1 ^ n >> 2);
        // If a < n the two change places, and (a/n) = −(n/a) if both are 3 mod 4.
        flips ^= u64::from(a < n) & (a & n) >> 1;
        let difference = a.abs_diff(n);
        n = a.min(n);
        a = difference;
    }
    if n == 1 { 1 - 2 * (flips & 1) as i32 } else { 0 }
}

/// 1/a modulo n, by the extended Euclidean algorithm.
fn inverse(a: u64, n: u64) -> Option<u64> {
    // r0 ≡ ∓s0·a and r1 ≡ ±s1·a. The signs alternate, so only the absolute values s0 and s1 are kept.
    let mut r0 = n;
    let mut r1 = a;
    let mut s0 = 0;
    let mut s1 = 1;
    let mut is_negative = false;
    while r1 > 1 {
        let quotient = r0 / r1;
        r0 %= r1;
        s0 += quotient * s1;
        std::mem::swap(&mut r0, &mut r1);
        std::mem::swap(&mut s0, &mut s1);
        is_negative = !is_negative;
    }
    if r1 != 1 {
        return None;
    }
    Some(if is_negative { n - s1 } else { s1 })
}

impl Ring for Word {
    type El = u64;

    fn integer(&self, n: &Integer) -> u64 {
        if let Some(small) = n.to_i64() {
            return self.int(small);
        }
        // The remainder is below p in absolute value, so it fits a word.
        let magnitude = self.montgomery.encode(Integer::from(n % self.p()).abs().to_u64_wrapping());
        if *n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    #[inline]
    fn int(&self, n: i64) -> u64 {
        let magnitude = self.montgomery.encode(n.unsigned_abs());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        self.montgomery.one
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.montgomery.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.montgomery.sub(*a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.montgomery.sub(0, *a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.montgomery.mul(*a, *b)
    }

    #[inline]
    fn times(&self, n: i64, a: &u64) -> u64 {
        self.mul(&self.int(n), a)
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        match inverse(self.value(*a), self.montgomery.n) {
            Some(inverse) => Ok(self.montgomery.encode(inverse)),
            None => Err(Error::DivisionByZero),
        }
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)> + Clone) -> u64 {
        self.montgomery.dot(pairs.map(|(a, b)| (*a, *b)))
    }

    /// An exponent of more than 64 bits is reduced modulo p − 1 into the range from 1 to p − 1, so it fits a word. It
    /// stays positive, which keeps the result correct for a = 0.
    fn pow(&self, a: &u64, exponent: &Integer) -> Result<u64> {
        let reduced = || (Integer::from(exponent - 1u32) % (self.montgomery.n - 1)).to_u64_wrapping() + 1;
        Ok(self.montgomery.pow(*a, exponent.to_u64().unwrap_or_else(reduced)))
    }

    /// Short polynomials are multiplied by the schoolbook method. For long ones the kernel multiplies the forms a·R and
    /// b·R, which gives ab·R², and `decode` removes one factor R.
    fn poly_mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        by_convolution(self, a, b).unwrap_or_else(|| {
            let product = self.as_zq().n().mul_words(a, b);
            product.into_iter().map(|c| self.montgomery.decode(c)).collect()
        })
    }

    /// The length of polynomials from which the kernel's product is the faster. That product gets slower when p passes
    /// 26 bits, which is half a limb, and again when p passes the 50 bits of a transform prime.
    fn fast_length(&self) -> Option<usize> {
        Some(match self.montgomery.n.ilog2() {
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
        self.montgomery.encode(from.get_word(at))
    }

    #[inline]
    fn write(&self, a: &u64, to: &mut Packed, at: usize) {
        to.set_digits(at, &[self.value(*a)]);
    }

    #[inline]
    fn fingerprint(&self, a: &u64) -> u64 {
        hash_words([*a])
    }

    fn constant(&self, a: &u64) -> Integer {
        self.value(*a).into()
    }

    fn norm(&self, a: &u64) -> Result<Integer> {
        Ok(self.constant(a))
    }

    /// R is a square, so a·R has the same quadratic character as a.
    fn character(&self, a: &u64) -> Result<i32> {
        Ok(jacobi(*a, self.montgomery.n))
    }

    /// low + 2^64·high mod p, as `Rng::below` draws it.
    fn random(&self, rng: &mut Rng) -> u64 {
        let low = self.montgomery.encode(rng.word());
        let high = self.montgomery.encode(rng.word());
        self.montgomery.add(low, self.montgomery.encode(high))
    }
}
