//! What every computation runs under.
//!
//! | File | Job |
//! | --- | --- |
//! | `watch.rs` | Cancellation, progress and the memory limit |
//! | `parallel/` | Sharing work among threads |
//! | `cache.rs` | Tables that outlive one computation |
//! | `random.rs` | Seeded random numbers |
//! | `file.rs` | Files that are written in one step |
//! | `system/` | The calls to the operating system that the standard library lacks |

mod cache;
pub mod file;
pub mod parallel;
mod random;
pub mod system;
pub mod watch;

pub use cache::Cache;
pub use random::Rng;
