//! The integers and the rationals.
//!
//! - `rings.rs`: Z and Q as a [`Ring`](super::Ring).
//! - `primes.rs`: primality, the primes in order, and prime powers.
//! - `factor.rs`: the factors of an integer, from the divisors that `divisor.rs` and `ecm.rs` find.
//! - `lattice.rs`: lattice reduction.

mod divisor;
mod ecm;
mod factor;
pub mod lattice;
pub mod primes;
mod rings;

pub use factor::{DEFAULT_EFFORT, Hints, coprime_part, factor, factor_where, partial_factor};
pub use rings::{Integers, Rationals, clear_denominators};
