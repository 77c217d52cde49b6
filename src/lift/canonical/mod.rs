//! The canonical lift of an ordinary curve, which is the limit of the AGM sequence (Carls, Corollary 2.6), by Newton's
//! method. The sequence gains one digit in a step, whereas Newton's method doubles the digits. So a count of points
//! takes a time that is quasi-quadratic in the degree of the field, as Carls asks in Section 7.
//!
//! Let x be a modular function of a curve, such as j, and y the same function of its image under the lift of Frobenius.
//! They satisfy a relation Φ(x, y) = 0. The canonical lift is the one curve above the given one whose image is its
//! conjugate under the Frobenius automorphism σ of Z_q, so that y = σ(x). The unknown here is y, and x = τ(y) with
//! τ = σ^−1.
//!
//! | Job | Files |
//! | --- | --- |
//! | The results: a model, and the unit root of Frobenius | `model`, `unit_root` with `hilbert90` |
//! | The solution y | `point`, by `newton` and `harley` |
//! | Φ | `relation`; written out in `equation`, with `rational_function`, `two_and_three` and `deligne` |
//! | τ | `inverse_frobenius` at one precision, `rings` at all of them, with `teichmuller` and `sections` |

mod deligne;
mod equation;
mod harley;
mod hilbert90;
mod inverse_frobenius;
mod model;
mod newton;
mod point;
mod rational_function;
mod relation;
mod rings;
mod sections;
mod teichmuller;
mod two_and_three;
mod unit_root;

pub use model::canonical_lift;
pub use point::CanonicalModularPoint;

use crate::kernel::Packed;

/// Φ and its partial derivatives at a point (x, y). The derivatives need only half the digits of Φ.
struct Linearisation {
    phi: Packed,
    phi_x: Packed,
    phi_y: Packed,
}
