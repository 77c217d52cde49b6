//! The integers: primes, factors and lattices.

mod ecm;
mod factor;
pub mod lattice;
pub mod primes;
mod rings;

pub use factor::{DEFAULT_EFFORT, factor};
pub use rings::{Integers, Rationals, clear_denominators};
