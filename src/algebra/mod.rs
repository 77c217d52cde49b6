//! Rings, polynomials and what is done with them before any curve appears.
//!
//! Algorithms are generic over [`Ring`], and write their formulas with the macro in `formula.rs`. Inner loops run on a
//! [`Field`], or on [`Zq`], which is arithmetic modulo a power of p. Users compute in [`AnyRing`], which is chosen at
//! run time and tracks precision.
//!
//! | Module | Holds |
//! | --- | --- |
//! | `integer` | Z and Q, primes, factors of integers, lattice reduction |
//! | `field` | Finite fields, with a type for each size of element |
//! | `poly` | Polynomials and rational functions |
//! | `quotient` | Polynomials modulo a polynomial, modular composition, Frobenius |
//! | `series` | Power series |
//! | `matrix` | Gaussian elimination |
//! | `padic` | Z_q, with and without tracked precision, and Hensel's lemma |
//! | `factor` | Factors of polynomials over finite fields and Z |
//! | `group` | Orders and logarithms in a finite abelian group |
//! | `complex` | Complex numbers to any number of bits |
//! | `any` | The ring that a user makes at run time |
//! | `number_field` | Orders, prime ideals, places and gcds, for those of such rings that are number fields |

#[macro_use]
mod formula;

/// Implements `From` and `AsRef` between an enum and the type that each of its variants wraps. `as_ref` panics on any
/// other variant, so an element must only be passed to the ring that made it.
macro_rules! stored_as {
    ($name:ident: $($variant:ident($stored:ty)),*) => {$(
        impl From<$stored> for $name {
            #[inline]
            fn from(value: $stored) -> Self {
                Self::$variant(value)
            }
        }

        impl AsRef<$stored> for $name {
            #[inline]
            fn as_ref(&self) -> &$stored {
                let Self::$variant(value) = self else { unreachable!("an element was passed to another ring") };
                value
            }
        }
    )*};
}

pub mod any;
pub mod complex;
pub mod factor;
pub mod field;
pub mod group;
pub mod integer;
pub mod matrix;
pub mod number_field;
pub mod padic;
pub mod poly;
pub mod quotient;
pub mod ring;
pub mod series;

pub use any::{AnyRing, Element, Embedding, ModulusDefinition, NewtonPolygon, PolygonPoint};
pub use field::{Field, FiniteField, Roots, Scalar};
pub use number_field::Place;
pub use padic::zq::Zq;
pub use poly::{DivRem, Fraction, Poly, Polys};
pub use quotient::Quotient;
pub use ring::Ring;
