//! Φ(x, y) = 0, which ties a curve to its image under the lift of Frobenius, in whichever form costs less.

use super::equation::Equation;
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;
use crate::lift::{FrobeniusImage, frobenius_image};
use std::sync::Arc;

/// A way to evaluate Φ.
pub enum Relation {
    /// Rational functions, which are kept from one curve to the next.
    Written(Arc<Equation>),
    /// Φ = φ(x) − y, where φ takes j to the j of the image, for p ≥ 5.
    Lifted,
}

/// Whether P/D costs more than the lift itself. Both are linear in p; P/D grows faster with the digits, and the lift
/// with the degree. The rule is fitted to measured times.
fn is_lift_faster(field: &Zq, digits: u32) -> bool {
    f64::from(digits) > 140.0 * (field.degree() as f64).powf(0.85)
}

/// j·c6/c4, which is −dj/dτ up to a constant, in the weight of the curve's own differential.
fn slope_of_j(ring: &Zq, curve: &Curve<Zq>) -> Result<Packed> {
    let curve = curve.map(ring, |c| Ok(ring.cast(c)))?;
    ring.div(&ring.mul(&ring.square(&curve.c4()), &curve.c6()), &curve.discriminant())
}

impl Relation {
    pub fn new(field: &Zq, p: usize, digits: u32) -> Result<Self> {
        if !Equation::is_small(p) && is_lift_faster(field, digits) {
            return Ok(Self::Lifted);
        }
        Equation::shared(field, p, digits).map(Self::Written)
    }

    /// The solution mod p.
    pub fn start(&self, field: &Zq, j: &Packed) -> Result<Packed> {
        match self {
            Self::Written(equation) => equation.start(field, j),
            Self::Lifted => Ok(j.clone()),
        }
    }

    /// Φ(x, y) in the ring `high`, and Φ_x and Φ_y in the ring `low`. If the rings are one, (x, y) must be the solution.
    ///
    /// The image has the period p·τ, and c is the multiplier. So φ′ is c²/p times the ratio of the two dj/dτ.
    pub fn linearised(&self, low: &Zq, high: &Zq, x: &Packed, y: &Packed) -> Result<[Packed; 3]> {
        if let Self::Written(equation) = self {
            return equation.linearised(low, high, x, y);
        }
        let k = high.div(x, &high.sub(&high.int(1728), x))?;
        let curve = Curve::short(high, high.times(3, &k), high.times(2, &k));
        let FrobeniusImage { curve: image, multiplier } = frobenius_image(&curve, high.precision())?;
        let j = image.map(high, |c| Ok(high.cast(c)))?.j_invariant()?;
        let ratio = low.div(&slope_of_j(low, &image)?, &slope_of_j(low, &curve)?)?;
        let slope = low.formula(&[(1, &[&low.cast(&multiplier), &low.shift_down(&multiplier, 1), &ratio])]);
        Ok([high.sub(&j, y), slope, low.int(-1)])
    }

    /// The j-invariant of a solution.
    pub fn j_invariant(&self, ring: &Zq, y: &Packed) -> Result<Packed> {
        match self {
            Self::Written(equation) => equation.j_invariant(ring, y),
            Self::Lifted => Ok(y.clone()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Rng;

    /// P/D has more than p² coefficients here.
    #[test]
    fn the_rational_function_and_the_lift_give_one_image() {
        for (p, digits) in [(11, 140), (17, 205)] {
            let ring = Zq::prime(p.into(), digits);
            let (low, written) = (ring.at(1), Relation::Written(Equation::shared(&ring, p, digits).unwrap()));
            let x = ring.add(&ring.int(3), &ring.shift_up(&ring.random(&mut Rng::new(1)), 1));
            let [image, ..] = Relation::Lifted.linearised(&low, &ring, &x, &ring.zero()).unwrap();
            assert!(written.linearised(&low, &ring, &x, &image).unwrap()[0].is_zero(), "p = {p}");
        }
    }
}
