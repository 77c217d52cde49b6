//! Frobenius, norms, traces and minimal polynomials.
//!
//! A finite field or an unramified ring is a cyclic extension of each level of its tower. If that level has degree d
//! over the ground, then σ^d generates the Galois group, where σ is the Frobenius automorphism. So in these rings the
//! conjugates of an element can be listed. A number field or an Eisenstein ring need not contain the conjugates of its
//! elements, so for those rings this file uses resultants and characteristic polynomials (`quotient/generic.rs`).
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. A finite field or an unramified ring is *relative* if
//! it was built on a proper extension of GF(p) or Z_p. `pack` turns an element of a finite field into its vector of
//! coefficients over GF(p), and `unpack` turns it back.

use super::eisenstein::Eisenstein;
use super::{AnyRing, Element, Kind, factor};
use crate::algebra::{Field, Polys, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Rational;

impl AnyRing {
    /// σ^k(a), coefficient by coefficient for a polynomial.
    pub fn frobenius(&self, a: &Element, k: i64) -> Result<Element> {
        if let Some(base) = self.coefficient_ring() {
            return self.map_coefficients(a, |c| base.frobenius(c, k));
        }
        match self.kind() {
            Kind::Finite(field) => Ok(field.unpack(&field.as_zq().frobenius(&field.pack(a.scalar()), k)?).into()),
            Kind::Unramified(padic) => Ok(padic.map_unit(a.padic(), |zq, unit| zq.frobenius(unit, k))?.into()),
            _ => Err(self.undefined("the Frobenius automorphism")),
        }
    }

    /// Combines all the conjugates of `a` over the base, in a finite field or an unramified ring. `combine` is the sum
    /// for the trace, and the product for the norm.
    fn combine_conjugates(&self, a: &Element, combine: fn(&Self, &Element, &Element) -> Element) -> Result<Element> {
        // The degree of the base over the ground.
        let d = (self.absolute_degree() / self.degree()) as i64;
        let mut conjugate = a.clone();
        let mut total = a.clone();
        for _ in 1..self.degree() {
            conjugate = self.frobenius(&conjugate, d)?;
            total = combine(self, &total, &conjugate);
        }
        self.as_constant(&total).ok_or(Error::Internal("a norm or a trace is outside the base"))
    }

    /// The norm to the base.
    pub fn norm(&self, a: &Element) -> Result<Element> {
        let Some(base) = self.base() else { return Ok(a.clone()) };
        if self.is_relative() {
            return self.combine_conjugates(a, Self::mul);
        }
        match (self.kind(), base.kind()) {
            (Kind::Finite(field), _) => Ok(base.integer(&field.norm(a.scalar())?)),
            (Kind::Unramified(padic), Kind::Unramified(zp)) => Ok(padic.norm(a.padic(), zp)?.into()),
            (Kind::NumberField(quotient), _) => quotient.polys.resultant(&quotient.modulus, a.poly()),
            (Kind::Eisenstein(ring), _) => ring.quotient.norm(a.poly()),
            _ => Err(self.undefined("the norm")),
        }
    }

    /// The trace to the base.
    pub fn trace(&self, a: &Element) -> Result<Element> {
        let Some(base) = self.base() else { return Ok(a.clone()) };
        if self.is_relative() {
            return self.combine_conjugates(a, Self::add);
        }
        if let Some(quotient) = self.quotient() {
            return Ok(quotient.trace_map()(a.poly()));
        }
        match (self.kind(), base.kind()) {
            (Kind::Finite(field), _) => Ok(base.integer(&field.as_zq().trace(&field.pack(a.scalar())))),
            (Kind::Unramified(padic), Kind::Unramified(zp)) => Ok(padic.trace(a.padic(), zp).into()),
            _ => Err(self.undefined("the trace")),
        }
    }

    /// The minimal polynomial of `a` over a ring `below` in this ring's tower.
    pub fn minimal_polynomial(&self, a: &Element, below: &AnyRing) -> Result<Vec<Element>> {
        if self.has_variable() {
            return Err(self.undefined("the minimal polynomial"));
        }
        if !self.tower().any(|level| level == below) {
            return Err(AlgebraError::NotBuiltOn { ring: self.brief(), below: below.brief() }.into());
        }
        if self == below {
            return Ok(Polys(self.clone()).linear(a));
        }
        if let (Some(base), Some(constant)) = (self.base(), self.as_constant(a)) {
            self.require_all_digits(a)?;
            return base.minimal_polynomial(&constant, below);
        }
        match self.kind() {
            Kind::Finite(field) if below.base().is_none() => {
                let minimal = field.as_zq().minimal_polynomial(&field.pack(a.scalar()))?;
                Ok(minimal.iter().map(|c| below.integer(c)).collect())
            }
            Kind::Eisenstein(ring) if self.base() == Some(below) => self.eisenstein_minimal_polynomial(ring, a, below),
            Kind::Eisenstein(_) => Err(self.undefined("a minimal polynomial over Z_p")),
            _ if self.is_global() => self.minimal_polynomial_by_norms(a, below),
            _ => self.minimal_polynomial_by_conjugates(a, below),
        }
    }

    /// Fails unless `a` is known to the full precision of the ring. Callers need this before they conclude, from two
    /// conjugates that agree in their known digits, that the conjugates are equal.
    fn require_all_digits(&self, a: &Element) -> Result<()> {
        let Some(known) = self.known_digits(a) else { return Ok(()) };
        let Some(cap) = self.precision_cap() else { return Ok(()) };
        // An integral value has full precision at O(p^cap), and a value of valuation v < 0 at O(p^(cap + v)). A value
        // that is zero to its precision counts as integral.
        let valuation = self.valuation(a, None)?.unwrap_or_default().min(Rational::new());
        if known < cap + valuation.floor() {
            return Err(Error::precision("the digits do not decide the degree, as two conjugates agree", known + 1));
        }
        Ok(())
    }

    /// The minimal polynomial of `a` over the base of an Eisenstein ring. It is the characteristic polynomial f,
    /// provided that f′(a) ≠ 0, which shows that the conjugates of `a` are distinct. Otherwise this function fails.
    fn eisenstein_minimal_polynomial(&self, ring: &Eisenstein, a: &Element, base: &AnyRing) -> Result<Vec<Element>> {
        let polys = Polys(self.clone());
        let f = ring.quotient.characteristic_polynomial(a.poly())?;
        let derivative = polys.derivative(&self.embed_all(base, &f)?);
        if self.is_zero(&polys.evaluate(&derivative, a)) {
            return Err(Error::precision("two conjugates agree", base.precision_cap().unwrap_or(0) + 1));
        }
        Ok(f)
    }

    /// The minimal polynomial in a number field, found one level at a time. If f is the minimal polynomial of `a` over
    /// one level, the norm of f to the next lower level is a power of the minimal polynomial over that lower level.
    fn minimal_polynomial_by_norms(&self, a: &Element, below: &AnyRing) -> Result<Vec<Element>> {
        let mut f = Polys(self.clone()).linear(a);
        for quotient in self.tower().take_while(|level| *level != below).filter_map(AnyRing::quotient) {
            let norm = quotient.polynomial_norm(&f.iter().map(|c| c.poly().clone()).collect())?;
            f = factor::radical(quotient.base(), &norm)?;
        }
        Polys(below.clone()).monic(&f)
    }

    /// ∏ (x − c) over the distinct conjugates c of `a`.
    fn minimal_polynomial_by_conjugates(&self, a: &Element, below: &AnyRing) -> Result<Vec<Element>> {
        let polys = Polys(self.clone());
        let d = below.absolute_degree();
        let mut f = polys.one();
        let mut conjugate = a.clone();
        loop {
            watch::checkpoint()?;
            f = polys.mul(&f, &polys.linear(&conjugate));
            conjugate = self.frobenius(&conjugate, d as i64)?;
            if self.equal(&conjugate, a) {
                break;
            }
        }
        let degree = f.len() - 1;
        let generates_ring = degree * d >= self.absolute_degree();
        if !generates_ring {
            self.require_all_digits(a)?;
        }
        Polys(below.clone()).try_map(&f, |c| below.convert(self, c))
    }
}
