//! What every computation runs under: cancellation, progress, a memory limit, caches, seeded random numbers, and files
//! that are written in one step.

mod cache;
pub mod file;
pub mod parallel;
mod random;
pub mod system;
pub mod watch;

pub use cache::Cache;
pub use random::Rng;
