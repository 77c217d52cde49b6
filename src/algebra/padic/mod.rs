//! Unramified p-adic rings, and Newton's method in them.
//!
//! | Type | An element | Use it for |
//! | --- | --- | --- |
//! | [`Zq`](zq::Zq) | A residue modulo p^m | Inner loops, whose guard digits are counted beforehand |
//! | [`Padic`] | A [`Number`], with a valuation and an error O(p^k) | Values that a user sees |

mod arithmetic;
mod functions;
pub mod hensel;
mod number;
mod precisions;
pub mod zq;

pub use number::{Number, Padic};
pub use precisions::newton_precisions;
