//! Linear algebra.

pub mod echelon;
