//! Products and powers that estimate their size before they allocate.
//!
//! GMP aborts the process when memory runs out, so `2^(10^15)` must be refused beforehand. The size of an element, in
//! bytes, is the sum of a *fixed* part, which depends only on its ring, and a *growing* part. The growing part of a
//! product is about the sum of those of its factors. `watch::reserve_value` fails if a value of a given size is too
//! large.

use super::{AnyRing, Element, Kind};
use crate::algebra::{Field, FiniteField, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// A value of at most this many bytes is not checked. Above it, the size of a partial power is accurate enough to
/// predict the size of the whole power.
const CHECKED_BYTES: f64 = 4096.0;

/// The bits of a residue that the kernel keeps in each limb of 8 bytes.
const LIMB_BITS: u32 = 52;

fn integer_bytes(n: &Integer) -> f64 {
    f64::from(n.significant_bits()) / 8.0
}

/// For a positive `exponent` with more bits than the size q of the field can have, the exponent in \[1, q − 1\] that is
/// congruent to it modulo q − 1. The two give the same power of every element, 0 included.
fn shorter_exponent(field: &FiniteField, exponent: &Integer) -> Option<Integer> {
    let is_long = exponent.significant_bits() > field.p().significant_bits() * field.degree() as u32;
    is_long.then(|| (exponent.clone() - 1u32) % (field.q() - 1u32) + 1u32)
}

impl AnyRing {
    /// An estimate of the bytes that `a` takes.
    pub fn bytes(&self, a: &Element) -> f64 {
        let fixed = match self.kind() {
            // Each coefficient over GF(p) takes whole limbs.
            Kind::Finite(field) => {
                field.degree() as f64 * f64::from(field.p().significant_bits().div_ceil(LIMB_BITS)) * 8.0
            }
            Kind::Unramified(padic) => padic.zq.bytes_at(padic.cap() as f64),
            Kind::Eisenstein(ring) => ring.unramified.zq.bytes_at(ring.cap() as f64),
            _ => 0.0,
        };
        size_of::<Element>() as f64 + fixed + self.growing_bytes(a)
    }

    /// The part of the size that products make larger.
    fn growing_bytes(&self, a: &Element) -> f64 {
        let base = self.base().unwrap_or(self);
        match a {
            Element::Integer(n) => integer_bytes(n),
            Element::Rational(r) => integer_bytes(r.numer()) + integer_bytes(r.denom()),
            Element::Finite(_) => 0.0,
            Element::Padic(number) => {
                // The power of p in the denominator is not stored, but it is printed. `pole` is its exponent, which is
                // 0 for an integral value and for the exact zero.
                let pole = -number.order().unwrap_or(0).min(0);
                pole as f64 * self.prime().map_or(0.0, integer_bytes)
            }
            Element::Poly(f) if self.has_variable() => f.iter().map(|c| base.bytes(c)).sum(),
            Element::Poly(f) => base.total_growing_bytes(f),
            Element::Fraction(f) => f.coefficients().map(|c| base.bytes(c)).sum(),
        }
    }

    fn total_growing_bytes(&self, all: &[Element]) -> f64 {
        all.iter().map(|c| self.growing_bytes(c)).sum()
    }

    /// The product, unless it is too large.
    pub fn checked_mul(&self, a: &Element, b: &Element) -> Result<Element> {
        let bytes = match self.polynomial_ring() {
            // The lengths add up, and so do the sizes of the coefficients.
            Some(polys) => {
                let base = &polys.0;
                let mean = |f: &[Element]| base.total_growing_bytes(f) / f.len().max(1) as f64;
                let coefficient = mean(a.poly()) + mean(b.poly()) + base.bytes(&base.zero());
                (a.poly().len() + b.poly().len()) as f64 * coefficient
            }
            None => self.growing_bytes(a) + self.growing_bytes(b),
        };
        if bytes > CHECKED_BYTES {
            watch::reserve_value(bytes, "the product")?;
        }
        Ok(self.mul(a, b))
    }

    /// An estimate of the bytes of a^n, where `bytes` is the growing part of the size of `a`.
    fn power_bytes(&self, a: &Element, bytes: f64, n: f64) -> f64 {
        // In a power of a polynomial over Z, both the number of the coefficients and their sizes grow like n, so the
        // digits of the coefficients count n² times. If those digits are at most a sixteenth of the whole size, as in a
        // sparse polynomial, this quadratic part is left out.
        let heights = self.polynomial_ring().map_or(0.0, |polys| polys.0.total_growing_bytes(a.poly()));
        let quadratic_part = if heights > bytes / 16.0 { heights * (n - 1.0) } else { 0.0 };
        n * (bytes + quadratic_part)
    }

    /// `a` to an exponent of either sign, unless that is too large.
    pub fn checked_pow(&self, a: &Element, exponent: &Integer) -> Result<Element> {
        if *exponent < 0 {
            return self.checked_pow(&self.inv(a)?, &-exponent.clone());
        }
        if let Some(field) = self.finite_field() {
            let shorter = shorter_exponent(field, exponent);
            return Ok(field.pow(a.scalar(), shorter.as_ref().unwrap_or(exponent))?.into());
        }
        if *exponent == 0 {
            return Ok(self.one());
        }
        let mut power = a.clone();
        for bit in (0..exponent.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            let bytes = self.growing_bytes(&power);
            if bytes > CHECKED_BYTES {
                // The result is about the current power raised to `remaining`.
                let exponent_so_far = exponent.clone() >> (bit + 1);
                let remaining = exponent.to_f64() / exponent_so_far.to_f64();
                watch::reserve_value(self.power_bytes(&power, bytes, remaining), "the power")?;
            }
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, a);
            }
        }
        Ok(power)
    }
}
