//! Unramified p-adic rings, plain and with tracked precision, and Newton's method in them.

pub mod hensel;
pub mod hypergeometric;
mod number;
pub mod series;
mod splitting;
pub mod zq;

pub use number::{Number, Padic};
