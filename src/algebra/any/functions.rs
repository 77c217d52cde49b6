//! The functions of an element that depend on the kind of its ring.

use super::{AnyRing, Eisenstein, Element, Kind, Padic, factor};
use crate::algebra::padic::hensel;
use crate::algebra::{DivRem, Field, Polys, Quotient, Ring, Roots};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::{Complete, Integer, Rational};

impl AnyRing {
    fn lacks<T>(&self, what: &'static str) -> Result<T> {
        Err(AlgebraError::Undefined { what, ring: self.brief() }.into())
    }

    fn quotient(&self) -> Option<&Quotient<AnyRing>> {
        match self.kind() {
            Kind::Extension(quotient) | Kind::Eisenstein(Eisenstein { quotient, .. }) => Some(quotient),
            _ => None,
        }
    }

    /// A square root in this ring.
    pub fn sqrt(&self, a: &Element) -> Result<Element> {
        let root = |n: &Integer| n.is_perfect_square().then(|| n.sqrt_ref().complete()).ok_or(Error::NotSquare);
        match (self.kind(), a) {
            (_, Element::Integer(n)) => Ok(root(n)?.into()),
            (_, Element::Rational(r)) => Ok(Rational::from((root(r.numer())?, root(r.denom())?)).into()),
            (Kind::Finite(field), _) if !self.is_relative() => Ok(field.square_root(a.scalar())?.into()),
            (Kind::Padic(padic), _) => Ok(padic.sqrt(a.as_ref())?.into()),
            _ if self.is_exact_zero(a) => Ok(a.clone()),
            (Kind::Eisenstein(ring), Element::Poly(f)) if self.is_zero(a) => {
                Ok(ring.truncate(f, (ring.precision(f) + 1).div_euclid(2)).into())
            }
            _ if self.has_variable() => self.lacks("sqrt"),
            _ => factor::roots(self, &[self.neg(a), self.zero(), self.one()])?.pop().ok_or(Error::NotSquare),
        }
    }

    pub fn log(&self, a: &Element) -> Result<Element> {
        match self.kind() {
            Kind::Padic(padic) => Ok(padic.log(a.as_ref())?.into()),
            Kind::Eisenstein(ring) => Ok(ring.log(a.poly())?.into()),
            _ if self.is_exact() && self.equal(a, &self.one()) => Ok(self.zero()),
            _ => self.lacks("log, which is p-adic,"),
        }
    }

    pub fn exp(&self, a: &Element) -> Result<Element> {
        match self.kind() {
            Kind::Padic(padic) => Ok(padic.exp(a.as_ref())?.into()),
            Kind::Eisenstein(ring) => Ok(ring.exp(a.poly())?.into()),
            _ if self.is_exact_zero(a) => Ok(self.one()),
            _ => self.lacks("exp, which is p-adic,"),
        }
    }

    /// σ^k(a), coefficient by coefficient for a polynomial.
    pub fn frobenius(&self, a: &Element, k: i64) -> Result<Element> {
        match (self.kind(), self.base()) {
            (Kind::Finite(field), ..) => Ok(field.unpack(&field.as_zq().frobenius(&field.pack(a.scalar()), k)?).into()),
            (Kind::Padic(padic), ..) => Ok(padic.map_unit(a.as_ref(), |ring, unit| ring.frobenius(unit, k))?.into()),
            (_, Some(base)) if self.has_variable() => self.map_coefficients(a, |c| base.frobenius(c, k)),
            _ => self.lacks("the Frobenius automorphism"),
        }
    }

    /// The root of x^q = x with the reduction of `a`.
    pub fn teichmuller(&self, a: &Element) -> Result<Element> {
        let residue = self.residue_field().and_then(|_| self.reduce(a))?;
        let Some((ring, Kind::Padic(Padic { zq: plain }))) =
            self.tower().map(|r| (r, r.kind())).find(|r| matches!(r.1, Kind::Padic(_)))
        else {
            return self.lacks("the Teichmüller lift");
        };
        self.embed(
            ring,
            &ring.element_from_zq(plain, plain.teichmuller(&self.residue_field()?.finite()?.pack(residue.scalar()))?),
        )
    }

    /// The sum or the product of the conjugates over the base, in a finite field or an unramified ring.
    fn over_conjugates(&self, a: &Element, combine: fn(&Self, &Element, &Element) -> Element) -> Result<Element> {
        let step = (self.absolute_degree() / self.degree()) as i64;
        let (mut conjugate, mut total) = (a.clone(), a.clone());
        for _ in 1..self.degree() {
            conjugate = self.frobenius(&conjugate, step)?;
            total = combine(self, &total, &conjugate);
        }
        self.as_constant(&total).ok_or(Error::Internal("a norm or a trace is outside the base"))
    }

    /// The norm to the base.
    pub fn norm(&self, a: &Element) -> Result<Element> {
        let Some(base) = self.base() else { return Ok(a.clone()) };
        match (self.kind(), base.kind()) {
            _ if self.is_relative() => self.over_conjugates(a, Self::mul),
            (Kind::Finite(field), _) => Ok(base.integer(&field.norm(a.scalar())?)),
            (Kind::Padic(padic), Kind::Padic(scalars)) => Ok(padic.norm(a.as_ref(), scalars)?.into()),
            (Kind::Extension(quotient), _) => quotient.polys.resultant(&quotient.modulus, a.poly()),
            (Kind::Eisenstein(ring), _) => ring.quotient.norm(a.poly()),
            _ => self.lacks("the norm"),
        }
    }

