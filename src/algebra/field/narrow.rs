//! GF(p^d) for a tiny odd p, where 2dp² < 2^16 and d is at most 200.
//!
//! Four coefficients of 16 bits share a word of 64 bits, and the arithmetic is that of `kernel/field/narrow.rs`.
//! Inverses and norms are computed in [`Zq`], on vectors with one entry for each coefficient.

use super::products::extension_product;
use super::traits::{Field, hash_words};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::kernel::narrow::{self, NarrowRing};
use crate::kernel::words::SmallWords;
use rug::Integer;
use std::sync::Arc;

/// The field. An element has 16 bits for each coefficient.
#[derive(Clone, Debug)]
pub struct Narrow(Arc<NarrowTables>);

#[derive(Debug)]
struct NarrowTables {
    ring: NarrowRing,
    zq: Zq,
}

impl Narrow {
    /// The field, if p and the degree are small enough.
    pub fn new(zq: &Zq) -> Option<Self> {
        let ring = NarrowRing::new(zq.p().to_u64()?, zq.modulus().low_words())?;
        Some(Self(Arc::new(NarrowTables { ring, zq: zq.clone() })))
    }

    fn ring(&self) -> &NarrowRing {
        &self.0.ring
    }

    /// n mod p, with no division if n is a residue already.
    fn residue(&self, n: i64) -> u64 {
        // A negative n converts to a number above 2^63, and so takes the second branch.
        if (n as u64) < self.ring().p { n as u64 } else { n.rem_euclid(self.ring().p as i64) as u64 }
    }
}

impl Ring for Narrow {
    type El = SmallWords;

    fn integer(&self, n: &Integer) -> SmallWords {
        self.int(n.mod_u(self.ring().p as u32).into())
    }

    fn int(&self, n: i64) -> SmallWords {
        let mut words = self.ring().zero();
        words[0] = self.residue(n);
        words
    }

    fn add(&self, a: &SmallWords, b: &SmallWords) -> SmallWords {
        self.ring().add(a, b)
    }

    fn sub(&self, a: &SmallWords, b: &SmallWords) -> SmallWords {
        self.ring().sub(a, b)
    }

    fn neg(&self, a: &SmallWords) -> SmallWords {
        self.times(-1, a)
    }

    fn mul(&self, a: &SmallWords, b: &SmallWords) -> SmallWords {
        self.ring().mul(a, b)
    }

    fn times(&self, n: i64, a: &SmallWords) -> SmallWords {
        self.ring().scale(a, self.residue(n))
    }

    fn inv(&self, a: &SmallWords) -> Result<SmallWords> {
        Ok(self.unpack(&self.as_zq().inv(&self.pack(a))?))
    }

    fn is_zero(&self, a: &SmallWords) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn poly_mul(&self, a: &[SmallWords], b: &[SmallWords]) -> Vec<SmallWords> {
        by_convolution(self, a, b).unwrap_or_else(|| extension_product(self, a, b))
    }

    /// The length of polynomials from which the kernel's product is faster than the schoolbook one. It is a tuning
    /// constant.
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
        &self.0.zq
    }

    fn read(&self, from: &Packed, at: usize) -> SmallWords {
        narrow::pack(&from.low_words()[at..at + self.degree()])
    }

    fn write(&self, a: &SmallWords, to: &mut Packed, at: usize) {
        to.set_words(at, narrow::unpack(a).take(self.degree()));
    }

    fn fingerprint(&self, a: &SmallWords) -> u64 {
        hash_words(a.iter().copied())
    }
}
