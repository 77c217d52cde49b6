//! Random elements, and the numbering of a finite field.
//!
//! Let a field of q elements be the extension of a field of b elements, its *base*, by a generator g. The element Σ
//! c_k·g^k has the number Σ n(c_k)·b^k, where n(c) is the number of c in the base. In GF(p) the number of an element is
//! its least residue. So the base-p digits of a number are the coefficients over GF(p), level by level.
//!
//! A finite field or an unramified ring is *relative* if it was built on a proper extension of GF(p) or Z_p. `pack`
//! turns an element of a finite field into its vector of coefficients over GF(p), and `unpack` turns it back.

use super::{AnyRing, Element, Kind};
use crate::algebra::Field;
use crate::error::{AlgebraError, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

impl AnyRing {
    /// A uniform element of a finite field or of the integers of a p-adic ring.
    pub fn random(&self, rng: &mut Rng) -> Result<Element> {
        watch::checkpoint()?;
        match (self.kind(), self.base()) {
            (Kind::Finite(field), _) if !self.is_relative() => Ok(field.random(rng).into()),
            (Kind::Unramified(padic), _) => Ok(self.element_from_zq(&padic.zq, padic.zq.random(rng))),
            (_, Some(base)) if self.prime().is_some() && !self.has_variable() => {
                let coefficients = (0..self.degree()).map(|_| base.random(rng)).collect::<Result<_>>()?;
                self.compose(coefficients)
            }
            _ => Err(self.lacks("uniform random element")),
        }
    }

    /// The base and its size, for a finite field whose base is not GF(p).
    fn relative_base(&self) -> Option<(&Self, Integer)> {
        let base = self.base().filter(|_| self.is_relative())?;
        Some((base, base.cardinality()?))
    }

    /// The element of a finite field that has the number n, for 0 ≤ n < q.
    pub fn element_number(&self, n: &Integer) -> Result<Element> {
        let field = self.finite()?;
        if *n < 0 || *n >= field.q() {
            return Err(AlgebraError::NotAnIndex { p: field.p().clone(), degree: field.degree() }.into());
        }
        let Some((base, size)) = self.relative_base() else {
            return Ok(field.unpack(&field.as_zq().element_number(n.clone())).into());
        };
        let mut rest = n.clone();
        let mut coefficients = Vec::with_capacity(self.degree());
        for _ in 0..self.degree() {
            let (quotient, digit) = rest.div_rem(size.clone());
            coefficients.push(base.element_number(&digit)?);
            rest = quotient;
        }
        self.compose(coefficients)
    }

    /// The inverse of [`AnyRing::element_number`].
    pub fn number_of(&self, a: &Element) -> Result<Integer> {
        let field = self.finite()?;
        let Some((base, size)) = self.relative_base() else {
            return Ok(field.as_zq().number_of(&field.pack(a.scalar())));
        };
        let mut n = Integer::new();
        for c in self.coefficients(a).iter().rev() {
            n = n * &size + base.number_of(c)?;
        }
        Ok(n)
    }
}
