//! For p = 2 the lift of Frobenius is a step of Mestre's arithmetic-geometric mean (Carls, Section 3.1).
//!
//! The curve is y² = x(x − a²)(x − b²), where a and b are units with b/a ≡ 1 mod 8 (Proposition 3.2). Its image has
//! ã = (a + b)/2 and b̃ = √(ab), the multiplier, by which the map acts on differentials, is −2, and the map is
//! (Proposition 3.4)
//!
//! ```text
//! (x, y) → ((x + ab)²/4x, y·(ab − x)(ab + x)/8x²).
//! ```
//!
//! This form of curve is called Mestre's model. A curve stores only the squares a² and b², in the fields `a` and `b` of
//! its [`Legendre`]. A step costs one quotient and one square root.
//!
//! In the code, `shift_down(a, k)` is a/p^k; `unscale(a, n)` is a divided by the integer n.

use crate::algebra::{AnyRing, Element, Polys, Ring, Zq};
use crate::curve::{Curve, Isogeny, Legendre, MapParts, Maps};
use crate::error::{Error, LiftError, Result};
use crate::kernel::Packed;

/// The number of digits that are carried beyond the wanted ones, so that the rounding errors of any number of steps do
/// not reach the wanted digits. The square root spoils the top digit of the ring, and the division by 4 spoils two
/// more.
///
/// An error moves down by one digit in the step after it arises. From then on it is nearly the same in a² and in b²,
/// and taking means does not enlarge it. So every later curve of a sequence has just one correct digit less than the
/// first.
pub const GUARD_DIGITS: u32 = 4;

/// The scalar by which the lift acts on differentials.
pub const MULTIPLIER: i64 = -2;

/// a² and b², if the curve has the form of Proposition 3.2.
pub fn require_model(curve: &Curve<AnyRing>) -> Result<&Legendre<Element>> {
    curve.mestre_pair().ok_or_else(|| Error::from(LiftError::NotMestre))
}

/// The curve with ã² = (a² + b² + 2ab)/4 and b̃² = ab.
pub fn image(k: &Zq, Legendre { a: aa, b: bb }: &Legendre<Packed>) -> Result<Curve<Zq>> {
    // b/a is the root that is 1 mod 4, which is the one that `sqrt` returns. The other would change the sign of ab.
    let b_over_a = k.sqrt(&k.div(bb, aa)?)?;
    let ab = k.mul(aa, &b_over_a);
    let mean_squared = k.shift_down(&formula!(k: aa + bb + 2*ab), 2);
    Ok(Curve::legendre(k, mean_squared, ab))
}

/// The isogeny, given its image. The product ab is read from the image, as its b̃².
pub fn isogeny(domain: &Curve<AnyRing>, codomain: Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let Some(Legendre { b: ab, .. }) = &codomain.legendre else {
        return Err(Error::Internal("the image of Mestre's model has another form"));
    };
    let k = &domain.ring;
    let polys = Polys(k.clone());
    let x = polys.monomial(1);
    let x_plus_ab = polys.linear(&k.neg(ab));
    let x_minus_ab = polys.linear(ab);
    // The denominator of the y-map is x_denominator·kernel = 4x².
    let maps = Maps::new(MapParts {
        x_numerator: polys.square(&x_plus_ab),
        x_denominator: polys.times(4, &x),
        y_numerator: polys.unscale(&polys.mul(&x_plus_ab, &x_minus_ab), &(-2).into())?,
        kernel: x,
        kernel_degree: 1,
    });
    let degree = 2;
    Ok(Isogeny::with_maps(domain, codomain, degree, maps, k.int(MULTIPLIER)))
}
