//! Square roots, logarithms, exponentials and Teichmüller lifts, in the rings that have them.
//!
//! The algorithms belong to the concrete rings (`field/`, `padic/` and `eisenstein.rs`), and this file chooses the one
//! to call. Here π is a uniformizer, and q is the size of the residue field.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. A finite field or an unramified ring is *relative* if
//! it was built on a proper extension of GF(p) or Z_p.

use super::{AnyRing, Element, Kind, factor};
use crate::algebra::{Field, Ring, Roots};
use crate::error::{Error, Result};
use rug::{Complete, Integer, Rational};

fn integer_sqrt(n: &Integer) -> Result<Integer> {
    if n.is_perfect_square() { Ok(n.sqrt_ref().complete()) } else { Err(Error::NotSquare) }
}

impl AnyRing {
    /// A square root in this ring. Where there is no special method, it is a root of x² − a. In Z and Q it is not
    /// negative. Elsewhere a caller must not rely on which of the two roots it is.
    pub fn sqrt(&self, a: &Element) -> Result<Element> {
        match (self.kind(), a) {
            (_, Element::Integer(n)) => Ok(integer_sqrt(n)?.into()),
            (_, Element::Rational(r)) => {
                Ok(Rational::from((integer_sqrt(r.numer())?, integer_sqrt(r.denom())?)).into())
            }
            (Kind::Finite(field), _) if !self.is_relative() => Ok(field.square_root(a.scalar())?.into()),
            (Kind::Unramified(padic), _) => Ok(padic.sqrt(a.padic())?.into()),
            _ if self.is_exact_zero(a) => Ok(a.clone()),
            // Here `a` is zero to its precision k, and √O(π^k) = O(π^⌈k/2⌉).
            (Kind::Eisenstein(ring), Element::Poly(f)) if self.is_zero(a) => {
                Ok(ring.truncate(f, (ring.precision(f) + 1).div_euclid(2)).into())
            }
            _ if self.has_variable() => Err(self.undefined("sqrt")),
            _ => factor::roots(self, &[self.neg(a), self.zero(), self.one()])?.pop().ok_or(Error::NotSquare),
        }
    }

    /// The p-adic logarithm. In an exact ring only log 1 = 0 is defined.
    pub fn log(&self, a: &Element) -> Result<Element> {
        match self.local_field() {
            Some(field) => field.logarithm(a),
            None if self.is_exact() && self.equal(a, &self.one()) => Ok(self.zero()),
            None => Err(self.undefined("log, which is p-adic,")),
        }
    }

    /// The p-adic exponential. In a ring that is not p-adic only exp 0 = 1 is defined.
    pub fn exp(&self, a: &Element) -> Result<Element> {
        match self.local_field() {
            Some(field) => field.exponential(a),
            None if self.is_exact_zero(a) => Ok(self.one()),
            None => Err(self.undefined("exp, which is p-adic,")),
        }
    }

    /// The root of x^q = x that has the same residue as `a`. It lies in the highest unramified level of the tower.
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
