//! Valuations, precision and the residue field.

use super::{AnyRing, Element, Kind, Number, Padic};
use crate::algebra::integer::primes;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::{Field, Polys, Ring, Zq};
use crate::error::{AlgebraError, Error, Result};
use crate::kernel::Packed;
use rug::{Integer, Rational};

impl AnyRing {
    /// The digits of a ring built on Z_p.
    pub fn precision_cap(&self) -> Option<i64> {
        if let Kind::Padic(padic) = self.ground().kind() { Some(padic.cap()) } else { None }
    }

    /// Whether this is Z_p or one of its extensions.
    pub fn is_local(&self) -> bool {
        self.0.residue_field.is_some()
    }

    pub fn residue_field(&self) -> Result<&AnyRing> {
        self.0.residue_field.as_ref().ok_or_else(|| Error::from(AlgebraError::NotPadic(self.brief())))
    }

    /// Fails if a `p` is named and the ring is built on another prime.
    pub fn require_own_prime(&self, p: Option<&Integer>) -> Result<()> {
        if p.zip(self.prime()).is_some_and(|(asked, own)| asked != own) {
            return Err(AlgebraError::OtherPrime(self.brief()).into());
        }
        Ok(())
    }

    /// The ramification index.
    pub fn ramification(&self) -> i64 {
        if let Kind::Eisenstein(ring) = self.kind() { ring.e() } else { 1 }
    }

    /// A generator of the maximal ideal.
    pub fn uniformizer(&self) -> Result<Element> {
        match self.kind() {
            Kind::Padic(padic) => Ok(self.integer(padic.zq.p())),
            _ => self.generator(),
        }
    }

    /// The valuation in digits of p, unless `a` is zero to its precision. A polynomial has the least
    /// of its coefficients'. Only Z and Q need to be told `p`.
    pub fn valuation(&self, a: &Element, p: Option<&Integer>) -> Result<Option<Rational>> {
        self.require_own_prime(p)?;
        match (self.kind(), a) {
            (_, Element::Padic(number)) => Ok(number.valuation().map(Rational::from)),
            (Kind::Eisenstein(ring), Element::Poly(f)) => Ok(ring.valuation(f).map(|v| Rational::from((v, ring.e())))),
            (Kind::Polys(Polys(base)), Element::Poly(f)) => {
                let all = f.iter().map(|c| base.valuation(c, p)).collect::<Result<Vec<_>>>()?;
                let least = all.into_iter().flatten().min();
                Ok(least.filter(|v| self.precision(a).is_none_or(|precision| *v <= precision)))
            }
            _ if self.is_global() => {
                let p = p.ok_or(AlgebraError::NeedsPrime)?;
                primes::require_prime(p)?;
                let mut conjugates = self.conjugate_valuations(a, p)?;
                if conjugates.len() > 1 {
                    return Err(AlgebraError::SeveralValuations(p.clone()).into());
                }
                Ok(conjugates.pop())
            }
            _ => Err(AlgebraError::Lacks { ring: self.brief(), what: "valuation" }.into()),
        }
    }

    /// The distinct valuations of an algebraic number at the primes above p, rising. Zero has none.
    pub fn conjugate_valuations(&self, a: &Element, p: &Integer) -> Result<Vec<Rational>> {
        if self.is_zero(a) {
            return Ok(Vec::new());
        } else if self.base().is_none() {
            return Ok(vec![primes::rational_valuation(&self.lift_to_rational(a), p).into()]);
        }
        let minimal = self.minimal_polynomial(a, self.ground())?;
        let polygon = crate::algebra::NewtonPolygon::new(self.ground(), &minimal, Some(p))?;
        Ok(polygon.sides().map(|side| -side.slope).collect::<Vec<_>>().into_iter().rev().collect())
    }

    /// The k of the error O(p^k), in a ring built on Z_p. A polynomial has the least of its coefficients'.
    pub fn precision(&self, a: &Element) -> Option<Rational> {
        let cap = self.precision_cap()?;
        match (self.kind(), a) {
            (_, Element::Padic(number)) => Some(number.precision().unwrap_or(cap).into()),
            (Kind::Eisenstein(ring), Element::Poly(f)) => Some((ring.precision(f), ring.e()).into()),
            (_, Element::Fraction(f)) => self.base()?.least_precision(f.coefficients()),
            _ => self.base()?.least_precision(a.poly()),
        }
    }

    /// The digits that two p-adic values are known to share.
    pub fn agreement(&self, a: &Element, b: &Element) -> Result<Rational> {
        let difference = self.sub(a, b);
        Ok(self.valuation(&difference, None)?.or(self.precision(&difference)).unwrap_or_default())
    }

