//! Moving an element to another ring.
//!
//! [`AnyRing::embed`] is the conversion that arithmetic makes implicitly, into a ring that contains the ring of the
//! element (`compare.rs` defines "contains"). [`AnyRing::convert`] is the conversion that a user asks for by writing
//! `R(a)`. Besides embedding, it reduces to a residue field, lifts from one, descends to a subring and chooses
//! embeddings.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. `compose` builds Σ c_k·g^k from coefficients c_k in
//! the base, where g is the generator. For the arithmetic `zq` of an unramified ring, `zq.at(m)` is the same ring
//! modulo p^m.

use super::{AnyRing, Element, Kind};
use crate::algebra::padic::Number;
use crate::algebra::{Field, Polys, Ring};
use crate::error::{AlgebraError, Error, Result, excerpt};
use rug::Rational;
use std::sync::Arc;

impl AnyRing {
    /// The image of an element `a` of a ring `from` that this ring contains.
    pub fn embed(&self, from: &Self, a: &Element) -> Result<Element> {
        if Arc::ptr_eq(&self.0, &from.0) {
            return Ok(a.clone());
        }
        let has_same_generator = from.name() == self.name();
        let is_ground = from.base().is_none();
        let embed_coefficients = |f: &[Element]| self.base().unwrap_or(self).embed_all(from.base().unwrap_or(from), f);
        match (self.kind(), a) {
            // Integers and rationals.
            (_, Element::Integer(n)) => Ok(self.integer(n)),
            (Kind::Unramified(padic), Element::Rational(r)) => Ok(padic.fraction(r.numer(), r.denom())?.into()),
            (Kind::Finite(_), Element::Rational(r)) if *r.denom() == 1 => Ok(self.integer(r.numer())),
            (Kind::Finite(_), Element::Rational(r)) => self.unscale(&self.integer(r.numer()), r.denom()),
            _ if !self.contains(from) => Err(self.mixed_with(from)),

            // `from` is this ring up to precision, or it is the ground GF(p) or Z_p, whose elements embed directly as
            // constants.
            (Kind::Finite(_), Element::Finite(_)) if has_same_generator => Ok(a.clone()),
            (Kind::Finite(field), Element::Finite(a)) if is_ground => {
                Ok(field.integer(&from.finite()?.constant(a)).into())
            }
            (Kind::Unramified(padic), Element::Padic(a)) if has_same_generator || is_ground => {
                Ok(padic.adopt(a).into())
            }
            (_, Element::Poly(f)) if has_same_generator => self.compose(embed_coefficients(f)?),
            (Kind::Fractions(fractions), Element::Fraction(f)) if has_same_generator => {
                let numerator = embed_coefficients(&f.numerator)?;
                let denominator = embed_coefficients(&f.denominator)?;
                if denominator.is_empty() {
                    return Err(Error::DivisionByZero);
                }
                Ok(fractions.fraction(numerator, denominator).into())
            }

            // `from` lies in the base, so `a` becomes a constant.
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

    /// The conversion that a user asks for. The first of these cases that applies decides.
    pub fn convert(&self, from: &Self, a: &Element) -> Result<Element> {
        if self.contains(from) {
            return self.embed(from, a);
        }
        // A lift from the residue field, or a reduction to it.
        if let Some(field) = &self.0.residue_field
            && field.contains(from)
        {
            return self.lift(&field.embed(from, a)?);
        }
        if let Some(field) = &from.0.residue_field
            && self.contains(field)
        {
            return self.embed(field, &from.reduce(a)?);
        }

        let outside = || Error::from(AlgebraError::Outside { value: excerpt(&from.show(a)), ring: self.brief() });
        match (from.base(), self.base(), a) {
            // From Q to a ring built on Z.
            (None, _, Element::Rational(r)) if *r.denom() == 1 => Ok(self.integer(r.numer())),
            (None, _, Element::Rational(_)) => Err(outside()),
            // From GF(p) or Z_p to Z or Q.
            (None, None, _) if self.is_global() => self.convert(Self::rationals(), &from.lift_to_rational(a).into()),
            // A polynomial, read in this ring's generator.
            (Some(from_base), Some(base), Element::Poly(f)) if from.has_variable() && !self.is_level_of(from) => {
                self.compose_mapped(f, |c| base.convert(from_base, c))
            }
            // An element of an extension, written as a polynomial.
            (Some(from_base), Some(base), _) if self.is_polynomial_ring() && !from.has_variable() => {
                self.compose_mapped(&from.coefficients(a), |c| base.convert(from_base, c))
            }
            // Down the tower.
            (Some(from_base), ..) if self.is_level_of(from) || self.base().is_none() => {
                self.convert(from_base, &from.as_constant(a).ok_or_else(outside)?)
            }
            // Between finite fields or unramified rings that were built apart (`embedding/`).
            _ if self.has_copy_of(from) => self.embed_subring(from, a),
            _ if from.has_copy_of(self) => self.preimage(from, a)?.ok_or_else(outside),
            _ if self.is_of_kind_of(from) => self.through_intersection(from, a)?.ok_or_else(outside),
            _ => Err(self.mixed_with(from)),
        }
    }

    /// An element of a ground ring as a rational number. From GF(p) it is the integer in \[0, p). From Z_p it is p^v·u,
    /// where v is the valuation and u the integer of least absolute value that has the known digits of the unit part. A
    /// p-adic value that is zero to its precision gives 0.
    pub fn lift_to_rational(&self, a: &Element) -> Rational {
        match (self.kind(), a) {
            (_, Element::Integer(n)) => n.into(),
            (_, Element::Rational(r)) => r.clone(),
            (Kind::Finite(field), Element::Finite(a)) => field.constant(a).into(),
            (Kind::Unramified(padic), Element::Padic(Number::Known { valuation, unit, digits })) => {
                let unit = Rational::from(padic.zq.at(*digits).n().balanced(unit.get(0)));
                let power = padic.zq.p_power(valuation.unsigned_abs() as u32);
                if *valuation < 0 { unit / power } else { unit * power }
            }
            _ => Rational::new(),
        }
    }

    /// The ring that has the same variables as the ring `functions`, and this ring for its constants.
    pub fn with_variables_of(&self, functions: &Self) -> Result<Self> {
        match functions.coefficient_ring() {
            Some(base) => functions.over(&self.with_variables_of(base)?),
            None => Ok(self.clone()),
        }
    }

    /// The lift of `a`, which is an element of the residue field, or a polynomial or a rational function over it. The
    /// result lies in the ring that [`AnyRing::with_variables_of`] gives for `from`.
    pub fn lift_function(&self, from: &Self, a: &Element) -> Result<Element> {
        match from.coefficient_ring() {
            Some(base) => self.with_variables_of(from)?.map_coefficients(a, |c| self.lift_function(base, c)),
            None => self.convert(from, a),
        }
    }
}
