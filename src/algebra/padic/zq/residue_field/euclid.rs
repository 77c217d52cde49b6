//! Inverses in F_p\[z\]/(f), by Euclid's algorithm: if u·a + v·f = 1, then 1/a = u.
//!
//! The algorithm runs on packed bits for p = 2, on machine integers for p < 2^31, and otherwise on polynomials over
//! GF(p).
//!
//! In the code, `n()` does arithmetic on vectors of coefficients, and `used()` is the degree of a polynomial plus one.

use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar, Zq};
use crate::error::{Error, Result};
use crate::kernel::{Packed, binary, euclid};

impl Zq {
    /// p, if it is below 2^31, so that the kernel's Euclidean algorithm accepts it.
    pub(in crate::algebra::padic::zq) fn euclid_prime(&self) -> Option<u64> {
        self.p().to_u64().filter(|&p| p < euclid::PRIME_BOUND)
    }

    /// GF(p)\[z\].
    pub(in crate::algebra::padic::zq) fn prime_field_polys(&self) -> Polys<FiniteField> {
        Polys(FiniteField::prime(self.p()))
    }

    /// A vector of residues mod p as a polynomial over GF(p).
    pub(in crate::algebra::padic::zq) fn as_poly(polys: &Polys<FiniteField>, a: &Packed) -> Vec<Scalar> {
        (0..a.used()).map(|k| polys.0.read(a, k)).collect()
    }

    /// 1/a, at precision 1.
    pub(in crate::algebra::padic::zq) fn field_inverse(&self, a: &Packed) -> Result<Packed> {
        if let Some(ring) = self.binary() {
            let inverse = ring.inverse(&binary::pack(a.low_words())).ok_or(Error::DivisionByZero)?;
            return Ok(self.unpack_bits(&inverse));
        }
        if let Some(p) = self.euclid_prime() {
            let inverse = euclid::inverse(self.modulus().low_words(), a.low_words(), p).ok_or(Error::DivisionByZero)?;
            return Ok(self.n().pack_words(self.degree(), inverse));
        }
        if a.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let polys = self.prime_field_polys();
        let coefficients = polys.inverse_mod(&Self::as_poly(&polys, a), &Self::as_poly(&polys, self.modulus()))?;
        let mut inverse = self.zero();
        for (k, c) in coefficients.iter().enumerate() {
            polys.0.write(c, &mut inverse, k);
        }
        Ok(inverse)
    }

    /// Whether `a` is prime to the modulus, at precision 1.
    pub fn is_unit(&self, a: &Packed) -> bool {
        // For p = 2 a gcd of packed bits decides. Otherwise a is prime to f exactly if Res(f, a) is not zero.
        match self.n().word() {
            Some(2) => binary::are_coprime(&binary::pack(self.modulus().low_words()), &binary::pack(a.low_words())),
            _ => self.field_norm(a).is_ok_and(|norm| norm != 0),
        }
    }
}
