//! Vectors modulo N.

pub mod buffer;
pub mod columns;
pub mod limbs;
pub mod matrix;
pub mod modulus;
pub mod packed;
