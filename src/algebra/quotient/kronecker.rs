//! Polynomials over Z_q/p^m as single vectors of the kernel, by Kronecker's substitution x = z^(2d − 1).
//!
//! A vector of the kernel, a `Packed`, is a list of residues modulo p^m, which are called its *entries*. An element of
//! Z_q = Z_p\[z\]/(f) is a polynomial in z with d = deg f entries, and the unreduced product of two elements has
//! 2d − 1. So a *flat* polynomial in x gives each coefficient a block of 2d − 1 entries, of which the last d − 1 are
//! zero. The product of two flat polynomials is then one product of vectors, after which `reduce_each` reduces each
//! block modulo f (von zur Gathen and Gerhard, 8.4). `self.n()` is the arithmetic of vectors modulo p^m.

use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use std::ops::Range;

impl Zq {
    /// The number 2d − 1 of entries that one coefficient takes in a flat polynomial.
    pub fn kronecker_stride(&self) -> usize {
        2 * self.degree() - 1
    }

    /// The flat vector of the first `len` coefficients of a polynomial.
    pub fn flatten(&self, f: &[Packed], len: usize) -> Packed {
        let stride = self.kronecker_stride();
        let mut flat = self.n().zeros(len * stride);
        for (i, c) in f.iter().take(len).enumerate() {
            flat.copy_from(i * stride, c, 0..self.degree());
        }
        flat
    }

    /// The coefficients of a flat polynomial.
    pub fn unflatten(&self, flat: &Packed) -> Vec<Packed> {
        let starts = (0..flat.len()).step_by(self.kronecker_stride());
        starts.map(|start| flat.slice(start..start + self.degree())).collect()
    }

    /// The first `len` coefficients of a flat polynomial, in reverse order.
    pub(super) fn flat_reversed(&self, flat: &Packed, len: usize) -> Packed {
        let stride = self.kronecker_stride();
        flat.gather(len * stride, |i| (len - 1 - i / stride) * stride + i % stride)
    }

    /// The coefficients in `range` of the product of two flat polynomials.
    pub fn flat_product(&self, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        let stride = self.kronecker_stride();
        let unreduced = self.n().mul_range(a, b, range.start * stride..range.end * stride);
        self.reduce_each(&unreduced)
    }

    /// The first `len` coefficients of 1/a, for a flat series that begins with a unit.
    ///
    /// Newton's method: if a·b = 1 + e·x^h, then 1/a ≡ b − b·e·x^h modulo x^(2h).
    pub fn flat_inverse(&self, a: &Packed, len: usize) -> Result<Packed> {
        if len <= 1 {
            let constant = self.inv(&a.slice(0..self.degree()))?;
            return Ok(self.flatten(&[constant], 1));
        }
        let h = len.div_ceil(2);
        let b = self.flat_inverse(a, h)?;
        let e = self.flat_product(a, &b, h..len);
        let correction = self.n().neg(&self.flat_product(&e, &b, 0..len - h));
        // Joining the two vectors end to end gives b + correction·x^h.
        Ok(series::join(&b, &correction))
    }
}
