//! Products and powers that estimate their size before they allocate.

use super::{AnyRing, Element, Kind, Number};
use crate::algebra::{Field, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// From this size on, a power's growth so far predicts its end.
const TELLING_BYTES: f64 = 4096.0;

impl AnyRing {
    /// About the memory that `a` takes.
    pub fn bytes(&self, a: &Element) -> f64 {
        let fixed = match self.kind() {
            Kind::Finite(field) => field.degree() as f64 * f64::from(field.p().significant_bits().div_ceil(52)) * 8.0,
            Kind::Padic(padic) => padic.zq.bytes_at(padic.cap() as f64),
            Kind::Eisenstein(ring) => ring.unramified.zq.bytes_at(ring.cap() as f64),
            _ => 0.0,
        };
        size_of::<Element>() as f64 + fixed + self.growing_bytes(a)
    }

    /// The part of the size that products make larger. It counts the power of p that a number prints with.
    fn growing_bytes(&self, a: &Element) -> f64 {
        let bytes = |n: &Integer| f64::from(n.significant_bits()) / 8.0;
        let base = self.base().unwrap_or(self);
        match a {
            Element::Integer(n) => bytes(n),
            Element::Rational(r) => bytes(r.numer()) + bytes(r.denom()),
            Element::Finite(_) => 0.0,
            Element::Padic(number) => {
                -Number::order(number).unwrap_or(0).min(0) as f64 * self.prime().map_or(0.0, bytes)
            }
            Element::Poly(f) if self.has_variable() => f.iter().map(|c| base.bytes(c)).sum(),
            Element::Poly(f) => f.iter().map(|c| base.growing_bytes(c)).sum(),
            Element::Fraction(f) => f.coefficients().map(|c| base.bytes(c)).sum(),
        }
    }

    /// The product, unless it is too large.
    pub fn checked_mul(&self, a: &Element, b: &Element) -> Result<Element> {
        let bytes = match (self.kind(), a, b) {
            (Kind::Polys(polys), Element::Poly(f), Element::Poly(g)) => {
                let mean =
                    |f: &[Element]| f.iter().map(|c| polys.0.growing_bytes(c)).sum::<f64>() / f.len().max(1) as f64;
                (f.len() + g.len()) as f64 * (mean(f) + mean(g) + polys.0.bytes(&polys.0.zero()))
            }
            _ => self.growing_bytes(a) + self.growing_bytes(b),
        };
        if bytes > TELLING_BYTES {
            watch::reserve_value(bytes, "the product")?;
        }
        Ok(self.mul(a, b))
    }

    /// `a` to an exponent of either sign, unless that is too large.
    pub fn checked_pow(&self, a: &Element, exponent: &Integer) -> Result<Element> {
        if *exponent < 0 {
            return self.checked_pow(&self.inv(a)?, &-exponent.clone());
        } else if let Kind::Finite(field) = self.kind() {
            let is_long = exponent.significant_bits() > field.p().significant_bits() * field.degree() as u32;
            let reduced = is_long.then(|| (exponent.clone() - 1u32) % (field.q() - 1u32) + 1u32);
            return Ok(field.pow(a.scalar(), reduced.as_ref().unwrap_or(exponent))?.into());
        } else if *exponent == 0 {
            return Ok(self.one());
        }
        let mut power = a.clone();
        for bit in (0..exponent.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            let bytes = self.growing_bytes(&power);
            if bytes > TELLING_BYTES {
                let left = exponent.to_f64() / (exponent.clone() >> (bit + 1)).to_f64();
                // Over Z the coefficients of a polynomial grow as well as their number.
                let heights = match self.kind() {
                    Kind::Polys(polys) => power.poly().iter().map(|c| polys.0.growing_bytes(c)).sum(),
                    _ => 0.0,
                };
                let is_dense = heights > bytes / 16.0;
                watch::reserve_value(
                    left * (bytes + if is_dense { heights * (left - 1.0) } else { 0.0 }),
                    "the power",
                )?;
            }
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, a);
            }
        }
        Ok(power)
    }
}
