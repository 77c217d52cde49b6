//! Converts between an element Σ c_k·g^k and its coefficients c_k, where g is the generator of the ring. The c_k lie in
//! the *base*, which is the ring that g is adjoined to.
//!
//! Polynomials, number fields and Eisenstein rings store exactly these coefficients. A finite field or an unramified
//! ring stores one vector (a `Packed`) over GF(p) or Z_p instead. If the base is GF(p) or Z_p, the entries of that
//! vector are the c_k. Otherwise the ring has a change of basis, `relative`, between the vector and the c_k.
//!
//! For the arithmetic `zq` of an unramified ring, `zq.at(m)` is the same ring modulo p^m. `cast` brings a vector to the
//! precision of a ring, by reducing it or by appending zero digits.

use super::{AnyRing, Element, Kind, elements};
use crate::algebra::padic::{Number, Padic};
use crate::algebra::{DivRem, Field, Polys, Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;

impl AnyRing {
    /// The vector of Σ c_k·g^k, given the vectors `f` of the c_k. `zq` is this ring's arithmetic at some precision.
    fn join(&self, zq: &Zq, f: Vec<Packed>) -> Result<Packed> {
        Ok(match &self.0.relative {
            Some(relative) => zq.cast(&relative.join(&f)?),
            None => zq.element(f.iter().map(|c| c.get(0)).collect()),
        })
    }

    /// The inverse of [`AnyRing::join`]: the vectors of the coefficients of `a`. `base` is the arithmetic of the base.
    fn split(&self, base: &Zq, a: &Packed) -> Vec<Packed> {
        match &self.0.relative {
            Some(relative) => relative.split(a).iter().map(|c| base.cast(c)).collect(),
            None => (0..a.len()).map(|k| a.slice(k..k + 1)).collect(),
        }
    }

    /// Σ c_k·g^k, for any number of coefficients. A ring without a generator must be given at most one.
    pub fn compose(&self, f: Vec<Element>) -> Result<Element> {
        let base = self.base().unwrap_or(self);
        Ok(match self.kind() {
            Kind::Integers | Kind::Rationals => f.into_iter().next().unwrap_or_else(|| base.zero()),
            Kind::Finite(field) => {
                let base = base.finite()?;
                let vectors = f.iter().map(|c| base.pack(c.scalar())).collect();
                field.unpack(&self.join(field.as_zq(), vectors)?).into()
            }
            Kind::Unramified(padic) => self.compose_unramified(padic, &f)?,
            Kind::Eisenstein(ring) => ring.with_uniform_error(ring.quotient.reduce(f)).into(),
            Kind::NumberField(quotient) => quotient.reduce(f).into(),
            Kind::Polys(polys) => polys.trim(f).into(),
            Kind::Fractions(fractions) => fractions.polynomial(fractions.polys.trim(f)).into(),
        })
    }

    /// Σ c_k·g^k in an unramified ring. The sum has a single error term O(p^m), where m is the least precision of the
    /// c_k.
    fn compose_unramified(&self, padic: &Padic, f: &[Element]) -> Result<Element> {
        let numbers = || f.iter().map(Element::padic);
        // `Number::order` is a lower bound for the valuation, and is `None` only for an exact zero.
        let Some(valuation) = numbers().filter_map(Number::order).min() else { return Ok(self.zero()) };
        let precision = numbers().filter_map(Number::precision).min().unwrap_or(valuation);
        if precision == valuation {
            return Ok(padic.big_o(precision).into());
        }
        // No order exceeds the precision of its own number, so this difference is positive.
        let digits = (precision - valuation) as u32;
        let zq = padic.zq.at(digits);
        let base = self.0.relative.as_ref().map_or(&zq, |relative| &relative.base).at(digits);
        let vectors = numbers().map(|c| Padic::digits_of(&base, c, valuation)).collect();
        Ok(padic.number(valuation, self.join(&zq, vectors)?, digits).into())
    }

    /// Σ map(c_k)·g^k.
    pub(crate) fn compose_mapped(
        &self,
        f: &[Element],
        map: impl FnMut(&Element) -> Result<Element>,
    ) -> Result<Element> {
        self.compose(f.iter().map(map).collect::<Result<_>>()?)
    }

    /// The coefficients of an element that is not a fraction, from the constant up.
    pub fn coefficients(&self, a: &Element) -> Vec<Element> {
        match (self.kind(), self.base().map(AnyRing::kind), a) {
            (.., Element::Poly(f)) => f.clone(),
            (Kind::Finite(field), Some(Kind::Finite(base)), Element::Finite(a)) => {
                let vectors = self.split(base.as_zq(), &field.pack(a));
                elements(Polys(base.clone()).map(&vectors, |c| base.unpack(c)))
            }
            (_, Some(Kind::Unramified(base)), Element::Padic(Number::Known { valuation, unit, digits })) => {
                let vectors = self.split(&base.zq.at(*digits), unit);
                vectors.into_iter().map(|c| base.number(*valuation, c, *digits).into()).collect()
            }
            // Here `a` is the exact 0 or O(p^m), and each of its coefficients is that same value.
            (_, Some(_), Element::Padic(_)) => vec![a.clone(); self.degree()],
            _ => vec![a.clone()],
        }
    }

    /// Applies `map` to the coefficients of a polynomial or a fraction, with values in the base of `self`.
    pub fn map_coefficients(&self, a: &Element, map: impl Fn(&Element) -> Result<Element>) -> Result<Element> {
        let polys = Polys(self.base().unwrap_or(self).clone());
        let Some(fractions) = self.fraction_field() else {
            return Ok(polys.try_map(a.poly(), map)?.into());
        };
        let Element::Fraction(f) = a else {
            return Ok(polys.try_map(a.poly(), map)?.into());
        };
        let numerator = polys.try_map(&f.numerator, &map)?;
        let denominator = polys.try_map(&f.denominator, &map)?;
        if polys.is_zero(&denominator) {
            return Err(Error::DivisionByZero);
        }
        Ok(fractions.fraction(numerator, denominator).into())
    }

    /// The generator, or the variable.
    pub fn generator(&self) -> Result<Element> {
        let base = self.base().ok_or_else(|| self.lacks("generator"))?;
        self.compose(vec![base.zero(), base.one()])
    }

    /// Whether `a` is the generator itself, and not only equal to it in the digits that are known.
    pub fn is_generator(&self, a: &Element) -> bool {
        let Some(base) = self.base() else { return false };
        let Ok(generator) = self.generator() else { return false };
        if !self.equal(a, &generator) {
            return false;
        }
        if self.is_exact() {
            return true;
        }
        let exact_zeros = |a: &Element| match a {
            Element::Poly(f) => f.iter().map(|c| base.is_exact_zero(c)).collect(),
            _ => Vec::new(),
        };
        self.precision(a) == self.precision(&generator) && exact_zeros(a) == exact_zeros(&generator)
    }

    /// The monic modulus, over the base.
    pub fn modulus(&self) -> Option<Vec<Element>> {
        let base = self.base()?;
        if let Some(modulus) = &self.0.padic_modulus {
            return Some(modulus.clone());
        }
        if let Some(quotient) = self.quotient() {
            return Some(quotient.modulus.clone());
        }
        if let (Some(relative), Some(field)) = (&self.0.relative, base.finite_field()) {
            return Some(relative.modulus.iter().map(|c| field.unpack(c).into()).collect());
        }
        Some(self.vectors()?.modulus().integers().map(|c| base.integer(&c)).collect())
    }

    /// Whether the elements of `rest` are all zero to their precision, and that precision is no lower than the
    /// precision of `kept`. Dropping `rest` from a sum with `kept` then changes nothing that `==` can detect.
    fn is_negligible(&self, rest: &[Element], kept: &[Element]) -> bool {
        rest.iter().all(|c| self.is_zero(c)) && self.least_precision(rest) >= self.least_precision(kept)
    }

    /// numerator/denominator as a polynomial over this ring, if the division leaves no remainder in the known digits.
    pub fn as_polynomial(&self, numerator: &[Element], denominator: &[Element]) -> Result<Option<Vec<Element>>> {
        let polys = Polys(self.clone());
        if polys.degree(denominator).is_err() {
            return Ok(None);
        }
        let DivRem { quotient, remainder } = match polys.div_rem(numerator, denominator) {
            Err(Error::NotInvertible) => return Ok(None),
            division => division?,
        };
        let divides = remainder.is_empty() || !polys.is_zero(&quotient) && self.is_negligible(&remainder, &quotient);
        Ok(divides.then_some(quotient))
    }

    /// `a` as an element of the base, if it lies there.
    pub fn as_constant(&self, a: &Element) -> Option<Element> {
        let base = self.base()?;
        let f = match a {
            Element::Fraction(f) => base.as_polynomial(&f.numerator, &f.denominator).ok()??,
            _ => self.coefficients(a),
        };
        let Some((constant, rest)) = f.split_first() else { return Some(base.zero()) };
        // The coefficients of an element of an extension share one error term. Each coefficient of a polynomial has its
        // own error term, so there the precisions must be compared too.
        let is_constant =
            if self.has_variable() { base.is_negligible(rest, &f[..1]) } else { rest.iter().all(|c| base.is_zero(c)) };
        is_constant.then(|| constant.clone())
    }
}
