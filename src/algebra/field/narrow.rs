//! An extension of a tiny prime field.

use super::common::{Field, mixed, vector_product};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::kernel::binary::Bits;
use crate::kernel::narrow::{self, NarrowRing};
use rug::Integer;
use std::sync::Arc;

/// The field. An element has 16 bits for each coefficient.
#[derive(Clone, Debug)]
pub struct Narrow(Arc<(NarrowRing, Zq)>);

impl Narrow {
    /// The field, if p and the degree are small enough.
    pub fn new(plain: &Zq) -> Option<Self> {
        Some(Self(Arc::new((NarrowRing::new(plain.p().to_u64()?, plain.modulus().low_words())?, plain.clone()))))
    }

    fn ring(&self) -> &NarrowRing {
        &self.0.0
    }

    fn residue(&self, n: i64) -> u64 {
        if (n as u64) < self.ring().p { n as u64 } else { n.rem_euclid(self.ring().p as i64) as u64 }
    }
}

impl Ring for Narrow {
    type El = Bits;

    fn integer(&self, n: &Integer) -> Bits {
        self.int(n.mod_u(self.ring().p as u32).into())
    }

    fn int(&self, n: i64) -> Bits {
        let mut words = self.ring().zero();
        words[0] = self.residue(n);
        words
    }

    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        self.ring().add(a, b)
    }

    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.ring().sub(a, b)
    }

    fn neg(&self, a: &Bits) -> Bits {
        self.times(-1, a)
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        self.ring().mul(a, b)
    }

    fn times(&self, n: i64, a: &Bits) -> Bits {
        self.ring().scale(a, self.residue(n))
    }

    fn inv(&self, a: &Bits) -> Result<Bits> {
        Ok(self.unpack(&self.as_zq().inv(&self.pack(a))?))
    }

    fn is_zero(&self, a: &Bits) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn poly_mul(&self, a: &[Bits], b: &[Bits]) -> Vec<Bits> {
        by_convolution(self, a, b).unwrap_or_else(|| vector_product(self, a, b))
    }

    fn fast_length(&self) -> Option<usize> {
        Some(16)
    }
}

impl Field for Narrow {
    fn p(&self) -> &Integer {
        self.as_zq().p()
    }

    fn degree(&self) -> usize {
        self.ring().degree
    }

    fn as_zq(&self) -> &Zq {
        &self.0.1
    }

    fn read(&self, from: &Packed, at: usize) -> Bits {
        narrow::pack(&from.low_words()[at..at + self.degree()])
    }

    fn write(&self, a: &Bits, to: &mut Packed, at: usize) {
        to.set_words(at, narrow::unpack(a).take(self.degree()));
    }

    fn fingerprint(&self, a: &Bits) -> u64 {
        mixed(a.iter().copied())
    }
}
