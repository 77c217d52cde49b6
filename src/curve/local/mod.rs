//! Curves over a p-adic ring, or at a place of a number field (Silverman, IV and VII).
//!
//! | File | Subject |
//! | --- | --- |
//! | `group_law.rs` | Sums in projective coordinates, which lose no digits where the reduction is good |
//! | `points.rs` | The same for points as a user holds them, on any model |
//! | `formal_group.rs`, `formal_log.rs` | The points that reduce to zero, and their logarithms |
//! | `minimal.rs` | Minimal models |
//! | `reduction.rs` | The reduction of a curve, a point or an isogeny |
//! | `deformation.rs` | The change of model between two lifts of one curve |
//!
//! Valuations have v(p) = 1, and so are fractions in a ramified ring.

mod deformation;
mod formal_group;
mod formal_log;
mod group_law;
mod minimal;
mod points;
mod reduction;

use crate::algebra::{AnyRing, Element, Ring};
use crate::error::Error;
use rug::Rational;

/// A lower bound on the valuation. It is the valuation itself if a digit is known, and the precision if the value is
/// zero to its precision. `None` stands for +∞, the valuation of the exact zero.
pub fn least_valuation(k: &AnyRing, a: &Element) -> Option<Rational> {
    match k.valuation(a, None) {
        Ok(Some(valuation)) => Some(valuation),
        _ if k.is_exact_zero(a) => None,
        _ => k.precision(a),
    }
}

/// Whether the known digits show that `a` lies in the maximal ideal.
fn is_small(k: &AnyRing, a: &Element) -> bool {
    least_valuation(k, a).is_none_or(|v| v > 0)
}

/// The error for a point that has lost all its digits.
pub fn no_digit(k: &AnyRing) -> Error {
    Error::precision("no digit of the point is known", k.precision_cap().unwrap_or(0) + 1)
}
