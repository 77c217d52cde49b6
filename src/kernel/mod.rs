//! Arithmetic on words and on vectors of residues: the only layer that knows about vector instructions.
//!
//! The layers above see four types. A [`Packed`] is a vector of integers. A [`Modulus`] N adds, scales and reduces such
//! vectors, and multiplies them as polynomials over Z/N. A [`Plan`] does many products of one length, on operands that
//! keep their transforms. A [`Matrix`] takes linear combinations of fixed vectors.
//!
//! A *word* has 64 bits. A *limb* is a digit in base 2^52, stored in a word, and the *width* of a number is its number
//! of limbs. A *register* is eight words, which are its *lanes*. Each folder uses only the folders listed before it.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `simd/` | Eight words at a time, a file for each instruction set, and the choice among them |
//! | `field/` | Single elements of finite fields: Montgomery's form, carry-less products, small primes |
//! | `ntt/` | The number-theoretic transform modulo primes of 50 bits, and Chinese remaindering |
//! | `vector/` | Vectors modulo N, their memory, and their linear operations |
//! | `product/` | The ways to multiply polynomials modulo N, and the plan that chooses one |
#![allow(unsafe_code)]

// First, since the others use its macros `dispatch!` and `quads!`.
#[macro_use]
mod simd;

mod field;
mod ntt;
mod product;
#[cfg(test)]
mod tests;
mod vector;

pub use field::artin_schreier::ArtinSchreier;
pub use field::{binary, euclid, montgomery, multiword, narrow, sparse, words};
pub use ntt::sparse_modulus::SparseModulus;
pub use product::plan::{Operand, Plan};
pub use simd::isa::{check_isa, isa_name};
pub use vector::matrix::Matrix;
pub use vector::modulus::Modulus;
pub use vector::packed::Packed;
