//! The ring that is chosen at run time.

mod build;
mod convert;
mod eisenstein;
mod embedding;
pub mod factor;
mod functions;
mod local;
mod newton_polygon;
mod show;
mod size;

pub use embedding::Embedding;
pub use newton_polygon::{NewtonPolygon, PolygonPoint};

use super::integer::{Integers, Rationals};
use super::padic::zq::RelativeBasis;
use super::padic::{Number, Padic};
use super::poly::{Fraction, Fractions};
use super::{Field, FiniteField, Polys, Quotient, Ring, Scalar, Zq};
use crate::error::Result;
use eisenstein::Eisenstein;
use rug::{Integer, Rational};
use std::sync::Arc;

/// The kinds of ring.
enum Kind {
    Integers,
    Rationals,
    /// A finite field. Its arithmetic is on one modulus over the prime field, also if it is a tower.
    Finite(FiniteField),
    Padic(Padic),
    Eisenstein(Eisenstein),
    /// A number field.
    Extension(Quotient<AnyRing>),
    Polys(Polys<AnyRing>),
    Fractions(Fractions<AnyRing>),
}

/// How the modulus of a p-adic extension was given, which decides its further digits.
#[derive(Clone, Default)]
pub enum ModulusDefinition {
    /// To the digits of the ring. Further ones are zero.
    #[default]
    Digits,
    /// As the modulus of the residue field, with coefficients in [0, p).
    ResidueField,
    /// As a polynomial over QQ in the generators, with its ring.
    Exact(AnyRing, Element),
}

struct Node {
    kind: Kind,
    /// The name of the generator, and the ring of its coefficients.
    over: Option<(String, AnyRing)>,
    residue_field: Option<AnyRing>,
    /// The coefficients in the base, for a finite field or an unramified ring whose base has a generator.
    relative: Option<RelativeBasis>,
    /// The modulus of an unramified ring as it was given, which tells its exact zeros from the others.
    padic_modulus: Option<Vec<Element>>,
    definition: ModulusDefinition,
}

/// Any ring that a user can write. Clones share it.
#[derive(Clone)]
pub struct AnyRing(Arc<Node>);

/// An element of an [`AnyRing`], whose kind decides the variant.
#[derive(Clone, Debug)]
pub enum Element {
    Integer(Integer),
    Rational(Rational),
    Finite(Scalar),
    Padic(Number),
    /// Coefficients in the base ring.
    Poly(Vec<Element>),
    Fraction(Box<Fraction<Element>>),
}

stored_as!(
    Element: Integer(Integer), Rational(Rational), Finite(Scalar), Padic(Number), Poly(Vec<Element>),
    Fraction(Box<Fraction<Element>>)
);

impl Element {
    /// The coefficients of a polynomial, or of an element of a quotient.
    pub fn poly(&self) -> &Vec<Element> {
        self.as_ref()
    }

    /// An element of a finite field.
    pub fn scalar(&self) -> &Scalar {
        self.as_ref()
    }

    /// The numerator and the denominator of a rational function.
    pub fn fraction(&self) -> &Fraction<Element> {
        <Self as AsRef<Box<_>>>::as_ref(self)
    }
}

/// Evaluates `$body` with `$r` bound to the ring of the right static type.
macro_rules! each {
    ($ring:expr, |$r:ident| $body:expr) => {
        match $ring.kind() {
            Kind::Integers => {
                let $r = &Integers;
                $body
            }
            Kind::Rationals => {
                let $r = &Rationals;
                $body
            }
            Kind::Finite($r) => $body,
            Kind::Padic($r) => $body,
            Kind::Eisenstein($r) => $body,
            Kind::Extension($r) => $body,
            Kind::Polys($r) => $body,
            Kind::Fractions($r) => $body,
        }
    };
}

impl AnyRing {
    fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The name of the generator or the variable.
    pub fn name(&self) -> Option<&str> {
        self.0.over.as_ref().map(|over| over.0.as_str())
    }

    /// The ring of the generator's coefficients.
    pub fn base(&self) -> Option<&AnyRing> {
        self.0.over.as_ref().map(|over| &over.1)
    }

