//! Lifts of Frobenius, the AGM sequence and the canonical lift. The letters are the paper's, and n = (p − 1)/2.

pub mod formulas;
mod absolute;
pub mod canonical;
mod frobenius;
mod sequence;
mod step;
mod subgroup;

pub use absolute::{absolute_frobenius_lift, frobenius_iterates};
pub use frobenius::{Prime, frobenius_lift};
pub use sequence::Sequence;
pub use step::step;
pub use subgroup::Kernel;
