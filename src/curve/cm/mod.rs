//! What the endomorphisms of a curve tell: class polynomials, and the Hasse invariant.

pub mod hasse;
pub mod class_polynomial;
