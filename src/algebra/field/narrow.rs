//! An extension of a tiny prime field.

use super::common::{Field, mixed, vector_product};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::kernel::narrow::{Digits, NarrowRing};
use rug::Integer;
use std::sync::Arc;

/// The field. An element has 16 bits for each coefficient.
#[derive(Clone, Debug)]
pub struct Narrow(Arc<(NarrowRing, Zq)>, u16);

impl Narrow {
    /// The field, if p and the degree are small enough.
    pub fn new(plain: &Zq) -> Option<Self> {
        let p = plain.p().to_u64().filter(|&p| NarrowRing::takes(p, plain.degree()))?;
        Some(Self(Arc::new((NarrowRing::new(p, plain.modulus().low_words()), plain.clone())), p as u16))
    }

    fn ring(&self) -> &NarrowRing {
        &self.0.0
    }

    fn residue(&self, n: i64) -> u16 {
        n.rem_euclid(self.1.into()) as u16
    }
}

impl Ring for Narrow {
    type El = Digits;

    fn integer(&self, n: &Integer) -> Digits {
        self.int(n.mod_u(self.1.into()).into())
    }

    fn int(&self, n: i64) -> Digits {
        let mut digits = self.ring().zero();
        digits[0] = self.residue(n);
        digits
    }

    fn add(&self, a: &Digits, b: &Digits) -> Digits {
        self.ring().add_multiple(a, 1, b)
    }

    fn sub(&self, a: &Digits, b: &Digits) -> Digits {
        self.ring().add_multiple(a, self.1 - 1, b)
    }

    fn neg(&self, a: &Digits) -> Digits {
        self.times(-1, a)
    }

    fn mul(&self, a: &Digits, b: &Digits) -> Digits {
        self.ring().mul(a, b)
    }

    fn times(&self, n: i64, a: &Digits) -> Digits {
        self.ring().add_multiple(&self.ring().zero(), self.residue(n), a)
    }

    fn inv(&self, a: &Digits) -> Result<Digits> {
        Ok(self.unpack(&self.plain().inv(&self.pack(a))?))
    }

    fn is_zero(&self, a: &Digits) -> bool {
        a.iter().fold(0, |any, c| any | c) == 0
    }

    fn poly_mul(&self, a: &[Digits], b: &[Digits]) -> Vec<Digits> {
        by_convolution(self, a, b).unwrap_or_else(|| vector_product(self, a, b))
    }

    fn fast_length(&self) -> Option<usize> {
        Some(16)
    }
}

impl Field for Narrow {
    fn p(&self) -> &Integer {
        self.plain().p()
    }

    fn degree(&self) -> usize {
        self.ring().degree
    }

    fn plain(&self) -> &Zq {
        &self.0.1
    }

    fn read(&self, from: &Packed, at: usize) -> Digits {
        let mut digits = self.ring().zero();
        digits.iter_mut().zip(&from.low_words()[at..at + self.degree()]).for_each(|(digit, &c)| *digit = c as u16);
        digits
    }

    fn write(&self, a: &Digits, to: &mut Packed, at: usize) {
        to.set_words(at, a[..self.degree()].iter().map(|&c| c.into()));
    }

    fn fingerprint(&self, a: &Digits) -> u64 {
        mixed(a[..self.degree()].chunks(8).map(|eight| eight.iter().fold(0, |word, &c| word << 8 | u64::from(c))))
    }
}
