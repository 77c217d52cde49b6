//! GF(2^d). As a [`Ring`] it also serves modulo a reducible polynomial.

use super::common::{Field, mixed, vector_product};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::binary::{self, BinaryRing, Bits};
use rug::Integer;
use std::sync::{Arc, OnceLock};

/// The field. An element has a bit for each coefficient.
#[derive(Clone, Debug)]
pub struct Binary(Arc<Tables>);

#[derive(Debug)]
struct Tables {
    plain: Zq,
    ring: BinaryRing,
    /// Bit k is the trace of z^k.
    traces: OnceLock<Bits>,
}

impl Binary {
    pub fn new(plain: Zq) -> Self {
        Self(Arc::new(Tables { ring: BinaryRing::new(plain.modulus().low_words()), plain, traces: OnceLock::new() }))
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
        binary::zeros(self.degree().div_ceil(64))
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
        by_convolution(self, a, b).unwrap_or_else(|| vector_product(self, a, b))
    }

    /// Over GF(2) the polynomials are themselves bits.
    fn poly_gcd(&self, f: &[Bits], g: &[Bits]) -> Option<Result<Vec<Bits>>> {
        let bits = |f: &[Bits]| binary::pack(&f.iter().map(|c| c[0]).collect::<Vec<_>>());
        let gcd = (self.degree() == 1).then(|| binary::gcd(bits(f), bits(g)))?;
        Some(Ok(Polys(self.clone()).trim(binary::unpack(&gcd).map(|bit| self.int(bit as i64)).collect())))
    }

    /// The kernel spends a word on each bit.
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
        &self.0.plain
    }

    fn read(&self, from: &Packed, at: usize) -> Bits {
        binary::pack(&from.low_words()[at..at + self.degree()])
    }

    fn write(&self, a: &Bits, to: &mut Packed, at: usize) {
        to.set_words(at, binary::unpack(a).take(self.degree()));
    }

    fn fingerprint(&self, a: &Bits) -> u64 {
        mixed(a.iter().copied())
    }

    fn character(&self, a: &Bits) -> Result<i32> {
        let traces = self.0.traces.get_or_init(|| self.unpack(self.as_zq().traces()));
        let ones: u32 = a.iter().zip(traces).map(|(x, y)| (x & y).count_ones()).sum();
        Ok(if ones.is_multiple_of(2) { 1 } else { -1 })
    }
}
