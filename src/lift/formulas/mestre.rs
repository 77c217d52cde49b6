//! Section 3.1: for p = 2 the lift of Frobenius is a step of the arithmetic-geometric mean.
//!
//! The curve is y² = x(x − A)(x − B), where A = a² and B = b² are units with b/a ≡ 1 mod 8.

use crate::algebra::{AnyRing, Element, Polys, Ring, Zq};
use crate::curve::Legendre;
use crate::curve::MapParts;
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::{Error, LiftError, Result};
use crate::kernel::Packed;

/// The digits above the wanted ones that keep the rounding of any number of steps out of them.
///
/// An error grows by one digit in the step after it arises. From then on it is nearly the same in A and in B,
/// and the means keep its size. So every curve of a sequence has one digit less than the first.
pub const GUARD_DIGITS: u32 = 4;

/// A and B, if the curve has the form of Proposition 3.2.
pub fn require_model(curve: &Curve<AnyRing>) -> Result<&Legendre<Element>> {
    curve.mestre_pair().ok_or_else(|| Error::from(LiftError::NotMestre))
}

/// Proposition 3.4: ã² = (A + B + 2ab)/4 and b̃² = ab = A·√(B/A), with the root that is 1 mod 4.
pub fn image(ring: &Zq, Legendre { a, b }: &Legendre<Packed>) -> Result<[Packed; 2]> {
    let ab = ring.mul(a, &ring.sqrt(&ring.div(b, a)?)?);
    Ok([ring.shift_down(&ring.formula(&[(1, &[a]), (1, &[b]), (2, &[&ab])]), 2), ab])
}

/// (x, y) → ((x + ab)²/4x, y·(ab − x)(ab + x)/8x²), given the image, whose second parameter is ab.
pub fn isogeny(domain: &Curve<AnyRing>, codomain: Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let (polys, ab) = (Polys(domain.ring.clone()), &codomain.parameters()[1]);
    let (sum, x) = (polys.linear(&polys.0.neg(ab)), polys.monomial(1));
    let y_numerator = polys.unscale(&polys.mul(&sum, &polys.linear(ab)), &(-2).into())?;
    let maps = Maps::new(MapParts {
        x_numerator: polys.square(&sum),
        x_denominator: polys.times(4, &x),
        y_numerator,
        kernel: x,
        kernel_degree: 1,
    });
    Ok(Isogeny::with_maps(domain, codomain, 2, maps, polys.0.int(-2)))
}
