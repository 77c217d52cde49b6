//! [`AnyRing`] as a [`Ring`]: each operation unwraps its elements, calls the concrete ring and wraps the result.
//!
//! The *concrete ring* is the value of a specific type, such as a finite field, that does the arithmetic (`Kind` in
//! `mod.rs`). `as_ref` and `stored` unwrap one element and a list, and `into` and `elements` wrap them again.

use super::{AnyRing, Element, Kind, elements, stored};
use crate::algebra::Ring;
use crate::algebra::integer::{Integers, Rationals};
use crate::error::Result;
use rug::Integer;

/// Evaluates `$body` with `$r` bound to the concrete ring.
macro_rules! with_concrete {
    ($ring:expr, |$r:ident| $body:expr) => {
        match $ring.kind() {
            Kind::Integers => {
                let $r = &Integers;
                $body
            }
            Kind::Rationals => {
                let $r = &Rationals;
                $body
            }
            Kind::Finite($r) => $body,
            Kind::Unramified($r) => $body,
            Kind::Eisenstein($r) => $body,
            Kind::NumberField($r) => $body,
            Kind::Polys($r) => $body,
            Kind::Fractions($r) => $body,
        }
    };
}

/// The product of two polynomials by the concrete ring's own method. That method recognises a square by its two
/// arguments having the same address, so equal addresses are passed on as such.
fn poly_mul<R: Ring>(ring: &R, a: &[Element], b: &[Element]) -> Vec<Element>
where
    Element: AsRef<R::El> + From<R::El>,
{
    let left = stored(a);
    let product = if std::ptr::eq(a, b) { ring.poly_mul(&left, &left) } else { ring.poly_mul(&left, &stored(b)) };
    elements(product)
}

impl Ring for AnyRing {
    type El = Element;

    fn integer(&self, n: &Integer) -> Element {
        with_concrete!(self, |r| r.integer(n).into())
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        with_concrete!(self, |r| r.add(a.as_ref(), b.as_ref()).into())
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        with_concrete!(self, |r| r.sub(a.as_ref(), b.as_ref()).into())
    }

    fn neg(&self, a: &Element) -> Element {
        with_concrete!(self, |r| r.neg(a.as_ref()).into())
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        with_concrete!(self, |r| r.mul(a.as_ref(), b.as_ref()).into())
    }

    fn inv(&self, a: &Element) -> Result<Element> {
        with_concrete!(self, |r| r.inv(a.as_ref()).map(Element::from))
    }

    fn div(&self, a: &Element, b: &Element) -> Result<Element> {
        with_concrete!(self, |r| r.div(a.as_ref(), b.as_ref()).map(Element::from))
    }

    fn is_zero(&self, a: &Element) -> bool {
        with_concrete!(self, |r| r.is_zero(a.as_ref()))
    }

    fn is_exact_zero(&self, a: &Element) -> bool {
        with_concrete!(self, |r| r.is_exact_zero(a.as_ref()))
    }

    fn known_digits(&self, a: &Element) -> Option<i64> {
        // The floor is a rational number with denominator 1, so it equals its numerator.
        self.precision(a)?.floor().numer().to_i64()
    }

    fn scale(&self, a: &Element, n: &Integer) -> Element {
        with_concrete!(self, |r| r.scale(a.as_ref(), n).into())
    }

    fn unscale(&self, a: &Element, n: &Integer) -> Result<Element> {
        with_concrete!(self, |r| r.unscale(a.as_ref(), n).map(Element::from))
    }

    fn poly_mul(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        with_concrete!(self, |r| poly_mul(r, a, b))
    }

    fn int(&self, n: i64) -> Element {
        with_concrete!(self, |r| r.int(n).into())
    }

    fn times(&self, n: i64, a: &Element) -> Element {
        with_concrete!(self, |r| r.times(n, a.as_ref()).into())
    }

    fn fast_length(&self) -> Option<usize> {
        self.finite_field()?.fast_length()
    }

    fn poly_gcd(&self, f: &[Element], g: &[Element]) -> Option<Result<Vec<Element>>> {
        if let Some(field) = self.finite_field() {
            let gcd = field.poly_gcd(&stored(f), &stored(g))?;
            return Some(gcd.map(elements));
        }
        // The modular gcd is in `number_field/gcd.rs`.
        self.suits_modular_gcd(f, g).then(|| self.modular_gcd(f, g))
    }
}
