//! Linear algebra.

pub mod span;
