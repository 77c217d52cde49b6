//! A large extension, which is the ring of [`Zq`] at precision 1.

use super::common::{Field, mixed};
use crate::algebra::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Field for Zq {
    fn p(&self) -> &Integer {
        self.p()
    }

    fn degree(&self) -> usize {
        self.degree()
    }

    fn as_zq(&self) -> &Zq {
        self
    }

    fn read(&self, from: &Packed, at: usize) -> Packed {
        from.slice(at..at + self.degree())
    }

    fn write(&self, a: &Packed, to: &mut Packed, at: usize) {
        to.copy_from(at, a, 0..self.degree());
    }

    fn fingerprint(&self, a: &Packed) -> u64 {
        mixed(a.low_words().iter().copied())
    }

    fn character(&self, a: &Packed) -> Result<i32> {
        Ok(match *self.p() == 2 {
            true => 1 - 2 * self.trace(a).to_i32_wrapping(),
            false => self.field_norm(a)?.jacobi(self.p()),
        })
    }

    fn conjugate(&self, a: &Packed) -> Result<Packed> {
        self.frobenius(a, 1)
    }
}
