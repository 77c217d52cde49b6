//! The formulas of the lift of Frobenius, for each kind of model.

pub mod three;
pub mod velu_even;
pub mod velu;
pub mod mestre;
pub mod legendre;
