//! GF(2^d), with a bit for each coefficient. The arithmetic is that of `kernel/field/binary.rs`.
//!
//! As a [`Ring`] it also serves as GF(2)\[z\]/(f) for a reducible f.

use super::products::extension_product;
use super::traits::{Field, hash_words};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::binary::{self, BinaryRing, Bits};
use crate::kernel::words::zeros;
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// The field. An element has a bit for each coefficient.
#[derive(Clone, Debug)]
pub struct Binary(Arc<BinaryTables>);

#[derive(Debug)]
struct BinaryTables {
    zq: Zq,
    ring: BinaryRing,
    /// Bit k is the trace of z^k.
    traces: OnceLock<Bits>,
}

impl Binary {
    /// The ring on the modulus of `zq`, which has p = 2 and precision 1.
    pub fn new(zq: Zq) -> Self {
        let ring = BinaryRing::new(zq.modulus().low_words());
        Self(Arc::new(BinaryTables { ring, zq, traces: OnceLock::new() }))
    }
}

impl Ring for Binary {
    type El = Bits;

    fn integer(&self, n: &Integer) -> Bits {
        self.int(n.is_odd().into())
    }

    fn int(&self, n: i64) -> Bits {
        let mut bits = self.zero();
        bits[0] = n as u64 & 1;
        bits
    }

    fn zero(&self) -> Bits {
        zeros(self.degree().div_ceil(64))
    }

    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        let mut sum = Bits::from_slice(a);
        sum.iter_mut().zip(b).for_each(|(x, y)| *x ^= y);
        sum
    }

    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.add(a, b)
    }

    fn neg(&self, a: &Bits) -> Bits {
        Bits::from_slice(a)
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        self.0.ring.mul(a, b)
    }

    fn times(&self, n: i64, a: &Bits) -> Bits {
        if n % 2 == 0 { self.zero() } else { Bits::from_slice(a) }
    }

    fn inv(&self, a: &Bits) -> Result<Bits> {
        self.0.ring.inverse(a).ok_or(Error::DivisionByZero)
    }

    fn is_zero(&self, a: &Bits) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Bits, &'a Bits)> + Clone) -> Bits {
        self.0.ring.dot(pairs.map(|(a, b)| (&a[..], &b[..])))
    }

    fn poly_mul(&self, a: &[Bits], b: &[Bits]) -> Vec<Bits> {
        by_convolution(self, a, b).unwrap_or_else(|| extension_product(self, a, b))
    }

    /// Over GF(2) itself, a whole polynomial is packed into bits for the kernel's gcd. In a higher degree there is no
    /// special method.
    fn poly_gcd(&self, f: &[Bits], g: &[Bits]) -> Option<Result<Vec<Bits>>> {
        if self.degree() > 1 {
            return None;
        }
        let bits = |f: &[Bits]| binary::pack(&f.iter().map(|c| c[0]).collect::<Vec<_>>());
        let gcd = binary::gcd(bits(f), bits(g));
        let coefficients = binary::unpack(&gcd).map(|bit| self.int(bit as i64)).collect();
        Some(Ok(Polys(self.clone()).trim(coefficients)))
    }

    /// The length of polynomials from which the kernel's product is the faster. Its transforms use a whole word for
    /// each bit, so they pay only for long polynomials.
    fn fast_length(&self) -> Option<usize> {
        Some(16 + 4 * self.degree().min(64))
    }
}

impl Field for Binary {
    fn p(&self) -> &Integer {
        self.as_zq().p()
    }

    fn degree(&self) -> usize {
        self.0.ring.degree
    }

    fn as_zq(&self) -> &Zq {
        &self.0.zq
    }

    fn read(&self, from: &Packed, at: usize) -> Bits {
        binary::pack(&from.low_words()[at..at + self.degree()])
    }

    fn write(&self, a: &Bits, to: &mut Packed, at: usize) {
        to.set_words(at, binary::unpack(a).take(self.degree()));
    }

    fn fingerprint(&self, a: &Bits) -> u64 {
        hash_words(a.iter().copied())
    }

    /// The additive character (−1)^Tr(a), where Tr(a) = Σ a_k·Tr(z^k) for a = Σ a_k·z^k.
    fn character(&self, a: &Bits) -> Result<i32> {
        let traces = self.0.traces.get_or_init(|| self.unpack(self.as_zq().traces()));
        let ones: u32 = a.iter().zip(traces).map(|(x, y)| (x & y).count_ones()).sum();
        Ok(if ones.is_multiple_of(2) { 1 } else { -1 })
    }
}