    /// This ring, its base, and so on down.
    pub fn tower(&self) -> impl Iterator<Item = &AnyRing> {
        std::iter::successors(Some(self), |ring| ring.base())
    }

    /// The ring at the bottom of the tower.
    pub fn ground(&self) -> &AnyRing {
        self.tower().last().unwrap_or(self)
    }

    /// Whether a generator in the tower has this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.tower().any(|ring| ring.name() == Some(name))
    }

    /// The first of some names, or else of the first with a number after it, that no generator has.
    pub fn free_name(&self, names: &[&str]) -> String {
        let numbered = (1..).map(|k| format!("{}{k}", names[0]));
        let mut all = names.iter().map(|name| (*name).to_owned()).chain(numbered);
        all.find(|name| !self.has_name(name)).unwrap_or_default()
    }

    /// The ring of the constants: the highest of the tower that has no variable.
    pub fn constants(&self) -> &AnyRing {
        self.tower().find(|ring| !ring.has_variable()).unwrap_or(self)
    }

    /// Whether this is a finite field or an unramified ring whose base has a generator.
    pub fn is_relative(&self) -> bool {
        self.0.relative.is_some()
    }

    pub fn definition(&self) -> &ModulusDefinition {
        &self.0.definition
    }

    /// The p of a ring built on GF(p) or Z_p.
    pub fn prime(&self) -> Option<&Integer> {
        match self.ground().kind() {
            Kind::Finite(field) => Some(field.p()),
            Kind::Padic(padic) => Some(padic.zq.p()),
            _ => None,
        }
    }

    /// The arithmetic on vectors of a finite field or of an unramified ring.
    fn vectors(&self) -> Option<&Zq> {
        match self.kind() {
            Kind::Finite(field) => Some(field.as_zq()),
            Kind::Padic(padic) => Some(&padic.zq),
            _ => None,
        }
    }

    /// Whether the elements are polynomials or rational functions.
    pub fn has_variable(&self) -> bool {
        matches!(self.kind(), Kind::Polys(_) | Kind::Fractions(_))
    }

    /// Whether no element has unknown digits.
    pub fn is_exact(&self) -> bool {
        !matches!(self.ground().kind(), Kind::Padic(_))
    }

    /// Whether this is Z.
    pub fn is_integers(&self) -> bool {
        matches!(self.kind(), Kind::Integers)
    }

    /// Whether this is Q.
    pub fn is_rationals(&self) -> bool {
        matches!(self.kind(), Kind::Rationals)
    }

    /// The arithmetic of a finite field. [`AnyRing::finite`] fails for any other ring.
    #[inline]
    pub fn finite_field(&self) -> Option<&FiniteField> {
        if let Kind::Finite(field) = self.kind() { Some(field) } else { None }
    }

    /// The arithmetic modulo p^m of Z_p or of an unramified extension, at all the digits of the ring.
    pub fn unramified_arithmetic(&self) -> Option<&Zq> {
        if let Kind::Padic(padic) = self.kind() { Some(&padic.zq) } else { None }
    }

    /// Whether this is Z_p or an unramified extension.
    pub fn is_unramified(&self) -> bool {
        self.unramified_arithmetic().is_some()
    }

    /// The arithmetic of a ring of polynomials.
    pub fn polynomial_ring(&self) -> Option<&Polys<AnyRing>> {
        if let Kind::Polys(polys) = self.kind() { Some(polys) } else { None }
    }

    /// Whether the elements are polynomials.
    pub fn is_polynomial_ring(&self) -> bool {
        self.polynomial_ring().is_some()
    }

    /// The arithmetic of a field of rational functions.
    pub fn fraction_field(&self) -> Option<&Fractions<AnyRing>> {
        if let Kind::Fractions(fractions) = self.kind() { Some(fractions) } else { None }
    }

    /// Whether the elements are rational functions.
    pub fn is_fraction_field(&self) -> bool {
        self.fraction_field().is_some()
    }

    /// Whether this is a finite field.
    pub fn is_finite(&self) -> bool {
        matches!(self.kind(), Kind::Finite(_))
    }

    /// Whether this is Z, Q or a number field.
    pub fn is_global(&self) -> bool {
        self.prime().is_none() && !self.has_variable()
    }

    /// The degree over the base. A ring without a modulus has degree 1.
    pub fn degree(&self) -> usize {
        match self.kind() {
            Kind::Finite(field) => self.0.relative.as_ref().map_or(field.degree(), RelativeBasis::degree),
            Kind::Padic(padic) => self.0.relative.as_ref().map_or(padic.zq.degree(), RelativeBasis::degree),
            Kind::Extension(quotient) | Kind::Eisenstein(Eisenstein { quotient, .. }) => quotient.degree(),
            _ => 1,
        }
    }

    /// The degree over the ground ring.
    pub fn absolute_degree(&self) -> usize {
        self.tower().map(AnyRing::degree).product()
    }

    /// The number of elements of a finite field.
    pub fn cardinality(&self) -> Option<Integer> {
        let p = self.prime().filter(|_| self.is_finite())?;
        Some(rug::ops::Pow::pow(p.clone(), self.absolute_degree() as u32))
    }
}

