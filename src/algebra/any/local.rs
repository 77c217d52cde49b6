//! Valuations, precision and the residue field, for p-adic rings and for functions over them.
//!
//! Valuations and precisions are rational numbers, normalised by v(p) = 1. The valuation of a polynomial is the least
//! valuation of its coefficients, and likewise its precision. An element of a number field has a valuation here only if
//! it has the same one at all primes above p. For the valuation at a chosen prime see `number_field/`.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. A finite field or an unramified ring is *relative* if
//! it was built on a proper extension of GF(p) or Z_p. A value is *zero to its precision* if all its known digits are
//! zero, and π is a uniformizer. `pack` turns an element of a finite field into its vector of coefficients over GF(p),
//! and `unpack` turns it back.

use super::{AnyRing, Element, Kind};
use crate::algebra::integer::primes;
use crate::algebra::padic::hensel::CompleteLocalRing;
use crate::algebra::padic::{Number, Padic};
use crate::algebra::{Field, NewtonPolygon, Polys, Ring, Zq};
use crate::error::{AlgebraError, Error, Result};
use crate::kernel::Packed;
use rug::{Integer, Rational};

impl AnyRing {
    /// The most digits that a value has, in a ring built on Z_p.
    pub fn precision_cap(&self) -> Option<i64> {
        self.ground().unramified_arithmetic().map(|zq| zq.precision().into())
    }

    /// Whether this is Z_p or one of its extensions.
    pub fn is_local(&self) -> bool {
        self.0.residue_field.is_some()
    }

    /// The residue field of Z_p or of an extension.
    pub fn residue_field(&self) -> Result<&AnyRing> {
        self.0.residue_field.as_ref().ok_or_else(|| self.not_padic())
    }

    fn not_padic(&self) -> Error {
        AlgebraError::NotPadic(self.brief()).into()
    }

    /// Fails if a `p` is named and the ring is built on another prime.
    pub fn require_own_prime(&self, p: Option<&Integer>) -> Result<()> {
        if p.zip(self.prime()).is_some_and(|(asked, own)| asked != own) {
            return Err(AlgebraError::OtherPrime(self.brief()).into());
        }
        Ok(())
    }

    /// The ramification index of a p-adic ring, and 1 for any other.
    pub fn ramification(&self) -> i64 {
        self.local_field().map_or(1, |field| field.ramification())
    }

    /// A generator of the maximal ideal: p, or the root of the Eisenstein modulus. The ring must be p-adic.
    pub fn uniformizer(&self) -> Result<Element> {
        match self.unramified_arithmetic() {
            Some(zq) => Ok(self.integer(zq.p())),
            None => self.generator(),
        }
    }

    /// The valuation, or `None` if `a` is zero to its precision. `p` is needed only over Z, Q and number fields.
    pub fn valuation(&self, a: &Element, p: Option<&Integer>) -> Result<Option<Rational>> {
        self.require_own_prime(p)?;
        if let Some(field) = self.local_field() {
            return Ok(field.order_of(a).map(|k| field.in_digits(k)));
        }
        if let Some(Polys(base)) = self.polynomial_ring() {
            let valuations = a.poly().iter().map(|c| base.valuation(c, p)).collect::<Result<Vec<_>>>()?;
            // A coefficient that is zero to its precision has the valuation `None`, and is left out of the minimum.
            let least = valuations.into_iter().flatten().min();
            // If that minimum exceeds the precision of another coefficient, the unknown digits there could give a
            // smaller valuation, so none is reported.
            return Ok(least.filter(|v| self.precision(a).is_none_or(|precision| *v <= precision)));
        }
        if !self.is_global() {
            return Err(self.lacks("valuation"));
        }
        let p = p.ok_or(AlgebraError::NeedsPrime)?;
        primes::require_prime(p)?;
        let mut valuations = self.conjugate_valuations(a, p)?;
        if valuations.len() > 1 {
            return Err(AlgebraError::SeveralValuations(p.clone()).into());
        }
        Ok(valuations.pop())
    }

    /// The distinct valuations of an algebraic number at the primes above p, in rising order. The list is empty for
    /// zero.
    ///
    /// They are the negatives of the slopes in the Newton polygon of its minimal polynomial.
    pub fn conjugate_valuations(&self, a: &Element, p: &Integer) -> Result<Vec<Rational>> {
        if self.is_zero(a) {
            return Ok(Vec::new());
        }
        if self.base().is_none() {
            return Ok(vec![primes::rational_valuation(&self.lift_to_rational(a), p).into()]);
        }
        let minimal = self.minimal_polynomial(a, self.ground())?;
        let polygon = NewtonPolygon::new(self.ground(), &minimal, Some(p))?;
        let mut valuations: Vec<_> = polygon.sides().map(|side| -side.slope).collect();
        valuations.reverse();
        Ok(valuations)
    }

    /// The k of the error O(p^k), in a ring built on Z_p.
    pub fn precision(&self, a: &Element) -> Option<Rational> {
        if let Some(field) = self.local_field() {
            return Some(field.in_digits(field.precision_of(a)));
        }
        if self.is_exact() {
            return None;
        }
        match a {
            Element::Fraction(f) => self.base()?.least_precision(f.coefficients()),
            _ => self.base()?.least_precision(a.poly()),
        }
    }

