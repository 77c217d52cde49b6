//! The equations of `equation.rs` for p = 2 and 3, with Φ and its derivatives multiplied out by hand to save products.
//!
//! ```text
//! p = 2:    Φ = x² − B·(1 + 16x),            B = y + 16y²
//! p = 3:    Φ = x³ − B·(1 + 9x + 27x²),      B = y + 9y² + 27y³
//! ```
//!
//! Here x and y are the values of a modular function at a curve and at its image under the lift of Frobenius, and
//! Φ(x, y) = 0 is their relation. Φ is computed in a ring `high`, by Horner's rule in x, and its derivatives in a ring
//! `low` of half the digits.
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits.

use super::Linearisation;
use super::hilbert90::PrincipalUnit;
use crate::algebra::{Ring, Zq};
use crate::kernel::Packed;

/// Φ and its derivatives for p = 2, in two products of `high` and one of `low`.
pub fn linearise_for_two(low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Linearisation {
    let b = formula!(high: y + 16*y^2);
    let h1 = formula!(high: x - 16*b);
    let phi = formula!(high: x*h1 - b);

    let x = low.cast(x);
    let y = low.cast(y);
    let phi_x = formula!(low: x + low.cast(&h1));
    let phi_y = formula!(low: (low.int(-1) - 32*y)*(low.one() + 16*x));
    Linearisation { phi, phi_x, phi_y }
}

/// Φ and its derivatives for p = 3, in four products of `high` and two of `low`.
pub fn linearise_for_three(low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Linearisation {
    let yy = high.square(y);
    let b = formula!(high: y*(high.one() + 9*y + 27*yy));
    let x_operand = high.operand(x);
    let times_x = |a: &Packed| high.product(&x_operand, &high.operand(a));
    let h1 = formula!(high: x - 27*b);
    let h2 = formula!(high: times_x(&h1) - 9*b);
    let phi = formula!(high: times_x(&h2) - b);
    drop(x_operand);

    let [x, y, yy, b, h2] = [x, y, &yy, &b, &h2].map(|a| low.cast(a));
    let xx = low.square(&x);
    // Φ_x = 3x² − 54B·x − 9B, and h2 = x² − 27B·x − 9B.
    let phi_x = formula!(low: xx + 2*h2 + 9*b);
    let phi_y = formula!(low: -(low.one() + 18*y + 81*yy)*(low.one() + 9*x + 27*xx));
    Linearisation { phi, phi_x, phi_y }
}

/// B/y, which is 1 + 2⁴·y or 1 + 3²·(y + 3y²). Its norm is a power of the unit root (`unit_root.rs`).
pub fn norm_unit(ring: &Zq, y: &Packed) -> PrincipalUnit {
    let y = ring.cast(y);
    if *ring.p() == 2 { PrincipalUnit { s: y, v: 4 } } else { PrincipalUnit { s: formula!(ring: y + 3*y^2), v: 2 } }
}
