//! The integers: primes, factors and lattices.

mod ecm;
mod factor;
pub mod lattice;
pub mod primes;
mod rings;

pub use factor::{DEFAULT_EFFORT, Hints, coprime_part, factor, factor_where, partial_factor};
pub use rings::{Integers, Rationals, clear_denominators};
