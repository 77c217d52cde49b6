//! What the endomorphisms of a curve tell.
//!
//! `class_polynomial.rs` lists the j with complex multiplication by a given order, from the quadratic forms of
//! `forms.rs`. `hasse.rs` tells ordinary curves from supersingular ones.

mod class_polynomial;
mod forms;
mod hasse;

pub use class_polynomial::class_polynomial;
pub use hasse::{MAX_P, small_p, supersingular_polynomial};
