//! Section 3.1: for p = 2 the lift of Frobenius is a step of the arithmetic-geometric mean.
//!
//! The curve is y² = x(x − A)(x − B), where A = a² and B = b² are units with b/a ≡ 1 mod 8.

use crate::algebra::{AnyRing, Element, Error, Kind, Polys, Result, Ring, Zq};
use crate::curve::{Curve, Isogeny};
use crate::kernel::Packed;

/// The digits above the wanted ones that keep the rounding of any number of steps out of them.
///
/// An error grows by one digit in the step after it arises. From then on it is nearly the same in A and in B,
/// and the means keep its size. So every curve of a sequence has one digit less than the first.
pub const GUARD_DIGITS: u32 = 4;

/// A and B, if the curve has the form of Proposition 3.2.
pub fn require_model(curve: &Curve<AnyRing>) -> Result<&[Element; 2]> {
    let ring = &curve.ring;
    if let (Some(pair @ [a, b]), Kind::Padic(_)) = (&curve.legendre, ring.kind()) {
        let valuations = [a, &ring.sub(a, b)].map(|c| ring.valuation(c, None).ok().flatten());
        if matches!(valuations, [Some(v), Some(gap)] if v == 0 && gap >= 4) {
            return Ok(pair);
        }
    }
    Err(Error::domain(
        "for p = 2 a Legendre curve must be legendre(a^2, b^2), unramified, with a unit a and b/a = 1 mod 8",
    ))
}

/// Proposition 3.4: ã² = (A + B + 2ab)/4 and b̃² = ab = A·√(B/A), with the root that is 1 mod 4.
pub fn image(ring: &Zq, [a, b]: &[Packed; 2]) -> Result<[Packed; 2]> {
    let ab = ring.mul(a, &ring.sqrt(&ring.div(b, a)?)?);
    Ok([ring.shift_down(&ring.formula(&[(1, &[a]), (1, &[b]), (2, &[&ab])]), 2), ab])
}

/// (x, y) → ((x + ab)²/4x, y·(ab − x)(ab + x)/8x²), given the image, whose second parameter is ab.
pub fn isogeny(domain: &Curve<AnyRing>, codomain: Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let (polys, ab) = (Polys(domain.ring.clone()), &codomain.parameters()[1]);
    let (sum, x) = (polys.linear(&polys.0.neg(ab)), polys.monomial(1));
    Ok(Isogeny {
        domain: domain.clone(),
        degree: 2,
        kernel: x.clone(),
        kernel_degree: 1,
        x_above: polys.square(&sum),
        x_below: polys.times(4, &x),
        y_above: polys.unscale(&polys.mul(&sum, &polys.linear(ab)), &(-2).into())?,
        multiplier: polys.0.int(-2),
        g: Vec::new(),
        codomain,
    })
}

/// The model with good reduction, by x = 4X + ab and y = 8Y + 4sX, where s² ≡ A mod 2.
pub fn integral_model(r: &AnyRing, [a, b]: &[Element; 2]) -> Result<Curve<AnyRing>> {
    require_model(&Curve::legendre(r, a.clone(), b.clone())).map_err(|_| Error::BadReduction)?;
    let (ab, s) = (&r.mul(a, &r.sqrt(&r.div(b, a)?)?), r.lift(&r.residue_field()?.sqrt(&r.reduce(a)?)?)?);
    let over = |c: &Element, n: i32| r.unscale(c, &n.into());
    let (u, w) = (&over(&r.sub(ab, a), 8)?, &over(&r.sub(ab, b), 8)?);
    let a2 = over(&r.formula(&[(3, &[ab]), (-1, &[a]), (-1, &[b]), (-1, &[&s, &s])]), 4)?;
    let a4 = over(&r.formula(&[(1, &[ab, u]), (1, &[ab, w]), (8, &[u, w])]), 2)?;
    Ok(Curve::new(r, [s, a2, r.zero(), a4, r.formula(&[(1, &[ab, u, w])])]))
}
