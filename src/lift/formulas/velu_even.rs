//! The lift of Frobenius for p = 2, on any model with good reduction whose a1 is a unit or has valuation ½.
//!
//! Write the curve as Y² = f(x), with Y = y + (a1·x + a3)/2. The kernel is the point of order 2 whose abscissa x0 has
//! the least valuation. With t = f′(x0), Vélu's isogeny (Vélu 1971) is
//!
//! ```text
//! x → x + t/(x − x0),        onto  Y² = g(x) = f(x) − 5t·x − (b2·t + 7·x0·t).
//! ```
//!
//! To make this isogeny reduce to (x², y²), subtract its value r = −t/x0 at x = 0, and scale it so that it acts on
//! differentials by the multiplier c = 2/a1:
//!
//! ```text
//! X(x) = x·(x − x0 − r)/(c²·(x − x0)),        Y → Y·X′(x)/c,        onto  Y² = g(c²·x + r)/c⁶.
//! ```
//!
//! These formulas divide by powers of 2. They run in a ring that tracks precision, with the guard digits of
//! `../precision.rs`.
//!
//! In the code, `unscale(a, n)` is a divided by the integer n.

use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::curve::{BInvariants, Curve, Fibre, Isogeny, MapParts, Maps};
use crate::error::Result;

/// The abscissa x0 of the kernel. It is b2·T/4, where T is the only root of T³ + T² + (8·b4/b2²)·T + 16·b6/b2³ that is
/// a unit.
fn kernel_abscissa(k: &AnyRing, BInvariants { b2, b4, b6 }: &BInvariants<Element>) -> Result<Element> {
    let cubic = [formula!(k: (16*b6)/(b2^3))?, formula!(k: (8*b4)/(b2^2))?, k.one(), k.one()];
    let one = k.residue_field()?.one();
    // The cubic reduces to T²·(T + 1). Hensel's lemma lifts the factor T + 1.
    let linear_factor = k.hensel(&cubic, &[one.clone(), one])?.factor;
    let minus_root = &linear_factor[0];
    k.unscale(&k.mul(minus_root, b2), &(-4).into())
}

/// The isogeny. X has the denominator V = 1 − x/x0, and X′/c has the denominator V².
pub fn isogeny(curve: &Curve<AnyRing>) -> Result<Isogeny<AnyRing>> {
    let k = &curve.ring;
    let polys = Polys(k.clone());
    let invariants = curve.b_invariants();
    let b2 = &invariants.b2;
    let f = curve.cubic()?;
    let x0 = kernel_abscissa(k, &invariants)?;
    let t = polys.evaluate(&polys.derivative(&f), &x0);
    let g = polys.sub(&f, &vec![formula!(k: b2*t + 7*x0*t), formula!(k: 5*t)]);
    let r = k.neg(&k.div(&t, &x0)?);
    let c = k.times(2, &k.inv(&curve.a1)?);
    let cc = k.square(&c);
    let c_inverse = k.inv(&c)?;

    // 1/(x − x0) = v1/V.
    let v1 = k.neg(&k.inv(&x0)?);
    let v = vec![k.one(), v1.clone()];
    let monic_numerator = polys.shift(&polys.linear(&k.add(&x0, &r)), 1);
    let x_numerator = polys.scalar_mul(&monic_numerator, &k.div(&v1, &cc)?);
    let dx = formula!(polys: polys.derivative(&x_numerator)*v - polys.scalar_mul(&x_numerator, &v1));
    let y_numerator = polys.scalar_mul(&dx, &c_inverse);

    // In the original coordinates the curve is y² + h(x)·y = F(x), with h = a1·x + a3; below, F(x) is the `f` of a
    // `Fibre`. The image's y is y² mod 2 if the image's a1·X + a3 is congruent to h·X′/c − 2F mod 4.
    let image_h_at = |x: &Element| -> Result<Element> {
        let Fibre { h, f } = curve.fibre(x);
        let y_factor = k.div(&polys.evaluate(&y_numerator, x), &k.square(&polys.evaluate(&v, x)))?;
        Ok(formula!(k: y_factor*h - 2*f))
    };
    // As X(0) = 0, that condition gives the image's a3 at x = 0, and then a1 at x = 1.
    let one = k.one();
    let a3 = image_h_at(&k.zero())?;
    let image_h_at_one = image_h_at(&one)?;
    let v_at_one = polys.evaluate(&v, &one);
    let numerator_at_one = polys.evaluate(&x_numerator, &one);
    let a1 = formula!(k: ((image_h_at_one - a3)*v_at_one)/numerator_at_one)?;

    let image_cubic = polys.scalar_mul(&polys.compose(&g, &vec![r, cc])?, &k.power(&c_inverse, 6)?);
    let image = Curve::with_cubic(k, a1, a3, &image_cubic)?;
    let maps = Maps::new(MapParts { x_numerator, x_denominator: v.clone(), y_numerator, kernel: v, kernel_degree: 1 });
    let degree = 2;
    Isogeny::new(curve, image, degree, maps, c)
}
