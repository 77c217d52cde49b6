//! Rings, polynomials and what is done with them before any curve appears.
//!
//! Algorithms are generic over [`Ring`]. Inner loops run on a [`Field`], or on [`Zq`], which is plain arithmetic
//! modulo a power of p. Users compute in [`AnyRing`], which is chosen at run time and tracks precision.

#[macro_use]
mod formula;

/// Lets an enum wrap each of some types, and give it back to the ring that put it there.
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
