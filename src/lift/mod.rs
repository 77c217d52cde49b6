//! Lifts of Frobenius, the AGM sequence and the canonical lift. The letters are the paper's, and n = (p − 1)/2.

pub mod canonical;
mod frobenius;
mod ladder;
mod legendre;
pub mod mestre;
mod sequence;
mod step;
mod subgroup;
mod three;
mod velu;
mod velu_even;

pub use frobenius::{Prime, frobenius_lift};
pub use sequence::Sequence;
pub use step::step;
pub use subgroup::Kernel;
