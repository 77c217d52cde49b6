//! Products of polynomials modulo N.
//!
//! | File | Job |
//! | --- | --- |
//! | `polynomials.rs` | `Modulus::mul` and its kin, for a single product |
//! | `plan.rs` | `Plan`: the choice of method, and operands that serve many products |
//! | `classical.rs` | The choice among the methods without a transform, and the simplest of them |
//! | `short.rs` | Schoolbook for residues of 16 bits |
//! | `schoolbook.rs` | Schoolbook for residues of one or two limbs |
//! | `transform.rs` | Transforms modulo several primes |
//! | `shape.rs` | Which values a transform computes |
//! | `pieces.rs` | Wide coefficients, cut up for the transforms |
//! | `shifts.rs` | A factor whose few coefficients are ±1 |
//!
//! Every method is exact, so an estimate of cost decides only the speed.

mod classical;
mod pieces;
pub mod plan;
mod polynomials;
pub mod schoolbook;
mod shape;
mod shifts;
mod short;
mod transform;
