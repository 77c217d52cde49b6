//! Multiplication by m as an isogeny, of degree m² and with the multiplier m (Silverman, Exercise 3.7).
//!
//! With the division polynomials of `division.rs`, m·(x, y) = (X, Y) has
//!
//! ```text
//! X = x − ψ_(m−1)·ψ_(m+1)/ψ_m²,        2Y + a1·X + a3 = ψ_2m/ψ_m⁴.
//! ```
//!
//! In characteristic 2 the second formula does not determine Y. There Y comes from the addition law for P + m·P.
//! `maps.rs` names the polynomials of which X and Y are made.

use super::division::{DivisionPolynomials, MultipleTerms};
use super::maps::{MapParts, Maps};
use super::{Isogeny, Origin};
use crate::algebra::{Poly, Polys, Ring};
use crate::curve::Curve;
use crate::error::Result;
use rug::Integer;

/// The numerator x·ψ_m² − ψ_(m−1)·ψ_(m+1) of X, whose denominator is ψ_m².
fn x_numerator<R: Ring>(polys: &Polys<R>, terms: &MultipleTerms<Poly<R>>) -> Poly<R> {
    polys.sub(&polys.shift(&terms.square, 1), &terms.neighbours)
}

/// The `y_offset` of multiplication by m ≥ 2 in characteristic 2. Write m·P = (x_m, y_m), h = a1·x + a3 and
/// h_m = a1·x_m + a3. Then
///
/// ```text
/// h·y_m + y·h_m = (x + x_m)·(x·x_m + a4) + x_(m+1)·(x + x_m)²,
/// ```
///
/// where x + x_m = ψ_(m−1)·ψ_(m+1)/ψ_m².
fn binary_y_offset<R: Ring>(
    curve: &Curve<R>,
    division: &mut DivisionPolynomials<Polys<R>>,
    m: usize,
    maps: &Maps<R>,
) -> Result<Poly<R>> {
    let polys = Polys(curve.ring.clone());
    let next_numerator = x_numerator(&polys, &division.multiple(m + 1)?);
    let previous_square = division.multiple(m - 1)?.square;
    let sum = polys.add(&polys.shift(&maps.x_denominator, 1), &maps.x_numerator);
    let product = polys.add(&polys.shift(&maps.x_numerator, 1), &polys.scalar_mul(&maps.x_denominator, &curve.a4));
    // The right side, times ψ_m⁴.
    let right = formula!(polys: sum*product + next_numerator*previous_square);
    formula!(polys: (right*maps.kernel)/(maps.x_denominator*curve.y_coefficient()))
}

impl<R: Ring> Isogeny<R> {
    /// Multiplication by m ≠ 0, with maps on demand.
    pub fn deferred_multiplication(curve: &Curve<R>, m: &Integer) -> Self {
        let degree = m.clone().square();
        Self::deferred(curve, curve.clone(), degree, curve.ring.integer(m), Origin::Multiplication(m.clone()))
    }

    /// Multiplication by m ≠ 0.
    pub fn multiplication(curve: &Curve<R>, m: i64) -> Result<Self> {
        let k = &curve.ring;
        let polys = Polys(k.clone());
        let abs_m = m.unsigned_abs() as usize;
        let mut division = curve.division();
        let y_numerator = if abs_m == 1 { polys.one() } else { division.doubling_factor(abs_m)? };
        let kernel = division.torsion(abs_m)?;
        let terms = division.multiple(abs_m)?;
        let mut maps = Maps::new(MapParts {
            x_numerator: x_numerator(&polys, &terms),
            x_denominator: terms.square,
            y_numerator,
            kernel,
            // The m² − 1 points come in pairs ±P, except for the three of order 2.
            kernel_degree: abs_m * abs_m / 2 + usize::from(abs_m.is_multiple_of(2)),
        });
        if abs_m > 1 && k.is_exact_zero(&k.int(2)) {
            maps.y_offset = binary_y_offset(curve, &mut division, abs_m, &maps)?;
        } else if abs_m > 1 {
            maps = maps.completed(curve, curve)?;
        }
        if m < 0 {
            maps = maps.negated(curve);
        }
        let isogeny = Self::with_maps(curve, curve.clone(), abs_m * abs_m, maps, k.int(m));
        Ok(isogeny.with_origin(Origin::Multiplication(m.into())))
    }
}
