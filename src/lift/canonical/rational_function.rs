//! A rational function over Z/p^m, evaluated at an element of Z_q without a division.
//!
//! The numerator, the denominator and their derivatives share one table of the powers of that element, so that L
//! coefficients cost O(√L) products in Z_q (Paterson and Stockmeyer 1973).
//!
//! In the code, `cast` brings a value to the precision of a ring, by truncating it or by appending zero digits; `n()`
//! is the arithmetic of plain vectors and polynomials modulo the same power of p.

use crate::algebra::quotient::Composer;
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;

/// Two polynomials, or their values.
pub struct PackedFraction {
    pub numerator: Packed,
    pub denominator: Packed,
}

impl PackedFraction {
    fn map(&self, f: impl Fn(&Packed) -> Packed) -> Self {
        Self { numerator: f(&self.numerator), denominator: f(&self.denominator) }
    }

    /// The values of two polynomials at the point whose `powers` these are.
    fn evaluate(&self, ring: &Zq, powers: &Composer) -> Result<Self> {
        let numerator = powers.evaluate(&ring.cast(&self.numerator))?;
        let denominator = powers.evaluate(&ring.cast(&self.denominator))?;
        Ok(Self { numerator, denominator })
    }

    /// The numerator of self − other.
    pub fn cross_difference(&self, ring: &Zq, other: &Self) -> Packed {
        formula!(ring: self.numerator*other.denominator - self.denominator*other.numerator)
    }
}

/// A rational function. Its numerator and its denominator are called its parts.
pub struct PackedRationalFunction {
    parts: PackedFraction,
    /// The derivative of each part.
    derivatives: PackedFraction,
}

/// What Newton's method needs of the two parts at a point.
pub struct ValuesAndDerivatives {
    /// The values to all the digits.
    pub high: PackedFraction,
    /// The values and the derivatives to fewer digits.
    pub low: PackedFraction,
    pub derivatives: PackedFraction,
}

impl PackedRationalFunction {
    /// The function with these parts, over `ring` = Z/p^m.
    pub fn new(ring: &Zq, parts: PackedFraction) -> Self {
        Self { derivatives: parts.map(|part| series::derivative(ring.n(), part)), parts }
    }

    /// The memory that it takes, at most, if the numerator is the longer part.
    pub fn bytes(&self) -> f64 {
        4.0 * self.parts.numerator.bytes() as f64
    }

    /// The table of the powers of x.
    fn powers(&self, ring: &Zq, x: &Packed) -> Result<Composer> {
        let PackedFraction { numerator, denominator } = &self.parts;
        let len = numerator.len().max(denominator.len());
        // The size of the table depends on how many polynomials of length `len` it will serve. The derivatives have
        // half the digits, so each counts as half a polynomial.
        let uses = (3 * (numerator.len() + denominator.len())).div_ceil(2 * len);
        Composer::new(ring, x, len, uses)
    }

    /// The value at x.
    pub fn value(&self, ring: &Zq, x: &Packed) -> Result<Packed> {
        let PackedFraction { numerator, denominator } = self.parts.evaluate(ring, &self.powers(ring, x)?)?;
        ring.div(&numerator, &denominator)
    }

    /// The values of the parts at an x of the ring `high`, and their values and derivatives in the ring `low`, which
    /// has no more digits.
    pub fn with_derivatives(&self, low: &Zq, high: &Zq, x: &Packed) -> Result<ValuesAndDerivatives> {
        let mut powers = self.powers(high, x)?;
        let values = self.parts.evaluate(high, &powers)?;
        if low.precision() < high.precision() {
            powers = powers.narrowed(low);
        }
        let derivatives = self.derivatives.evaluate(low, &powers)?;
        Ok(ValuesAndDerivatives { low: values.map(|part| low.cast(part)), high: values, derivatives })
    }
}