fn poly_mul<R: Ring>(ring: &R, a: &[Element], b: &[Element]) -> Vec<Element>
where
    Element: AsRef<R::El> + From<R::El>,
{
    let left = stored(a);
    let product = if std::ptr::eq(a, b) { ring.poly_mul(&left, &left) } else { ring.poly_mul(&left, &stored(b)) };
    elements(product)
}

/// The values in some elements of one ring.
pub fn stored<T: Clone>(f: &[Element]) -> Vec<T>
where
    Element: AsRef<T>,
{
    f.iter().map(|c| c.as_ref().clone()).collect()
}

/// The inverse of [`stored`].
pub fn elements<T: Into<Element>>(f: Vec<T>) -> Vec<Element> {
    f.into_iter().map(T::into).collect()
}

impl Ring for AnyRing {
    type El = Element;

    fn integer(&self, n: &Integer) -> Element {
        each!(self, |r| r.integer(n).into())
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        each!(self, |r| r.add(a.as_ref(), b.as_ref()).into())
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        each!(self, |r| r.sub(a.as_ref(), b.as_ref()).into())
    }

    fn neg(&self, a: &Element) -> Element {
        each!(self, |r| r.neg(a.as_ref()).into())
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        each!(self, |r| r.mul(a.as_ref(), b.as_ref()).into())
    }

    fn inv(&self, a: &Element) -> Result<Element> {
        each!(self, |r| r.inv(a.as_ref()).map(Element::from))
    }

    fn div(&self, a: &Element, b: &Element) -> Result<Element> {
        each!(self, |r| r.div(a.as_ref(), b.as_ref()).map(Element::from))
    }

    fn is_zero(&self, a: &Element) -> bool {
        each!(self, |r| r.is_zero(a.as_ref()))
    }

    fn is_exact_zero(&self, a: &Element) -> bool {
        each!(self, |r| r.is_exact_zero(a.as_ref()))
    }

    fn known_digits(&self, a: &Element) -> Option<i64> {
        self.precision(a)?.floor().numer().to_i64()
    }

    fn scale(&self, a: &Element, n: &Integer) -> Element {
        each!(self, |r| r.scale(a.as_ref(), n).into())
    }

    fn unscale(&self, a: &Element, n: &Integer) -> Result<Element> {
        each!(self, |r| r.unscale(a.as_ref(), n).map(Element::from))
    }

    fn poly_mul(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        each!(self, |r| poly_mul(r, a, b))
    }

    fn int(&self, n: i64) -> Element {
        each!(self, |r| r.int(n).into())
    }

    fn times(&self, n: i64, a: &Element) -> Element {
        each!(self, |r| r.times(n, a.as_ref()).into())
    }

    fn fast_length(&self) -> Option<usize> {
        if let Kind::Finite(field) = self.kind() { field.fast_length() } else { None }
    }

    fn poly_gcd(&self, f: &[Element], g: &[Element]) -> Option<Result<Vec<Element>>> {
        match self.kind() {
            Kind::Finite(field) => Some(field.poly_gcd(&stored(f), &stored(g))?.map(elements)),
            Kind::Rationals | Kind::Extension(_) if self.is_global() && f.len().min(g.len()) > 4 => {
                Some(self.modular_gcd(f, g))
            }
            _ => None,
        }
    }
}
