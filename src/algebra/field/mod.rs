//! Finite fields: a type for each size of element, and [`FiniteField`], which picks one at run time.
//!
//! Write an algorithm for any [`Field`], and hold a field as a [`FiniteField`]. A `FiniteField` branches on its
//! representation in each operation, so an inner loop should get the concrete type once, from `in_field!` or from a
//! method such as [`FiniteField::as_word`].
//!
//! | Field | Type | An element |
//! | --- | --- | --- |
//! | GF(p), p odd and below 2^64 | [`Word`] | One word in Montgomery's form |
//! | GF(p), p below 2^576 | `Limbs` | An array of words in Montgomery's form |
//! | A larger GF(p) | [`Wide`] | A GMP integer |
//! | GF(2^d) | [`Binary`] | Bits, with carry-less products |
//! | GF(p^d) for a tiny p | `Narrow` | Four coefficients to a word |
//! | GF(p^d) for a small d | `Extension` | A short array over `Word` or `Limbs` |
//! | Any other | `Zq`, in `vector.rs` | The kernel's vector |
//!
//! A new representation implements `Ring` and [`Field`], and gets a variant and a condition in `dynamic.rs`.

mod binary;
mod characteristic;
pub mod default_modulus;
mod dynamic;
mod extension;
mod limbs;
mod narrow;
mod products;
mod roots;
mod short_ring;
mod storage;
mod traits;
mod vector;
mod wide;
mod word;

pub use binary::Binary;
pub(crate) use dynamic::in_field;
pub use dynamic::{FiniteField, Scalar};
pub use roots::Roots;
pub use short_ring::ShortRing;
pub use traits::Field;
pub use wide::Wide;
pub use word::Word;

#[cfg(test)]
pub mod tests;