    /// The least precision among some elements.
    pub fn least_precision<'a>(&self, all: impl IntoIterator<Item = &'a Element>) -> Option<Rational> {
        all.into_iter().filter_map(|c| self.precision(c)).chain(self.precision_cap().map(Rational::from)).min()
    }

    /// Applies `f` to the coefficients of a polynomial or a fraction, with values in the base of `self`.
    pub fn map_coefficients(&self, a: &Element, f: impl Fn(&Element) -> Result<Element>) -> Result<Element> {
        let map = |poly: &[Element]| Polys(self.base().unwrap_or(self).clone()).try_map(poly, &f);
        match (self.kind(), a) {
            (Kind::Fractions(fractions), Element::Fraction(parts)) => {
                match (map(&parts.numerator)?, map(&parts.denominator)?) {
                    (_, below) if fractions.polys.is_zero(&below) => Err(Error::DivisionByZero),
                    (above, below) => Ok(fractions.fraction(above, below).into()),
                }
            }
            _ => Ok(map(a.poly())?.into()),
        }
    }

    /// a + O(p^k), for any k in the group of values.
    pub fn truncate(&self, a: &Element, k: &Rational) -> Result<Element> {
        if let Some(base) = self.base().filter(|_| self.has_variable()) {
            return self
                .map_coefficients(a, |c| if base.is_exact_zero(c) { Ok(c.clone()) } else { base.truncate(c, k) });
        }
        self.residue_field()?;
        let scaled = k.clone() * self.ramification();
        let Some(digits) = scaled.numer().to_i32().filter(|_| *scaled.denom() == 1) else {
            return Err(AlgebraError::NotAPrecision { precision: k.clone(), ring: self.brief() }.into());
        };
        Ok(match self.kind() {
            Kind::Padic(padic) => padic.truncate(a.as_ref(), digits.into()).into(),
            Kind::Eisenstein(ring) => ring.truncate(a.poly(), digits.into()).into(),
            _ => a.clone(),
        })
    }

    /// `a` with zeros for its unknown digits.
    pub fn pad(&self, a: &Element) -> Result<Element> {
        match self.base() {
            None => self.embed(Self::rationals(), &self.lift_to_rational(a).into()),
            Some(base) if self.has_variable() => self.map_coefficients(a, |c| base.pad(c)),
            Some(base) => self.compose(self.coefficients(a).iter().map(|c| base.pad(c)).collect::<Result<_>>()?),
        }
    }

    /// The image of an integral element of a p-adic ring in the residue field.
    pub fn reduce(&self, a: &Element) -> Result<Element> {
        let field = self.residue_field()?.finite()?;
        if self.valuation(a, None)?.is_some_and(|v| v < 0) {
            return Err(Error::NotIntegral);
        } else if self.precision(a).is_some_and(|k| k <= 0) {
            return Err(Error::precision("the reduction is unknown", 1));
        }
        let constant = if let Element::Poly(f) = a { f.first() } else { Some(a) };
        Ok(constant.map_or_else(|| field.zero(), |c| field.unpack(&c.to_zq(field.as_zq()))).into())
    }

    /// The lift with coefficients in [0, p) of an element of the residue field.
    pub fn lift(&self, a: &Element) -> Result<Element> {
        let field = self.residue_field()?.finite()?;
        match (self.kind(), self.base()) {
            _ if field.is_zero(a.scalar()) => Ok(self.zero()),
            (Kind::Padic(padic), _) if !self.is_relative() => {
                Ok(self.element_from_zq(&padic.zq, padic.zq.pad(&field.pack(a.scalar()))))
            }
            (Kind::Padic(_), Some(base)) => {
                self.compose(self.residue_field()?.coefficients(a).iter().map(|c| base.lift(c)).collect::<Result<_>>()?)
            }
            (_, base) => self.compose(vec![base.unwrap_or(self).lift(a)?]),
        }
    }

    /// The ring over this one with the variables of `functions`.
    pub fn with_variables_of(&self, functions: &Self) -> Result<Self> {
        match functions.base().filter(|_| functions.has_variable()) {
            Some(base) => functions.over(&self.with_variables_of(base)?),
            None => Ok(self.clone()),
        }
    }

    /// The lift of a residue, or of a function over the residue field, in [`AnyRing::with_variables_of`] its ring.
    pub fn lift_function(&self, from: &Self, a: &Element) -> Result<Element> {
        match from.base().filter(|_| from.has_variable()) {
            Some(base) => self.with_variables_of(from)?.map_coefficients(a, |c| self.lift_function(base, c)),
            None => self.convert(from, a),
        }
    }

    /// An element of a plain `ring` in this unramified ring, with all its digits taken as right.
    pub fn element_from_zq(&self, ring: &Zq, a: Packed) -> Element {
        let Kind::Padic(padic) = self.kind() else { return Number::Zero.into() };
        padic.number(0, a, ring.precision()).into()
    }
}

impl Element {
    /// An integral element of an unramified ring in `ring`, with zeros for unknown digits.
    pub fn to_zq(&self, ring: &Zq) -> Packed {
        Padic::digits_of(ring, self.as_ref(), 0)
    }
}

/// Every step but the first works at the full precision.
impl CompleteLocalRing for AnyRing {
    fn digits(&self) -> u32 {
        (self.precision_cap().unwrap_or(1) * self.ramification()) as u32
    }

    fn with_digits(&self, digits: u32) -> Self {
        self.0.residue_field.clone().filter(|_| digits == 1).unwrap_or_else(|| self.clone())
    }

    fn change_precision(&self, from: &Self, a: &Element) -> Result<Element> {
        self.convert(from, a)
    }
}
