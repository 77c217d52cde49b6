//! Polynomials modulo a polynomial.

pub mod compose;
pub mod cosets;
pub mod frobenius;
pub mod generic;
pub mod residues;
pub mod runs;

pub use compose::{Composer, Flat};
pub use frobenius::Frobenius;
pub use generic::Quotient;
pub use residues::Residues;
pub use runs::Runs;
