//! What the endomorphisms of a curve tell: class polynomials, and the Hasse invariant.

pub mod class_polynomial;
pub mod hasse;
