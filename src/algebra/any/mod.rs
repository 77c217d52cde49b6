//! The ring that a user makes at run time.
//!
//! An [`AnyRing`] is a *tower*: a chain of rings, called its *levels*. The lowest level, the *ground*, is Z, Q, GF(p)
//! or Z_p. Each higher level adjoins a named generator to the level just below it, which is its *base*. The generator
//! is a variable, or a root of a polynomial that is called the *modulus*. Every level holds one concrete
//! [`Ring`](super::Ring), which does its arithmetic, and an [`Element`] wraps an element of that concrete ring.
//!
//! Which concrete ring it is stays private to this folder. Other code asks what a ring can do (`properties.rs`), and an
//! algorithm takes out the concrete ring once, before its inner loop.
//!
//! | To | See |
//! | --- | --- |
//! | make a ring | `build.rs`, `build_padic.rs` |
//! | add and multiply | `arithmetic.rs`; with a check of the size, `size.rs` |
//! | compare rings, or find one that holds two | `compare.rs` |
//! | move an element to another ring | `convert.rs`, `embedding/` |
//! | take an element apart, or put it together | `coefficients.rs`, `enumerate.rs` |
//! | use valuations, precision and residues | `local.rs`, over the trait in `local_field.rs`; `newton_polygon.rs` |
//! | take square roots, logarithms and exponentials | `analytic.rs` |
//! | take conjugates, norms, traces and minimal polynomials | `conjugates.rs` |
//! | factor, or find roots | `factor/` |
//! | print | `show.rs` |

mod analytic;
mod arithmetic;
mod build;
mod build_padic;
mod coefficients;
mod compare;
mod conjugates;
mod convert;
mod eisenstein;
mod embedding;
mod enumerate;
pub mod factor;
mod local;
mod local_field;
mod newton_polygon;
mod properties;
mod show;
mod size;

pub use embedding::Embedding;
pub use newton_polygon::{NewtonPolygon, PolygonPoint};

use super::padic::zq::RelativeBasis;
use super::padic::{Number, Padic};
use super::poly::{Fraction, Fractions};
use super::{FiniteField, Polys, Quotient, Scalar};
use eisenstein::Eisenstein;
use rug::{Integer, Rational};
use std::sync::Arc;

/// Any ring that a user can write. Clones share it.
#[derive(Clone)]
pub struct AnyRing(Arc<RingLevel>);

/// The top level of a tower.
struct RingLevel {
    kind: Kind,
    /// The generator and the base. A ground ring has neither.
    generator: Option<NamedGenerator>,
    /// The residue field, which only Z_p and its extensions have.
    residue_field: Option<AnyRing>,
    /// The change of basis between the coefficients over the ground and those over the base. Only a finite field or an
    /// unramified ring whose base is not the ground has one, and such a ring is called *relative*.
    relative: Option<RelativeBasis>,
    /// The modulus of an unramified ring as it was given. Unlike the modulus in the arithmetic, it records which
    /// coefficients are exact zeros.
    padic_modulus: Option<Vec<Element>>,
    definition: ModulusDefinition,
}

/// What a level adjoins, and to which ring.
struct NamedGenerator {
    name: String,
    base: AnyRing,
}

/// The concrete ring of a level.
enum Kind {
    Integers,
    Rationals,
    /// A finite field. It computes in GF(p)\[z\]/(F) for a single polynomial F, even if it was built in several steps.
    Finite(FiniteField),
    /// Z_p or an unramified extension. It likewise computes in Z_p\[z\]/(F) for a single F.
    Unramified(Padic),
    /// A totally ramified extension of an unramified ring.
    Eisenstein(Eisenstein),
    /// A number field. The modular gcd also uses this variant for the reduction of a number field modulo a prime, which
    /// need not be a field.
    NumberField(Quotient<AnyRing>),
    Polys(Polys<AnyRing>),
    Fractions(Fractions<AnyRing>),
}

/// How the modulus of a p-adic extension was given, which decides its further digits.
#[derive(Clone, Default)]
pub enum ModulusDefinition {
    /// The modulus was given to the precision of the ring. At a higher precision it is padded by [`AnyRing::pad`].
    #[default]
    Digits,
    /// The modulus is the lift of the residue field's modulus that has coefficients in \[0, p).
    ResidueField,
    /// The modulus was given as an exact polynomial over Q in the generators. The fields are the ring of that
    /// polynomial, and the polynomial.
    Exact(AnyRing, Element),
}

/// An element of an [`AnyRing`], whose kind decides the variant.
#[derive(Clone, Debug)]
pub enum Element {
    Integer(Integer),
    Rational(Rational),
    Finite(Scalar),
    /// An element of Z_p or of an unramified extension.
    Padic(Number),
    /// Coefficients in the base: a polynomial, or an element of a number field or of an Eisenstein ring.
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

    /// An element of an unramified ring.
    fn padic(&self) -> &Number {
        self.as_ref()
    }

    /// A rational function.
    pub fn fraction(&self) -> &Fraction<Element> {
        <Self as AsRef<Box<_>>>::as_ref(self)
    }
}

impl AnyRing {
    fn kind(&self) -> &Kind {
        &self.0.kind
    }
}

/// The concrete values that some elements of one ring wrap. `T` must be the type that this ring stores.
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
