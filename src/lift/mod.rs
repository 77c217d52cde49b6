//! Lifts of Frobenius, the AGM sequence and the canonical lift. The letters are the paper's, and n = (p − 1)/2.

pub mod canonical;
mod frobenius;
mod legendre;
pub mod mestre;
mod sequence;
mod subgroup;
mod velu;
mod velu_even;

pub use frobenius::{Prime, frobenius_lift, step};
pub use sequence::Sequence;
pub use subgroup::Kernel;
