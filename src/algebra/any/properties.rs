//! What a run-time ring says of itself: its tower, its degree, and which arithmetic it can hand out.
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. The generator is a variable, or a root of a polynomial
//! that is called the *modulus*.

use super::{AnyRing, Kind, ModulusDefinition};
use crate::algebra::poly::Fractions;
use crate::algebra::{Field, FiniteField, Polys, Quotient, Zq};
use crate::error::{AlgebraError, Error, Result};
use rug::Integer;
use rug::ops::Pow;

/// The tower.
impl AnyRing {
    /// The name of the generator or the variable.
    pub fn name(&self) -> Option<&str> {
        self.0.generator.as_ref().map(|generator| generator.name.as_str())
    }

    /// The ring of the generator's coefficients.
    pub fn base(&self) -> Option<&AnyRing> {
        self.0.generator.as_ref().map(|generator| &generator.base)
    }

    /// The base, if the generator is a variable.
    pub(crate) fn coefficient_ring(&self) -> Option<&AnyRing> {
        self.base().filter(|_| self.has_variable())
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

    /// The first of the `names` that no generator in the tower has. If all are taken, it is the first name followed by
    /// the least positive number that makes it free.
    pub fn free_name(&self, names: &[&str]) -> String {
        let given = names.iter().map(|name| (*name).to_owned());
        let numbered = (1..).map(|k| format!("{}{k}", names[0]));
        given.chain(numbered).find(|name| !self.has_name(name)).unwrap_or_default()
    }

    /// The ring of the constants: the highest level of the tower whose generator is not a variable.
    pub fn constants(&self) -> &AnyRing {
        self.tower().find(|ring| !ring.has_variable()).unwrap_or(self)
    }

    /// Whether this is a finite field or an unramified ring whose base has a generator.
    pub fn is_relative(&self) -> bool {
        self.0.relative.is_some()
    }

    /// How the modulus of a p-adic extension was given.
    pub fn definition(&self) -> &ModulusDefinition {
        &self.0.definition
    }

    /// The p of a ring built on GF(p) or Z_p.
    pub fn prime(&self) -> Option<&Integer> {
        match self.ground().kind() {
            Kind::Finite(field) => Some(field.p()),
            Kind::Unramified(padic) => Some(padic.zq.p()),
            _ => None,
        }
    }

    /// The degree over the base. A ring without a modulus has degree 1.
    pub fn degree(&self) -> usize {
        if let Some(relative) = &self.0.relative {
            return relative.degree();
        }
        match self.kind() {
            Kind::Finite(field) => field.degree(),
            Kind::Unramified(padic) => padic.zq.degree(),
            _ => self.quotient().map_or(1, Quotient::degree),
        }
    }

    /// The degree over the ground ring.
    pub fn absolute_degree(&self) -> usize {
        self.tower().map(AnyRing::degree).product()
    }

    /// The number of elements of a finite field.
    pub fn cardinality(&self) -> Option<Integer> {
        let p = self.finite_field()?.p();
        Some(p.clone().pow(self.absolute_degree() as u32))
    }
}

/// The kind of ring, and its concrete arithmetic.
impl AnyRing {
    /// Whether the elements are polynomials or rational functions.
    pub fn has_variable(&self) -> bool {
        matches!(self.kind(), Kind::Polys(_) | Kind::Fractions(_))
    }

    /// Whether no element has unknown digits.
    pub fn is_exact(&self) -> bool {
        !matches!(self.ground().kind(), Kind::Unramified(_))
    }

    /// Whether this is Z.
    pub fn is_integers(&self) -> bool {
        matches!(self.kind(), Kind::Integers)
    }

    /// Whether this is Q.
    pub fn is_rationals(&self) -> bool {
        matches!(self.kind(), Kind::Rationals)
    }

    /// The arithmetic of a finite field.
    #[inline]
    pub fn finite_field(&self) -> Option<&FiniteField> {
        if let Kind::Finite(field) = self.kind() { Some(field) } else { None }
    }

    /// The arithmetic of a finite field. It fails if this ring is not a finite field.
    pub fn finite(&self) -> Result<&FiniteField> {
        self.finite_field().ok_or_else(|| AlgebraError::NotFinite(self.brief()).into())
    }

    /// The arithmetic modulo p^m of Z_p or of an unramified extension, where m is the full precision of the ring.
    pub fn unramified_arithmetic(&self) -> Option<&Zq> {
        if let Kind::Unramified(padic) = self.kind() { Some(&padic.zq) } else { None }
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

    /// The arithmetic of a finite field or of an unramified ring on vectors of coefficients over the ground.
    pub(super) fn vectors(&self) -> Option<&Zq> {
        self.finite_field().map(Field::as_zq).or(self.unramified_arithmetic())
    }

    /// The polynomials modulo the modulus, for a number field or an Eisenstein ring.
    pub(super) fn quotient(&self) -> Option<&Quotient<AnyRing>> {
        match self.kind() {
            Kind::NumberField(quotient) => Some(quotient),
            Kind::Eisenstein(ring) => Some(&ring.quotient),
            _ => None,
        }
    }

    /// The error which says that the function `what` is not defined on this ring.
    pub(super) fn undefined(&self, what: &'static str) -> Error {
        AlgebraError::Undefined { what, ring: self.brief() }.into()
    }

    /// The error which says that this ring has no `what`, such as a generator or a valuation.
    pub(super) fn lacks(&self, what: &'static str) -> Error {
        AlgebraError::Lacks { ring: self.brief(), what }.into()
    }
}
