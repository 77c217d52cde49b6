//! Power series over Z/p^m, each in one flat vector.
//!
//! `packed` has the arithmetic, which divides by no integer. `hypergeometric` and `exponential` make series whose terms
//! do divide by integers, and state how many p-adic digits those divisions lose.

mod exponential;
pub mod hypergeometric;
pub mod packed;

pub use exponential::{exp_of_integral, integration_loss, scaled_reciprocals};
