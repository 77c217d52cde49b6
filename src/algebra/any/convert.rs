//! Moving elements between rings, and between an element and its coefficients.

use super::{AnyRing, Eisenstein, Element, Kind, ModulusDefinition, Number, Padic, elements};
use crate::algebra::{Field, Polys, Ring, Zq};
use crate::error::{AlgebraError, Error, Result, excerpt};
use crate::kernel::Packed;
use crate::runtime::{Rng, watch};
use rug::{Integer, Rational};
use std::sync::Arc;

impl PartialEq for AnyRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.is_like(other) && self.precision_cap() == other.precision_cap()
    }
}

impl AnyRing {
    /// Whether the rings differ at most in their precision.
    fn is_like(&self, other: &Self) -> bool {
        let bases = || self.base().zip(other.base()).is_none_or(|(a, b)| a.is_like(b));
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        } else if self.name() != other.name() || self.degree() != other.degree() || !bases() {
            return false;
        }
        match (self.kind(), other.kind()) {
            (Kind::Finite(a), Kind::Finite(b)) if self.base().is_none() => a.p() == b.p(),
            (Kind::Finite(_), Kind::Finite(_)) | (Kind::Padic(_), Kind::Padic(_)) => {
                let Some((a, b)) = self.vectors().zip(other.vectors()) else { return false };
                let digits = a.precision().min(b.precision());
                let over_base = |ring: &Self| {
                    let modulus = ring.0.relative.iter().flat_map(|relative| &relative.modulus);
                    modulus.map(|c| a.at(digits).cast(c)).collect::<Vec<_>>()
                };
                a.p() == b.p()
                    && a.at(digits).modulus() == b.at(digits).modulus()
                    && over_base(self) == over_base(other)
            }
            (Kind::Extension(a), Kind::Extension(b))
            | (Kind::Eisenstein(Eisenstein { quotient: a, .. }), Kind::Eisenstein(Eisenstein { quotient: b, .. })) => {
                a.base().embed_all(b.base(), &b.modulus).is_ok_and(|modulus| a.polys.equal(&a.modulus, &modulus))
            }
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        }
    }

    /// Whether the rings are equal, and stay so when they are widened.
    pub fn has_definition_of(&self, other: &Self) -> bool {
        let agree = |(a, b): (&Self, &Self)| match (a.definition(), b.definition()) {
            (ModulusDefinition::Exact(r, f), ModulusDefinition::Exact(s, g)) => r == s && r.equal(f, g),
            (ModulusDefinition::ResidueField, ModulusDefinition::ResidueField) => {
                a.0.residue_field == b.0.residue_field
            }
            (a, b) => matches!((a, b), (ModulusDefinition::Digits, ModulusDefinition::Digits)),
        };
        self == other && self.tower().zip(other.tower()).all(agree)
    }

    /// Whether this ring's variable is `from`'s, and takes all its functions.
    fn extends_variable(&self, from: &Self) -> bool {
        self.name() == from.name()
            && matches!(
                (from.kind(), self.kind()),
                (Kind::Polys(_), Kind::Polys(_)) | (Kind::Polys(_) | Kind::Fractions(_), Kind::Fractions(_))
            )
            && self.base().zip(from.base()).is_some_and(|(base, other)| base.contains(other))
    }

    /// Whether the elements of `from` convert by themselves.
    pub fn contains(&self, from: &Self) -> bool {
        match from.kind() {
            Kind::Integers => true,
            Kind::Rationals => !matches!(self.ground().kind(), Kind::Integers),
            _ => self.is_like(from) || self.extends_variable(from) || self.base().is_some_and(|b| b.contains(from)),
        }
    }

    /// The ring in which elements of both rings meet.
    pub fn common(&self, other: &Self) -> Result<Self> {
        match (self.contains(other), other.contains(self)) {
            (true, true) if self.precision_cap() < other.precision_cap() => return Ok(other.clone()),
            (true, _) => return Ok(self.clone()),
            (_, true) => return Ok(other.clone()),
            _ => {}
        }
        let widened = |a: &Self, b: &Self| {
            let base = a.base().filter(|_| a.has_variable())?;
            let wider = match b.base().filter(|_| b.has_variable()) {
                Some(other) if a.name() == b.name() => base.common(other),
                _ if b.has_variable() && !base.has_variable() => return None,
                _ => base.common(b),
            };
            a.over(&wider.ok()?).ok().filter(|ring| ring.contains(a) && ring.contains(b))
        };
        widened(self, other).or_else(|| widened(other, self)).ok_or_else(|| self.mixed(other))
    }

    fn mixed(&self, other: &Self) -> Error {
        Error::MixedRings(self.brief(), other.brief())
    }

    /// An element of a ring that this one contains.
    pub fn embed(&self, from: &Self, a: &Element) -> Result<Element> {
        if Arc::ptr_eq(&self.0, &from.0) {
            return Ok(a.clone());
        }
        let coefficients = |f: &[Element]| self.base().unwrap_or(self).embed_all(from.base().unwrap_or(from), f);
        let shares_basis = from.base().is_none() || from.name() == self.name();
        match (self.kind(), a) {
            (_, Element::Integer(n)) => Ok(self.integer(n)),
            (Kind::Padic(padic), Element::Rational(r)) => Ok(padic.fraction(r.numer(), r.denom())?.into()),
            (Kind::Finite(_), Element::Rational(r)) if *r.denom() == 1 => Ok(self.integer(r.numer())),
            (Kind::Finite(_), Element::Rational(r)) => self.unscale(&self.integer(r.numer()), r.denom()),
            _ if !self.contains(from) => Err(self.mixed(from)),
            (Kind::Finite(_), Element::Finite(_)) if from.name() == self.name() => Ok(a.clone()),
            (Kind::Finite(field), Element::Finite(a)) if shares_basis => {
                Ok(field.integer(&from.finite()?.constant(a)).into())
            }
            (Kind::Padic(padic), Element::Padic(a)) if shares_basis => Ok(padic.adopt(a).into()),
            (_, Element::Poly(f)) if self.name() == from.name() => self.compose(coefficients(f)?),
            (Kind::Fractions(fractions), Element::Fraction(f)) if self.name() == from.name() => {
                let (above, below) = (coefficients(&f.numerator)?, coefficients(&f.denominator)?);
                if below.is_empty() { Err(Error::DivisionByZero) } else { Ok(fractions.fraction(above, below).into()) }
            }
            _ => match self.base() {
                Some(base) => self.compose(vec![base.embed(from, a)?]),
                None => Ok(a.clone()),
            },
        }
    }

    /// [`AnyRing::embed`] for a polynomial's coefficients.
    pub fn embed_all(&self, from: &Self, f: &[Element]) -> Result<Vec<Element>> {
        Polys(self.clone()).try_map(f, |c| self.embed(from, c))
    }

    /// The conversion that a user asks for: it also reduces, lifts, descends to a subring, and reads a
    /// polynomial in this ring's generator.
    pub fn convert(&self, from: &Self, a: &Element) -> Result<Element> {
        if self.contains(from) {
            return self.embed(from, a);
        } else if self.residue_field().is_ok_and(|field| field.contains(from)) {
            return self.lift(&self.residue_field()?.embed(from, a)?);
        } else if from.residue_field().is_ok_and(|field| self.contains(field)) {
            return self.embed(from.residue_field()?, &from.reduce(a)?);
        }
        let outside = || Error::from(AlgebraError::Outside { value: excerpt(&from.show(a)), ring: self.brief() });
        match (from.base(), self.base(), a) {
            (None, _, Element::Rational(r)) if *r.denom() == 1 => Ok(self.integer(r.numer())),
            (None, _, Element::Rational(_)) => Err(outside()),
            (None, None, _) if self.is_global() => self.convert(Self::rationals(), &from.lift_to_rational(a).into()),
            (Some(below), Some(base), Element::Poly(f)) if from.has_variable() && !self.is_below(from) => {
                self.compose(f.iter().map(|c| base.convert(below, c)).collect::<Result<_>>()?)
            }
            (Some(below), Some(base), _) if matches!(self.kind(), Kind::Polys(_)) && !from.has_variable() => {
                self.compose(from.coefficients(a).iter().map(|c| base.convert(below, c)).collect::<Result<_>>()?)
            }
            (Some(below), ..) if self.is_below(from) || self.base().is_none() => {
                self.convert(below, &from.as_constant(a).ok_or_else(outside)?)
            }
            _ if self.has_copy_of(from) => self.embed_subring(from, a),
            _ if from.has_copy_of(self) => self.preimage(from, a)?.ok_or_else(outside),
            _ if self.is_of_kind_of(from) => self.through_intersection(from, a)?.ok_or_else(outside),
            _ => Err(self.mixed(from)),
        }
    }

    fn is_below(&self, other: &Self) -> bool {
        other.tower().any(|ring| ring.is_like(self))
    }

    /// An element of a ground ring as a number: in [0, p) from GF(p), and balanced from Z_p.
    pub fn lift_to_rational(&self, a: &Element) -> Rational {
        match (self.kind(), a) {
            (Kind::Padic(Padic { zq: plain }), Element::Padic(Number::Known { valuation, unit, digits })) => {
                let unit = Rational::from(plain.at(*digits).n().balanced(unit.get(0)));
                let power = plain.p_power(valuation.unsigned_abs() as u32);
                if *valuation < 0 { unit / power } else { unit * power }
            }
            (_, Element::Integer(n)) => n.into(),
            (_, Element::Rational(r)) => r.clone(),
            (Kind::Finite(field), Element::Finite(a)) => field.constant(a).into(),
            _ => Rational::new(),
        }
    }

    /// Whether `rest` is zero to all the digits that are known of `kept`, so that `==` could not tell their sum from `kept`.
    fn is_negligible(&self, rest: &[Element], kept: &[Element]) -> bool {
        rest.iter().all(|c| self.is_zero(c)) && self.least_precision(rest) >= self.least_precision(kept)
    }

    /// The polynomial that a rational function is, if its denominator divides its numerator.
    pub fn as_polynomial(&self, above: &[Element], below: &[Element]) -> Result<Option<Vec<Element>>> {
        let polys = Polys(self.clone());
        if polys.degree(below).is_err() {
            return Ok(None);
        }
        match polys.div_rem(above, below) {
            Ok(crate::algebra::DivRem { quotient, remainder: rest }) if rest.is_empty() => Ok(Some(quotient)),
            Ok(crate::algebra::DivRem { quotient, remainder: rest }) => {
                Ok((!polys.is_zero(&quotient) && self.is_negligible(&rest, &quotient)).then_some(quotient))
            }
            Err(Error::NotInvertible) => Ok(None),
            Err(other) => Err(other),
        }
    }

    /// The element of the base that `a` is, if it is one.
    pub fn as_constant(&self, a: &Element) -> Option<Element> {
        let base = self.base()?;
        let f = match a {
            Element::Fraction(parts) => base.as_polynomial(&parts.numerator, &parts.denominator).ok()??,
            _ => self.coefficients(a),
        };
        let Some((constant, rest)) = f.split_first() else { return Some(base.zero()) };
        // The coefficients of an extension's element share one error term, and those of a polynomial have their own.
        let is_constant = match self.has_variable() {
            true => base.is_negligible(rest, &f[..1]),
            false => rest.iter().all(|c| base.is_zero(c)),
        };
        is_constant.then(|| constant.clone())
    }

    /// Whether `a` is the generator itself, and not only equal to it in the digits that are known.
    pub fn is_generator(&self, a: &Element) -> bool {
        let (Some(base), Ok(generator)) = (self.base(), self.generator()) else { return false };
        if !self.equal(a, &generator) {
            return false;
        } else if self.is_exact() {
            return true;
        }
        let exact_zeros = |a: &Element| match a {
            Element::Poly(f) => f.iter().map(|c| base.is_exact_zero(c)).collect(),
            _ => Vec::new(),
        };
        self.precision(a) == self.precision(&generator) && exact_zeros(a) == exact_zeros(&generator)
    }

    /// The element of `plain`, which is this ring's arithmetic at some precision, with these coefficients in the base.
    fn join(&self, plain: &Zq, f: Vec<Packed>) -> Result<Packed> {
        Ok(match &self.0.relative {
            Some(relative) => plain.cast(&relative.join(&f)?),
            None => plain.element(f.iter().map(|c| c.get(0)).collect()),
        })
    }

    /// The inverse of [`AnyRing::join`], for the arithmetic `below` of the base.
    fn split(&self, below: &Zq, a: &Packed) -> Vec<Packed> {
        match &self.0.relative {
            Some(relative) => relative.split(a).iter().map(|c| below.cast(c)).collect(),
            None => (0..a.len()).map(|k| a.slice(k..k + 1)).collect(),
        }
    }

    /// Σ c_k·g^k for the generator g and coefficients in the base.
    pub fn compose(&self, f: Vec<Element>) -> Result<Element> {
        let polys = Polys(self.base().unwrap_or(self).clone());
        Ok(match self.kind() {
            Kind::Finite(field) => {
                let below = polys.0.finite()?;
                field.unpack(&self.join(field.as_zq(), f.iter().map(|c| below.pack(c.scalar())).collect())?).into()
            }
            Kind::Padic(padic) => {
                let numbers = || f.iter().map(<Element as AsRef<Number>>::as_ref);
                let Some(low) = numbers().filter_map(Number::order).min() else { return Ok(self.zero()) };
                match numbers().filter_map(Number::precision).min().unwrap_or(low) - low {
                    0 => padic.big_o(low).into(),
                    digits => {
                        let ring = padic.zq.at(digits as u32);
                        let below = self.0.relative.as_ref().map_or(&ring, |relative| &relative.base).at(digits as u32);
                        let plain = self.join(&ring, numbers().map(|c| Padic::digits_of(&below, c, low)).collect())?;
                        padic.number(low, plain, digits as u32).into()
                    }
                }
            }
            Kind::Eisenstein(ring) => ring.flatten(ring.quotient.reduce(f)).into(),
            Kind::Extension(quotient) => quotient.reduce(f).into(),
            Kind::Polys(_) => polys.trim(f).into(),
            Kind::Fractions(fractions) => fractions.polynomial(polys.trim(f)).into(),
            Kind::Integers | Kind::Rationals => polys.coefficient(&f, 0),
        })
    }

    /// The coefficients in the base of an element that is not a fraction, from the constant up.
    pub fn coefficients(&self, a: &Element) -> Vec<Element> {
        match (self.base().map(AnyRing::kind), a) {
            (_, Element::Poly(f)) => f.clone(),
            (Some(Kind::Finite(below)), Element::Finite(scalar)) => {
                let Kind::Finite(field) = self.kind() else { return vec![a.clone()] };
                elements(Polys(below.clone()).map(&self.split(below.as_zq(), &field.pack(scalar)), |c| below.unpack(c)))
            }
            (Some(Kind::Padic(scalars)), Element::Padic(Number::Known { valuation, unit, digits })) => {
                let units = self.split(&scalars.zq.at(*digits), unit);
                units.into_iter().map(|c| scalars.number(*valuation, c, *digits).into()).collect()
            }
            (Some(_), Element::Padic(_)) => vec![a.clone(); self.degree()],
            _ => vec![a.clone()],
        }
    }

    /// The generator, or the variable.
    pub fn generator(&self) -> Result<Element> {
        let base = self.base().ok_or_else(|| AlgebraError::Lacks { ring: self.brief(), what: "generator" })?;
        self.compose(vec![base.zero(), base.one()])
    }

    /// The monic modulus, over the base.
    pub fn modulus(&self) -> Option<Vec<Element>> {
        let base = self.base()?;
        if let Some(modulus) = &self.0.padic_modulus {
            return Some(modulus.clone());
        } else if let (Some(relative), Kind::Finite(below)) = (&self.0.relative, base.kind()) {
            return Some(relative.modulus.iter().map(|c| below.unpack(c).into()).collect());
        }
        match self.kind() {
            Kind::Extension(quotient) | Kind::Eisenstein(Eisenstein { quotient, .. }) => Some(quotient.modulus.clone()),
            _ => Some(self.vectors()?.modulus().integers().map(|c| base.integer(&c)).collect()),
        }
    }

    /// A uniform element of a finite field or of the integers of a p-adic ring.
    pub fn random(&self, rng: &mut Rng) -> Result<Element> {
        watch::checkpoint()?;
        match (self.kind(), self.base()) {
            (Kind::Finite(field), _) if !self.is_relative() => Ok(field.random(rng).into()),
            (Kind::Padic(padic), _) => Ok(padic.number(0, padic.zq.random(rng), padic.zq.precision()).into()),
            (_, Some(base)) if self.prime().is_some() && !self.has_variable() => {
                self.compose((0..self.degree()).map(|_| base.random(rng)).collect::<Result<_>>()?)
            }
            _ => Err(AlgebraError::Lacks { ring: self.brief(), what: "uniform random element" }.into()),
        }
    }

    /// The element of a finite field whose coefficients are the digits of `n` in base p.
    pub fn element_number(&self, n: &Integer) -> Result<Element> {
        let field = self.finite()?;
        if *n < 0 || *n >= field.q() {
            return Err(AlgebraError::NotAnIndex { p: field.p().clone(), degree: field.degree() }.into());
        }
        let Some((base, size)) = self.base().filter(|_| self.is_relative()).and_then(|b| Some((b, b.cardinality()?)))
        else {
            return Ok(field.unpack(&field.as_zq().element_number(n.clone())).into());
        };
        let rests = std::iter::successors(Some(n.clone()), |rest| Some(rest.clone() / &size)).take(self.degree());
        self.compose(rests.map(|rest| base.element_number(&(rest % &size))).collect::<Result<_>>()?)
    }

    /// The inverse of [`AnyRing::element_number`].
    pub fn number_of(&self, a: &Element) -> Result<Integer> {
        let Some((base, size)) = self.base().filter(|_| self.is_relative()).and_then(|b| Some((b, b.cardinality()?)))
        else {
            return self.finite().map(|field| field.as_zq().number_of(&field.pack(a.scalar())));
        };
        self.coefficients(a).iter().rev().try_fold(Integer::new(), |n, c| Ok(n * &size + base.number_of(c)?))
    }
}
