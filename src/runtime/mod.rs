//! What every computation runs under: cancellation, progress, a memory limit, caches, seeded random numbers, and files
//! that are written in one step.

mod cache;
pub mod file;
mod random;
pub mod watch;

pub use cache::Cache;
pub use random::Rng;
