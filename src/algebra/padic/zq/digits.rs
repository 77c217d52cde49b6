//! The p-adic digits of a vector of coefficients: changes of precision, shifts by powers of p, and the valuation.
//!
//! Each result has the precision of `self`. The vector may have any length, so these methods serve polynomials over
//! Z/p^m as well as elements of Z_q.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `n()` does arithmetic on vectors of coefficients, and `primes::split` gives the exponent of p in an
//! integer and the cofactor.

use super::Zq;
use crate::algebra::integer::primes;
use crate::kernel::Packed;

impl Zq {
    /// Brings a vector of any precision to the precision m of this ring, by reducing each entry modulo p^m. The digits
    /// that the vector lacks are taken to be zero.
    pub fn cast(&self, a: &Packed) -> Packed {
        self.n().reduce(a)
    }

    /// [`Zq::cast`] for a vector of no higher precision, which needs no reduction.
    pub fn pad(&self, a: &Packed) -> Packed {
        self.n().adopt(a)
    }

    /// a·p^k, for a vector of any precision.
    pub fn shift_up(&self, a: &Packed, k: u32) -> Packed {
        if k == 0 {
            self.cast(a)
        } else if k >= self.precision() {
            self.n().zeros(a.len())
        } else {
            self.n().scale(a, self.shared.p_power(k).value())
        }
    }

    /// a/p^k, for a vector of any precision that p^k divides.
    pub fn shift_down(&self, a: &Packed, k: u32) -> Packed {
        // For p = 2 the division is a shift of bits. For odd p, `shifted` returns `None`.
        match self.n().shifted(a, -i64::from(k)) {
            Some(shifted) => shifted,
            None if k == 0 => self.cast(a),
            None => self.cast(&self.shared.p_power(k).divide_exactly(a)),
        }
    }

    /// The least exponent of p in a coefficient of `a`. It is `None`, which stands for +∞, if `a` is zero.
    pub fn valuation(&self, a: &Packed) -> Option<u32> {
        let is_unit = !self.shared.p_power(1).reduce(a).is_zero();
        if is_unit {
            return Some(0);
        }
        a.integers().filter(|c| *c != 0).map(|c| primes::split(&c, self.p()).0).min()
    }
}
