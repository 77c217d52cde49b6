//! The relation between a curve and its image under the lift of Frobenius, written out as A(x) = B(y).
//!
//! Here x is the value of a modular function at the curve, and y is its value at the image. A and B are rational
//! functions, and Φ(x, y) is A(x) − B(y) times both denominators. For p = 2, 3, 5, 7 and 13 the modular curve X_0(p)
//! has genus 0, and gives a small equation that is exact: see [`genus_zero_row`], where a new equation adds a row. For
//! any other p, x and y are the two j-invariants, B(y) = y, and A is the function of `deligne.rs`, which holds modulo a
//! power of p.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `scalars()` is the subring Z/p^m; `n()` is the arithmetic of
//! plain vectors and polynomials modulo the same power of p.

use super::rational_function::{PackedFraction, PackedRationalFunction};
use super::two_and_three::{linearise_for_three, linearise_for_two};
use super::{Linearisation, deligne};
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::Cache;
use std::sync::Arc;

/// As the length of a power of a series, this asks for the whole polynomial.
const ALL_TERMS: usize = usize::MAX;

/// A product of powers of polynomials, whose coefficients are written from the leading one down.
type PowerProduct = &'static [(&'static [i32], usize)];

/// The polynomial x.
const X: &[i32] = &[1, 0];

/// A rational function as the table writes it.
#[derive(Clone, Copy)]
struct FactoredFunction {
    numerator: PowerProduct,
    denominator: PowerProduct,
}

/// The value mod p of the solution y, in terms of the j-invariant of the curve: 1/j, or j minus an integer.
///
/// The curve that is lifted plays the part of the image, so B(y) must give its j. Mod p, the table has B = y and
/// j = 1/B for p ≤ 3, and j = B = y, y + 6 and y + 5 for p = 5, 7 and 13.
#[derive(Clone, Copy)]
enum FirstDigit {
    InverseOfJ,
    JMinus(i64),
}

/// The equation for one p.
struct GenusZeroRow {
    a: FactoredFunction,
    b: FactoredFunction,
    start: FirstDigit,
    /// j as a function of B, or `None` if j = B.
    j: Option<FactoredFunction>,
}

/// Whether X_0(p) has genus 0, so that the size of the equation does not grow with the digits. For a prime p that is so
/// exactly if p − 1 divides 12.
pub fn has_genus_zero(p: usize) -> bool {
    12 % (p - 1) == 0
}

/// The exact equation for p, if X_0(p) has genus 0.
fn genus_zero_row(p: usize) -> Option<GenusZeroRow> {
    let over = |numerator: PowerProduct, denominator: PowerProduct| FactoredFunction { numerator, denominator };
    Some(match p {
        // A = x²/(16x + 1), B = 16y² + y, j = (256B + 1)³/B
        2 => GenusZeroRow {
            a: over(&[(X, 2)], &[(&[16, 1], 1)]),
            b: over(&[(&[16, 1, 0], 1)], &[]),
            start: FirstDigit::InverseOfJ,
            j: Some(over(&[(&[256, 1], 3)], &[(X, 1)])),
        },
        // A = x³/(27x² + 9x + 1), B = 27y³ + 9y² + y, j = (27B + 1)(243B + 1)³/B
        3 => GenusZeroRow {
            a: over(&[(X, 3)], &[(&[27, 9, 1], 1)]),
            b: over(&[(&[27, 9, 1, 0], 1)], &[]),
            start: FirstDigit::InverseOfJ,
            j: Some(over(&[(&[27, 1], 1), (&[243, 1], 3)], &[(X, 1)])),
        },
        // A = (x² + 10x + 5)³/x, B = (y² + 250y + 3125)³/y⁵
        5 => GenusZeroRow {
            a: over(&[(&[1, 10, 5], 3)], &[(X, 1)]),
            b: over(&[(&[1, 250, 3125], 3)], &[(X, 5)]),
            start: FirstDigit::JMinus(0),
            j: None,
        },
        7 => GenusZeroRow {
            a: over(&[(&[1, 13, 49], 1), (&[1, 5, 1], 3)], &[(X, 1)]),
            b: over(&[(&[1, 13, 49], 1), (&[1, 245, 2401], 3)], &[(X, 7)]),
            start: FirstDigit::JMinus(6),
            j: None,
        },
        13 => GenusZeroRow {
            a: over(&[(&[1, 5, 13], 1), (&[1, 7, 20, 19, 1], 3)], &[(X, 1)]),
            b: over(&[(&[1, 5, 13], 1), (&[1, 247, 3380, 15379, 28561], 3)], &[(X, 13)]),
            start: FirstDigit::JMinus(5),
            j: None,
        },
        _ => return None,
    })
}

