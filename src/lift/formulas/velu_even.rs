//! The lift of Frobenius on any model with good reduction and a1 ≠ 0 mod 2, for p = 2: Vélu's isogeny from the
//! point of order 2 whose x0 is largest, in the coordinates in which it reduces to (x², y²).

use crate::algebra::{AnyRing, Polys, Ring};
use crate::curve::{BInvariants, Fibre, MapParts};
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::Result;

/// The lift. Its formulas divide by powers of 2, so the curve needs guard digits.
pub fn isogeny(curve: &Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let (r, polys, a1) = (&curve.ring, Polys(curve.ring.clone()), &curve.a1);
    let (BInvariants { b2, b4, b6 }, f) = (curve.b_invariants(), curve.cubic()?);
    // 4·x0 is a root of X³ + b2·X² + 8·b4·X + 16·b6, and b2 times the one root of this cubic that is a unit.
    let cubic = [r.div(&r.times(16, &b6), &r.cube(&b2))?, r.div(&r.times(8, &b4), &r.square(&b2))?, r.one(), r.one()];
    let linear = r.hensel(&cubic, &[r.residue_field()?.one(), r.residue_field()?.one()])?.factor;
    let x0 = &r.unscale(&r.mul(&linear[0], &b2), &(-4).into())?;
    // Vélu's map is x + t/(x − x0), onto Y² = g(x). Less the shift and over c², it is x·(x − x0 − shift)/(c²·(x − x0)).
    let t = &polys.evaluate(&polys.derivative(&f), x0);
    let g = polys.sub(&f, &vec![r.formula(&[(1, &[&b2, t]), (7, &[x0, t])]), r.times(5, t)]);
    let (shift, c) = (r.neg(&r.div(t, x0)?), &r.times(2, &r.inv(a1)?));
    let v = vec![r.one(), r.neg(&r.inv(x0)?)];
    let scale = r.div(&v[1], &r.square(c))?;
    let x_numerator = polys.scalar_mul(&polys.shift(&polys.linear(&r.add(x0, &shift)), 1), &scale);
    let slope = polys.sub(&polys.mul(&polys.derivative(&x_numerator), &v), &polys.scalar_mul(&x_numerator, &v[1]));
    let y_numerator = polys.scalar_mul(&slope, &r.inv(c)?);
    // The image's y is y² mod 2 if its a1·x + a3 is this mod 4. That fixes a3 at x = 0, and then a1 at x = 1.
    let line = |x| -> Result<_> {
        let (Fibre { h, f }, below) = (curve.fibre(x), polys.evaluate(&v, x));
        Ok(r.formula(&[(1, &[&r.div(&polys.evaluate(&y_numerator, x), &r.square(&below))?, &h]), (-2, &[&f])]))
    };
    let (zero, one) = (r.zero(), r.one());
    let image_a3 = line(&zero)?;
    let image_a1 =
        r.div(&r.mul(&r.sub(&line(&one)?, &image_a3), &polys.evaluate(&v, &one)), &polys.evaluate(&x_numerator, &one))?;
    let h = polys.scalar_mul(&polys.compose(&g, &vec![shift, r.square(c)])?, &r.power(&r.inv(c)?, 6)?);
    let image = Curve::with_cubic(r, image_a1, image_a3, &h)?;
    Isogeny::new(
        curve,
        image,
        2,
        Maps::new(MapParts { x_numerator, x_denominator: v.clone(), y_numerator, kernel: v, kernel_degree: 1 }),
        c.clone(),
    )
}
