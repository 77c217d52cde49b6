//! GF(p) for a p of any size, on GMP's integers. Each operation allocates, so `word.rs` and `limbs.rs` take the smaller
//! p.
//!
//! As a [`Ring`] it also serves modulo any odd number.

use super::characteristic::Characteristic;
use super::products::prime_field_product;
use super::traits::{Field, hash_words};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use rug::ops::RemRounding;
use rug::{Complete, Integer};

/// The field. An element is a GMP integer in [0, p).
#[derive(Clone, Debug)]
pub struct Wide(Characteristic);

impl Wide {
    /// The integers modulo p.
    pub fn new(p: Integer) -> Self {
        Self(Characteristic::new(p))
    }

    /// GF(p), presented as GF(p)\[z\]/(f) for the modulus f of `zq`, which has degree 1.
    pub(super) fn on(zq: &Zq) -> Self {
        Self(Characteristic::of(zq))
    }
}

impl Ring for Wide {
    type El = Integer;

    fn integer(&self, n: &Integer) -> Integer {
        n.clone().rem_euc(self.p())
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = (a + b).complete();
        if sum < *self.p() { sum } else { sum - self.p() }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = (a - b).complete();
        if difference < 0 { difference + self.p() } else { difference }
    }

    fn neg(&self, a: &Integer) -> Integer {
        self.sub(&Integer::ZERO, a)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).complete() % self.p()
    }

    fn inv(&self, a: &Integer) -> Result<Integer> {
        a.clone().invert(self.p()).map_err(|_| Error::DivisionByZero)
    }

    fn is_zero(&self, a: &Integer) -> bool {
        *a == 0
    }

    /// Σ a·b, which is summed over the integers and reduced once.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Integer, &'a Integer)> + Clone) -> Integer {
        pairs.fold(Integer::new(), |sum, (a, b)| sum + a * b) % self.p()
    }

    fn poly_mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let write = |c: &Integer, to: &mut Packed, at| to.set(at, c);
        by_convolution(self, a, b).unwrap_or_else(|| prime_field_product(self, a, b, write, Packed::get))
    }

    /// The length of polynomials from which the kernel's product is faster than the schoolbook one. It is a tuning
    /// constant.
    fn fast_length(&self) -> Option<usize> {
        Some(10)
    }
}

impl Field for Wide {
    fn p(&self) -> &Integer {
        self.0.p()
    }

    fn degree(&self) -> usize {
        1
    }

    fn as_zq(&self) -> &Zq {
        self.0.as_zq()
    }

    fn read(&self, from: &Packed, at: usize) -> Integer {
        from.get(at)
    }

    fn write(&self, a: &Integer, to: &mut Packed, at: usize) {
        to.set(at, a);
    }

    fn fingerprint(&self, a: &Integer) -> u64 {
        // The low 64 bits, and a residue that depends on all the others.
        hash_words([a.to_u64_wrapping(), a.mod_u(u32::MAX).into()])
    }
}
