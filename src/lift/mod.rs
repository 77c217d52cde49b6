//! Lifts of Frobenius, the AGM sequence and the canonical lift. The letters are the paper's, and n = (p − 1)/2.

mod absolute;
pub mod canonical;
pub mod formulas;
mod frobenius;
mod sequence;
mod step;
mod subgroup;

pub use absolute::{absolute_frobenius_lift, frobenius_iterates};
pub use frobenius::{PrimeOfReduction, frobenius_lift};
pub use sequence::Sequence;
pub use step::{FrobeniusImage, frobenius_image};
pub use subgroup::GivenKernel;
