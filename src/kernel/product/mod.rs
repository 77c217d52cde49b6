//! Products of polynomials modulo N.

pub mod classical;
pub mod pieces;
pub mod plan;
pub mod schoolbook;
pub mod shifts;
pub mod short;
pub mod transform;
