//! Finite fields: a type for each size of element, and [`FiniteField`], which picks one at run time.
//!
//! Algorithms are generic over [`Field`]. An inner loop gets the concrete type once, at its door.

mod binary;
mod common;
pub mod default_modulus;
mod dynamic;
mod extension;
mod limbs;
mod narrow;
mod roots;
mod vector;
mod wide;
mod word;

pub use binary::Binary;
pub use common::Field;
pub(crate) use dynamic::in_field;
pub use dynamic::{FiniteField, Scalar, ShortRing};
pub use roots::Roots;
pub use wide::Wide;
pub use word::Word;

#[cfg(test)]
pub mod tests;
