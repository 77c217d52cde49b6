//! Square roots, logarithms, exponentials and Teichmüller lifts, in the rings that have them.
//!
//! The methods belong to the concrete rings (`field/`, `padic/` and `eisenstein.rs`). This file finds the one to call.

use super::{AnyRing, Element, Kind, factor};
use crate::algebra::{Field, Ring, Roots};
use crate::error::{Error, Result};
use rug::{Complete, Integer, Rational};

fn integer_sqrt(n: &Integer) -> Result<Integer> {
    if n.is_perfect_square() { Ok(n.sqrt_ref().complete()) } else { Err(Error::NotSquare) }
}

impl AnyRing {
    /// A square root in this ring. Where there is no special method, it is a root of x² − a.
    pub fn sqrt(&self, a: &Element) -> Result<Element> {
        match (self.kind(), a) {
            (_, Element::Integer(n)) => Ok(integer_sqrt(n)?.into()),
            (_, Element::Rational(r)) => {
                Ok(Rational::from((integer_sqrt(r.numer())?, integer_sqrt(r.denom())?)).into())
            }
            (Kind::Finite(field), _) if !self.is_relative() => Ok(field.square_root(a.scalar())?.into()),
            (Kind::Unramified(padic), _) => Ok(padic.sqrt(a.padic())?.into()),
            _ if self.is_exact_zero(a) => Ok(a.clone()),
            // √O(π^k) = O(π^⌈k/2⌉).
            (Kind::Eisenstein(ring), Element::Poly(f)) if self.is_zero(a) => {
                Ok(ring.truncate(f, (ring.precision(f) + 1).div_euclid(2)).into())
            }
            _ if self.has_variable() => Err(self.undefined("sqrt")),
            _ => factor::roots(self, &[self.neg(a), self.zero(), self.one()])?.pop().ok_or(Error::NotSquare),
        }
    }

    /// The p-adic logarithm. An exact ring has only log 1 = 0.
    pub fn log(&self, a: &Element) -> Result<Element> {
        match self.local_field() {
            Some(field) => field.logarithm(a),
            None if self.is_exact() && self.equal(a, &self.one()) => Ok(self.zero()),
            None => Err(self.undefined("log, which is p-adic,")),
        }
    }

    /// The p-adic exponential. Any other ring has only exp 0 = 1.
    pub fn exp(&self, a: &Element) -> Result<Element> {
        match self.local_field() {
            Some(field) => field.exponential(a),
            None if self.is_exact_zero(a) => Ok(self.one()),
            None => Err(self.undefined("exp, which is p-adic,")),
        }
    }

    /// The root of x^q = x with the reduction of `a`. It lies in the highest unramified level of the tower.
    pub fn teichmuller(&self, a: &Element) -> Result<Element> {
        let field = self.residue_field()?.finite()?;
        let residue = field.pack(self.reduce(a)?.scalar());
        for level in self.tower() {
            if let Some(zq) = level.unramified_arithmetic() {
                return self.embed(level, &level.element_from_zq(zq, zq.teichmuller(&residue)?));
            }
        }
        Err(self.undefined("the Teichmüller lift"))
    }
}
