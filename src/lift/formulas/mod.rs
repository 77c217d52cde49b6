//! The formulas of the lift of Frobenius, for each kind of model.

pub mod legendre;
pub mod mestre;
pub mod three;
pub mod velu;
pub mod velu_even;
