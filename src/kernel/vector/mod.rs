//! Vectors of residues modulo N, and the linear operations on them.
//!
//! | File | Job |
//! | --- | --- |
//! | `buffer.rs` | Aligned memory that is used again |
//! | `packed.rs` | `Packed`: a vector of integers, limb by limb |
//! | `columns.rs` | Filling a vector in strips, on several threads |
//! | `limbs.rs` | The loops: sums, products and reductions of eight entries at a time |
//! | `modulus.rs` | `Modulus`: the operations on whole vectors, which choose between those loops and GMP |
//! | `matrix.rs` | `Matrix`: linear combinations of fixed vectors |

pub mod buffer;
pub mod columns;
pub mod limbs;
pub mod matrix;
pub mod modulus;
pub mod packed;
