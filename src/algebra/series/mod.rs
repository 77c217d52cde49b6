//! Power series over Z/p^m, each in one flat vector.
//!
//! `packed` has the arithmetic, which divides by no integer. `hypergeometric` and `exponential` make series whose
//! terms do divide by integers, and say what that costs in digits.

mod exponential;
pub mod hypergeometric;
pub mod packed;

pub use exponential::{exp_of_integral, integration_loss, scaled_reciprocals};