    /// The least precision among some elements, and at most that of the ring.
    pub fn least_precision<'a>(&self, all: impl IntoIterator<Item = &'a Element>) -> Option<Rational> {
        let cap = self.precision_cap()?;
        all.into_iter().filter_map(|c| self.precision(c)).chain([cap.into()]).min()
    }

    /// The number of digits in which two p-adic values are known to agree. It is v(a − b), or the precision of a − b if
    /// that difference is zero to its precision.
    pub fn agreement(&self, a: &Element, b: &Element) -> Result<Rational> {
        let difference = self.sub(a, b);
        Ok(self.valuation(&difference, None)?.or(self.precision(&difference)).unwrap_or_default())
    }

    /// a + O(p^k), where k must be a multiple of 1/e for the ramification index e. In a polynomial, the coefficients
    /// that are exact zeros stay exact.
    pub fn truncate(&self, a: &Element, k: &Rational) -> Result<Element> {
        if let Some(base) = self.coefficient_ring() {
            let truncate = |c: &Element| if base.is_exact_zero(c) { Ok(c.clone()) } else { base.truncate(c, k) };
            return self.map_coefficients(a, truncate);
        }
        let field = self.local_field().ok_or_else(|| self.not_padic())?;
        let order = k.clone() * field.ramification();
        match order.numer().to_i32() {
            Some(whole) if *order.denom() == 1 => Ok(field.add_big_o(a, whole.into())),
            _ => Err(AlgebraError::NotAPrecision { precision: k.clone(), ring: self.brief() }.into()),
        }
    }

    /// `a` at the full precision of the ring, with its unknown digits filled in. Each coefficient over Z_p is replaced
    /// by the rational number that [`AnyRing::lift_to_rational`] gives for it.
    pub fn pad(&self, a: &Element) -> Result<Element> {
        match self.base() {
            None => self.embed(Self::rationals(), &self.lift_to_rational(a).into()),
            Some(base) if self.has_variable() => self.map_coefficients(a, |c| base.pad(c)),
            Some(base) => self.compose_mapped(&self.coefficients(a), |c| base.pad(c)),
        }
    }

    /// The image of an integral element of a p-adic ring in the residue field.
    pub fn reduce(&self, a: &Element) -> Result<Element> {
        let field = self.residue_field()?.finite()?;
        if self.valuation(a, None)?.is_some_and(|v| v < 0) {
            return Err(Error::NotIntegral);
        }
        if self.precision(a).is_some_and(|k| k <= 0) {
            return Err(Error::precision("the reduction is unknown", 1));
        }
        // In an Eisenstein ring all terms but the constant are multiples of π.
        let constant = if let Element::Poly(f) = a { f.first() } else { Some(a) };
        let Some(constant) = constant else { return Ok(field.zero().into()) };
        Ok(field.unpack(&constant.to_zq(field.as_zq())).into())
    }

    /// The lift with coefficients in [0, p) of an element of the residue field.
    pub fn lift(&self, a: &Element) -> Result<Element> {
        let residue_field = self.residue_field()?;
        let field = residue_field.finite()?;
        if field.is_zero(a.scalar()) {
            return Ok(self.zero());
        }
        let base = self.base().unwrap_or(self);
        match self.unramified_arithmetic() {
            Some(zq) if !self.is_relative() => Ok(self.element_from_zq(zq, zq.pad(&field.pack(a.scalar())))),
            Some(_) => self.compose_mapped(&residue_field.coefficients(a), |c| base.lift(c)),
            // An Eisenstein ring has the residue field of its base.
            None => self.compose(vec![base.lift(a)?]),
        }
    }

    /// The vector `a` as an element of this ring, which must be unramified. `ring` is this ring's arithmetic at some
    /// precision, and all the digits of `a` up to that precision are taken as correct.
    pub fn element_from_zq(&self, ring: &Zq, a: Packed) -> Element {
        let Kind::Unramified(padic) = self.kind() else { return Number::Zero.into() };
        padic.number(0, a, ring.precision()).into()
    }
}

impl Element {
    /// This integral element of an unramified ring as a vector in the arithmetic `ring`, with zeros for unknown digits.
    pub fn to_zq(&self, ring: &Zq) -> Packed {
        Padic::digits_of(ring, self.padic(), 0)
    }
}

/// Hensel's lemma over a p-adic ring. The digits are π-adic. The ring with one digit is the residue field, and for any
/// other number of digits the ring itself is used, at its full precision.
impl CompleteLocalRing for AnyRing {
    fn digits(&self) -> u32 {
        (self.precision_cap().unwrap_or(1) * self.ramification()) as u32
    }

    fn with_digits(&self, digits: u32) -> Self {
        match &self.0.residue_field {
            Some(field) if digits == 1 => field.clone(),
            _ => self.clone(),
        }
    }

    fn change_precision(&self, from: &Self, a: &Element) -> Result<Element> {
        self.convert(from, a)
    }
}
