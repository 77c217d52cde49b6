//! The integers: primes, factors and lattices.

pub mod primes;
mod rings;

pub use rings::{Integers, Rationals, clear_denominators};