impl FactoredFunction {
    const IDENTITY: Self = Self { numerator: &[(X, 1)], denominator: &[] };

    /// The function with its numerator and denominator multiplied out over `ring`.
    fn expand(self, ring: &Zq) -> PackedRationalFunction {
        let n = ring.n();
        let multiply_out = |factors: PowerProduct| {
            let mut product = series::one(n);
            for &(coefficients, exponent) in factors {
                let factor = n.pack(coefficients.len(), coefficients.iter().rev().map(|&c| c.into()));
                product = n.mul(&product, &series::pow(n, &factor, exponent, ALL_TERMS));
            }
            product
        };
        let numerator = multiply_out(self.numerator);
        let denominator = multiply_out(self.denominator);
        PackedRationalFunction::new(ring, PackedFraction { numerator, denominator })
    }
}

/// The equation over Z/p^m, and how its variable relates to j.
pub struct LiftEquation {
    a: PackedRationalFunction,
    b: PackedRationalFunction,
    start: FirstDigit,
    j: Option<PackedRationalFunction>,
}

/// The equations by p and by their digits. They do not depend on the degree of the field.
static EQUATIONS: Cache<(usize, u32), LiftEquation> = Cache::new();

impl LiftEquation {
    /// The equation for p, to `digits` digits.
    pub fn shared(field: &Zq, p: usize, digits: u32) -> Result<Arc<Self>> {
        EQUATIONS.get((p, digits), || {
            let equation = Self::new(&field.scalars().at(digits), p)?;
            let bytes = equation.a.bytes();
            Ok((equation, bytes))
        })
    }

    fn new(ring: &Zq, p: usize) -> Result<Self> {
        Ok(match genus_zero_row(p) {
            Some(GenusZeroRow { a, b, start, j }) => {
                Self { a: a.expand(ring), b: b.expand(ring), start, j: j.map(|j| j.expand(ring)) }
            }
            None => Self {
                a: PackedRationalFunction::new(ring, deligne::image_j_invariant(ring, p)?),
                b: FactoredFunction::IDENTITY.expand(ring),
                start: FirstDigit::JMinus(0),
                j: None,
            },
        })
    }

    /// The solution y mod p, for a curve with the invariant j.
    pub fn start(&self, field: &Zq, j: &Packed) -> Result<Packed> {
        match self.start {
            FirstDigit::InverseOfJ => field.inv(j),
            FirstDigit::JMinus(shift) => Ok(field.sub(j, &field.int(shift))),
        }
    }

    /// Φ in the ring `high`, and its derivatives in the ring `low`. If the two rings have the same precision, Φ may be
    /// returned as zero without being computed, so (x, y) must then be a solution.
    pub(super) fn linearise(&self, low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Result<Linearisation> {
        if *low.p() == 2 {
            return Ok(linearise_for_two(low, high, x, y));
        }
        if *low.p() == 3 {
            return Ok(linearise_for_three(low, high, x, y));
        }
        let a = self.a.with_derivatives(low, high, x)?;
        let b = self.b.with_derivatives(low, high, y)?;
        Ok(Linearisation {
            phi: if low.precision() < high.precision() { a.high.cross_difference(high, &b.high) } else { high.zero() },
            phi_x: a.derivatives.cross_difference(low, &b.low),
            phi_y: a.low.cross_difference(low, &b.derivatives),
        })
    }

    /// The j-invariant of a solution.
    pub fn j_invariant(&self, ring: &Zq, y: &Packed) -> Result<Packed> {
        let b = self.b.value(ring, y)?;
        match &self.j {
            Some(j) => j.value(ring, &b),
            None => Ok(b),
        }
    }
}
