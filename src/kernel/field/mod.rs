//! Single elements of finite fields.

#[macro_use]
mod carryless;

pub mod artin_schreier;
pub mod binary;
pub mod euclid;
pub mod montgomery;
pub mod narrow;
pub mod sparse;
