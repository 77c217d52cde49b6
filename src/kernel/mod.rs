//! Arithmetic on vectors of residues: the only layer that knows about words and vector units.
//!
//! A [`Packed`] vector stores 52-bit limbs in planes, so that one instruction works on the same
//! limb of eight coefficients. A [`Modulus`] does the linear operations, and a [`Plan`] the products.
#![allow(unsafe_code)]

#[macro_use]
mod carryless;
#[macro_use]
mod ifma;
#[macro_use]
mod isa;
#[macro_use]
mod quad;

mod artin_schreier;
mod basis;
pub mod binary;
mod buffer;
mod columns;
mod direct;
mod doubles;
pub mod euclid;
#[cfg(test)]
mod ifma_model;
mod lanes;
mod limbs;
mod matrix;
mod modulus;
pub mod montgomery;
pub mod narrow;
mod ntt;
mod packed;
mod pieces;
mod plain;
mod plan;
mod portable;
mod primes;
mod shifts;
mod short;
mod shoup;
pub mod sparse;
mod sparse_modulus;
#[cfg(test)]
mod tests;
mod transform;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use artin_schreier::ArtinSchreier;
pub use isa::{check_isa, isa_name};
pub use matrix::Matrix;
pub use modulus::Modulus;
pub use packed::Packed;
pub use plan::{Operand, Plan};
pub use sparse_modulus::SparseModulus;
