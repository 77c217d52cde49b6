//! What every computation runs under: cancellation, progress, a memory limit, caches and seeded random numbers.

mod cache;
mod random;
pub mod watch;

pub use cache::Cache;
pub use random::Rng;
