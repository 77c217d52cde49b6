//! Finite fields, curves over them and their counts, without the language.

use super::error::Error;
use crate::algebra::{AnyRing, Field as _, FiniteField, Ring, Scalar};
use crate::count::{self, Method};
use crate::lift::canonical::canonical_lift;
use crate::{curve, error};
use rug::Integer;
use std::fmt;

/// A finite field GF(p)\[z\]/(f). Clones share it.
#[derive(Clone, PartialEq)]
pub struct Field(AnyRing);

/// An element of a [`Field`].
#[derive(Clone, PartialEq)]
pub struct Element {
    field: Field,
    value: Scalar,
}

/// An elliptic curve over a [`Field`].
#[derive(Clone)]
pub struct Curve(curve::Curve<AnyRing>);

impl Field {
    /// The field on an irreducible modulus, whose coefficients run from the constant up.
    pub fn new(p: impl Into<Integer>, modulus: impl IntoIterator<Item = impl Into<Integer>>) -> Result<Self, Error> {
        let prime = AnyRing::prime_field(&p.into()).map_err(Error::of)?;
        let modulus: Vec<_> = modulus.into_iter().map(|c| prime.integer(&c.into())).collect();
        prime.extension("z", &modulus).map(Self).map_err(Error::of)
    }

    /// GF(p^degree) on Conway's polynomial where Lübeck's table has one, and otherwise on a sparse one.
    pub fn with_degree(p: impl Into<Integer>, degree: usize) -> Result<Self, Error> {
        AnyRing::default_field(&p.into(), &degree.into(), "z").map(Self).map_err(Error::of)
    }

    fn finite(&self) -> &FiniteField {
        self.0.finite().expect("both constructors make a field on one modulus")
    }

    /// The class of the polynomial whose coefficients run from the constant up.
    pub fn element(&self, coefficients: impl IntoIterator<Item = impl Into<Integer>>) -> Element {
        let packed = self.finite().as_zq().element(coefficients.into_iter().map(Into::into).collect());
        Element { field: self.clone(), value: self.finite().unpack(&packed) }
    }

    /// The number of elements.
    pub fn order(&self) -> Integer {
        self.finite().q()
    }
}

impl Curve {
    /// y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6, from a1, a2, a3, a4 and a6 in one field. It must not be singular.
    pub fn new(coefficients: [&Element; 5]) -> Result<Self, Error> {
        let field = &coefficients[0].field;
        if let Some(other) = coefficients.iter().find(|c| c.field != *field) {
            return Err(Error::of(error::Error::MixedRings(field.0.brief(), other.field.0.brief())));
        }
        curve::Curve::new(&field.0, coefficients.map(|c| c.value.clone().into())).checked().map(Self).map_err(Error::of)
    }

    fn points(&self, method: Option<Method>) -> Result<Integer, Error> {
        let plain = self.0.finite().map_err(Error::of)?;
        Ok(plain.ring.q() + 1u32 - count::trace(&plain, method).map_err(Error::of)?.0)
    }

    /// The number of points, by the fastest method.
    pub fn count(&self) -> Result<Integer, Error> {
        self.points(None)
    }

    /// The number of points, by a method that must apply to the curve.
    pub fn count_by(&self, method: Method) -> Result<Integer, Error> {
        self.points(Some(method))
    }

    /// The j-invariant of an ordinary curve's canonical lift modulo p^digits, as balanced coefficients from the
    /// constant up. The ring is on the field's modulus with coefficients in [0, p).
    pub fn canonical_j(&self, digits: u32) -> Result<Vec<Integer>, Error> {
        let lift = canonical_lift(&self.0, &digits.into()).map_err(Error::of)?;
        let j = lift.j_invariant().map_err(Error::of)?;
        let scalars = lift.ring.ground();
        let mut all: Vec<_> =
            lift.ring.coefficients(&j).iter().map(|c| scalars.lift_to_rational(c).into_numer_denom().0).collect();
        all.resize(lift.ring.degree(), Integer::new());
        Ok(all)
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.describe())
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.field.0.show(&self.value.clone().into()))
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "curve({}, [{}])",
            self.0.ring.describe(),
            self.0.coefficients().map(|c| self.0.ring.show(c)).join(", ")
        )
    }
}
