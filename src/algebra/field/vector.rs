//! A finite field too large for the other types: the p-adic ring [`Zq`] at precision 1, on the kernel's vectors.
//!
//! Its arithmetic is in `padic/zq/`. At any higher precision, the methods of [`Field`] have no meaning.

use super::traits::{Field, hash_words};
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
        hash_words(a.low_words().iter().copied())
    }

    fn character(&self, a: &Packed) -> Result<i32> {
        if *self.p() == 2 {
            // For p = 2 the character is additive: (−1)^Tr(a). The trace is 0 or 1, so its conversion is exact.
            return Ok(1 - 2 * self.trace(a).to_i32_wrapping());
        }
        // An element is a square exactly if its norm is a square in GF(p).
        Ok(self.field_norm(a)?.jacobi(self.p()))
    }

    fn conjugate(&self, a: &Packed) -> Result<Packed> {
        self.frobenius(a, 1)
    }
}