    /// The trace to the base.
    pub fn trace(&self, a: &Element) -> Result<Element> {
        let Some(base) = self.base() else { return Ok(a.clone()) };
        match (self.kind(), base.kind(), self.quotient()) {
            _ if self.is_relative() => self.over_conjugates(a, Self::add),
            (Kind::Finite(field), ..) => Ok(base.integer(&field.as_zq().trace(&field.pack(a.scalar())))),
            (Kind::Padic(padic), Kind::Padic(scalars), _) => Ok(padic.trace(a.as_ref(), scalars).into()),
            (.., Some(quotient)) => Ok(quotient.trace_map()(a.poly())),
            _ => self.lacks("the trace"),
        }
    }

    /// Conjugates are taken as equal only if they agree in all the digits of the ring.
    fn require_all_digits(&self, a: &Element) -> Result<()> {
        let Some((known, cap)) = self.known_digits(a).zip(self.precision_cap()) else { return Ok(()) };
        let valuation = self.valuation(a, None)?.unwrap_or_default().min(Rational::new());
        if known < cap + valuation.floor() {
            return Err(Error::precision("the digits do not decide the degree, as two conjugates agree", known + 1));
        }
        Ok(())
    }

    /// The minimal polynomial of `a` over a ring `below` in this ring's tower.
    pub fn minimal_polynomial(&self, a: &Element, below: &AnyRing) -> Result<Vec<Element>> {
        let (polys, lower) = (Polys(self.clone()), Polys(below.clone()));
        if self.has_variable() {
            return self.lacks("the minimal polynomial");
        } else if !self.tower().any(|ring| ring == below) {
            return Err(AlgebraError::NotBuiltOn { ring: self.brief(), below: below.brief() }.into());
        } else if let Some(constant) = self.as_constant(a).filter(|_| self != below) {
            self.require_all_digits(a)?;
            return self.base().unwrap_or(self).minimal_polynomial(&constant, below);
        }
        match self.kind() {
            _ if self == below => Ok(polys.linear(a)),
            Kind::Finite(field) if below.base().is_none() => {
                let minimal = field.as_zq().minimal_polynomial(&field.pack(a.scalar()))?;
                Ok(minimal.iter().map(|c| below.integer(c)).collect())
            }
            Kind::Eisenstein(ring) if self.base() == Some(below) => {
                // Unless the valuation proves that `a` generates the ring, its conjugates must be told apart.
                let f = ring.quotient.characteristic_polynomial(a.poly())?;
                let slope = polys.evaluate(&polys.derivative(&self.embed_all(below, &f)?), a);
                let needed = below.precision_cap().unwrap_or(0) + 1;
                if self.is_zero(&slope) { Err(Error::precision("two conjugates agree", needed)) } else { Ok(f) }
            }
            Kind::Eisenstein(_) => self.lacks("a minimal polynomial over Z_p"),
            _ if self.is_global() => {
                let mut f = polys.linear(a);
                for quotient in self.tower().take_while(|ring| *ring != below).filter_map(AnyRing::quotient) {
                    let conjugates = quotient.polynomial_norm(&f.iter().map(|c| c.poly().clone()).collect())?;
                    f = factor::radical(quotient.base(), &conjugates)?;
                }
                lower.monic(&f)
            }
            _ => {
                let (mut f, mut conjugate) = (polys.one(), a.clone());
                loop {
                    watch::checkpoint()?;
                    f = polys.mul(&f, &polys.linear(&conjugate));
                    conjugate = self.frobenius(&conjugate, below.absolute_degree() as i64)?;
                    if self.equal(&conjugate, a) {
                        if (f.len() - 1) * below.absolute_degree() < self.absolute_degree() {
                            self.require_all_digits(a)?;
                        }
                        return lower.try_map(&f, |c| below.convert(self, c));
                    }
                }
            }
        }
    }

    /// The monic G above `g`, a factor of f's reduction that is prime to its cofactor, and f / G.
    pub fn hensel(&self, f: &[Element], g: &[Element]) -> Result<HenselFactors> {
        let (polys, residues) = (Polys(self.clone()), Polys(self.residue_field()?.clone()));
        let (reduction, g) = (residues.try_map(f, |c| self.reduce(c))?, residues.monic(g)?);
        let DivRem { quotient: cofactor, remainder: rest } = residues.div_rem(&reduction, &g)?;
        if !rest.is_empty() {
            return Err(AlgebraError::NotAFactor.into());
        } else if residues.gcd(&g, &cofactor)?.len() != 1 {
            return Err(AlgebraError::RepeatedFactor.into());
        } else if g.len() == 1 {
            return Ok(HenselFactors { factor: polys.one(), cofactor: f.to_vec() });
        }
        let precision = self.least_precision(f).unwrap_or_default();
        let mut lifted = polys.try_map(&hensel::lift_factor_of(self, f, &g)?, |c| self.truncate(c, &precision))?;
        lifted[g.len() - 1] = self.one();
        let cofactor = polys.quotient(f, &lifted)?;
        Ok(HenselFactors { factor: lifted, cofactor })
    }
}

/// f = factor·cofactor.
pub struct HenselFactors {
    pub factor: Vec<Element>,
    pub cofactor: Vec<Element>,
}
