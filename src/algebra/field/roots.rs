//! Quadratic equations over a finite field GF(q): t² = a, and for p = 2 also t² + t = c.
//!
//! Of the two roots, each function gives the *smaller* one, where the element Σ a_i·z^i with 0 ≤ a_i < p is compared by
//! its *number* Σ a_i·p^i. So a result depends on neither the representation nor the method.
//!
//! For odd p, [`Field::character`] is the quadratic character. For p = 2 it is the additive character (−1)^Tr(a), which
//! is 1 exactly if t² + t = a has a root.

use super::traits::Field;
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The elements with numbers below this are tried as non-residues before random ones.
const SMALL_CANDIDATES: u32 = 16;

/// Of two elements, the one with the smaller number.
fn smaller<F: Field>(field: &F, a: F::El, b: F::El) -> F::El {
    if field.pack(&a).integers().rev().le(field.pack(&b).integers().rev()) { a } else { b }
}

/// Roots of quadratic equations, for every [`Field`].
pub trait Roots: Field {
    /// An element of character −1: a non-square for odd p, and an element of trace 1 for p = 2. A field always gives
    /// the same element, which defines its quadratic extension.
    fn non_residue(&self) -> Result<Self::El> {
        let q = self.q();
        for index in (1..SMALL_CANDIDATES).filter(|index| *index < q) {
            watch::checkpoint()?;
            let a = self.unpack(&self.as_zq().element_number(index.into()));
            if self.character(&a)? == -1 {
                return Ok(a);
            }
        }
        let mut rng = Rng::new(0);
        loop {
            watch::checkpoint()?;
            let a = self.random(&mut rng);
            if self.character(&a)? == -1 {
                return Ok(a);
            }
        }
    }

    /// The smaller square root, by the method of Tonelli and Shanks (Cohen, Algorithm 1.5.1).
    ///
    /// Let q − 1 = 2^r·m with m odd. Then x = a^((m + 1)/2) has x² = a·b for b = a^m, whose order is a power of two.
    /// Each step lowers that order, until b = 1. It costs two powers and O(r²) squares.
    fn square_root(&self, a: &Self::El) -> Result<Self::El> {
        if *self.p() == 2 || self.is_zero(a) {
            // For p = 2 the square root is the inverse of the Frobenius automorphism. For a = 0 and any p, that map
            // gives the root 0.
            return Ok(self.unpack(&self.as_zq().frobenius(&self.pack(a), -1)?));
        }
        if self.character(a)? < 0 {
            return Err(Error::NotSquare);
        }
        let unit_count = self.q() - 1u32;
        // q − 1 is not zero, so it has a lowest set bit.
        let mut r = unit_count.find_one(0).unwrap_or(0);
        let m = unit_count >> r;
        let one = self.one();
        let power = self.pow(a, &Integer::from(&m >> 1))?;
        let mut x = self.mul(a, &power);
        let mut b = self.mul(&x, &power);
        // y has order 2^r, and b has a smaller order. If b is 1 already, y is not needed.
        let mut y = if b == one { one.clone() } else { self.pow(&self.non_residue()?, &m)? };
        while b != one {
            watch::checkpoint()?;
            // b has order 2^k.
            let mut k = 0;
            let mut square = b.clone();
            while square != one {
                square = self.square(&square);
                k += 1;
            }
            // t = y^(2^(r − k − 1)) has order 2^(k + 1), so b·t² has a smaller order than b.
            let mut t = y;
            for _ in k + 1..r {
                t = self.square(&t);
            }
            y = self.square(&t);
            r = k;
            x = self.mul(&x, &t);
            b = self.mul(&b, &y);
        }
        Ok(smaller(self, self.neg(&x), x))
    }

    /// The smaller root of t² + t = c in GF(2^d), by the additive form of Hilbert's Theorem 90.
    ///
    /// If c has trace 0 and θ has trace 1, a root is t = Σ c^(2^i)·θ^(2^j) over 0 ≤ i < j < d. It costs d products and
    /// 2d squares.
    fn artin_schreier(&self, c: &Self::El) -> Result<Self::El> {
        if self.character(c)? < 0 {
            return Err(Error::NotSquare);
        }
        if self.is_zero(c) {
            return Ok(c.clone());
        }
        let theta = self.non_residue()?;
        // After k steps, t is the sum over j ≤ k, and the partial trace is θ + θ² + … + θ^(2^k).
        let mut t = self.zero();
        let mut partial_trace = theta.clone();
        for _ in 1..self.degree() {
            watch::checkpoint()?;
            let conjugates = self.square(&partial_trace);
            t = formula!(self: t^2 + conjugates*c);
            partial_trace = self.add(&conjugates, &theta);
        }
        Ok(smaller(self, self.add(&t, &self.one()), t))
    }
}

impl<F: Field> Roots for F {}
