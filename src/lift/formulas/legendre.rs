//! Theorem 3.1: the lift of Frobenius on y² = x(x − a)(x − b), from its kernel polynomial V.
//!
//! V has V(0) = 1. It is (−1)^n times the paper's h, which would lift −Frobenius for p ≡ 3 mod 4.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::Legendre;
use crate::curve::MapParts;
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::Result;

/// The curve with a^(p) = a^p·(V(b)/V(a))² and b^(p) = b^p·(V(a)/V(b))².
pub fn image<R: Ring>(r: &R, Legendre { a, b }: &Legendre<R::El>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    let polys = Polys(r.clone());
    let (v_a, v_b) = (polys.evaluate(v, a), polys.evaluate(v, b));
    let inverse = r.inv(&r.mul(&v_a, &v_b))?;
    let lifted = |c, v_other| r.power(c, p).map(|power| r.mul(&power, &r.square(&r.mul(&r.square(v_other), &inverse))));
    Ok(Curve::legendre(r, lifted(a, &v_b)?, lifted(b, &v_a)?))
}

/// (x, y) → (x·g_1²/V², y·g_1·g_2·g_3/V³), where g_i has the x of the kernel moved by a point of order 2.
pub fn isogeny<R: Ring>(
    domain: &Curve<R>,
    pair @ Legendre { a, b }: &Legendre<R::El>,
    v: &Poly<R>,
    p: usize,
) -> Result<Isogeny<R>> {
    let (r, polys, n) = (&domain.ring, Polys(domain.ring.clone()), p / 2);
    // g_1 = x^n·V(ab/x), and g_2 = (x − a)^n·V(a(x − b)/(x − a)) / V(a).
    let g1 = polys.reverse(&polys.dilate(v, &r.mul(a, b)), n);
    let moved = |a, b| -> Result<_> {
        // The argument of V is a + a(a − b)/(x − a).
        let near_a = polys.translate(v, a)?;
        let g = polys.reverse(&polys.dilate(&near_a, &r.mul(a, &r.sub(a, b))), n);
        Ok(polys.scalar_mul(&polys.translate(&g, &r.neg(a))?, &r.inv(&near_a[0])?))
    };
    let (g2, g3) = (moved(a, b)?, moved(b, a)?);
    let y_numerator = polys.formula(&[(1, &[&g1, &g2, &g3])]);
    let maps = Maps::new(MapParts {
        x_numerator: polys.shift(&polys.square(&g1), 1),
        x_denominator: polys.square(v),
        y_numerator,
        kernel: v.clone(),
        kernel_degree: n,
    });
    let mut lift = Isogeny::with_maps(domain, image(r, pair, v, p)?, p, maps, polys.coefficient(v, n));
    lift.g = vec![g1, g2, g3];
    Ok(lift)
}
