//! Unramified p-adic rings, plain and with tracked precision, and Newton's method in them.

pub mod hensel;
mod number;
mod precisions;
mod splitting;
pub mod zq;

pub use number::{Number, Padic};
pub use precisions::newton_precisions;
