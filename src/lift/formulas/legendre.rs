//! The lift of Frobenius on y² = x(x − a)(x − b), for odd p (Carls, Theorem 3.1).
//!
//! Let V = ∏ (1 − x/x(Q)) be the kernel polynomial, where Q runs over one of each pair ±Q of the kernel's nonzero
//! points. It has the degree n = (p − 1)/2. Let g_i = ∏ (x − x(Q + P_i)) over the same Q, where P_1 = (0, 0),
//! P_2 = (a, 0) and P_3 = (b, 0). Then
//!
//! ```text
//! (x, y) → (x·g_1²/V², y·g_1·g_2·g_3/V³),        a^(p) = a^p·(V(b)/V(a))²,        b^(p) = b^p·(V(a)/V(b))²,
//! ```
//!
//! and the multiplier, by which the lift acts on differentials, is the leading coefficient of V. V is (−1)^n times the
//! polynomial h of Carls; h itself would lift −Frobenius for p ≡ 3 mod 4. Only units are inverted, so no digit is lost.
//! The image costs O(p) products, and the maps a few products of polynomials of degree n.
//!
//! In the code, `reverse(f, n)` is x^n·f(1/x), without any terms of f above degree n.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::{Curve, Isogeny, Legendre, MapParts, Maps};
use crate::error::Result;

/// The curve y² = x(x − a^(p))(x − b^(p)).
pub fn image<R: Ring>(k: &R, Legendre { a, b }: &Legendre<R::El>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    let polys = Polys(k.clone());
    let v_a = polys.evaluate(v, a);
    let v_b = polys.evaluate(v, b);
    // One inversion gives both V(b)/V(a) and V(a)/V(b).
    let inverse = formula!(k: 1/(v_a*v_b))?;
    let image_a = formula!(k: k.power(a, p)? * (v_b^2*inverse)^2);
    let image_b = formula!(k: k.power(b, p)? * (v_a^2*inverse)^2);
    Ok(Curve::legendre(k, image_a, image_b))
}

/// The isogeny, with its g_1, g_2 and g_3.
pub fn isogeny<R: Ring>(domain: &Curve<R>, roots: &Legendre<R::El>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    let k = &domain.ring;
    let polys = Polys(k.clone());
    let n = p / 2;
    let Legendre { a, b } = roots;
    // x(Q + P_1) = ab/x(Q), so g_1 = x^n·V(ab/x).
    let g1 = polys.reverse(&polys.dilate(v, &k.mul(a, b)), n);
    let g2 = translated_kernel(&polys, v, n, a, b)?;
    let g3 = translated_kernel(&polys, v, n, b, a)?;
    let maps = Maps::new(MapParts {
        x_numerator: polys.shift(&polys.square(&g1), 1),
        x_denominator: polys.square(v),
        y_numerator: formula!(polys: g1*g2*g3),
        kernel: v.clone(),
        kernel_degree: n,
    });
    let mut lift = Isogeny::with_maps(domain, image(k, roots, v, p)?, p, maps, polys.coefficient(v, n));
    lift.g = vec![g1, g2, g3];
    Ok(lift)
}

/// The polynomial g_i of the point P_i = (a, 0), where b is the other nonzero root. Adding that point takes x to
/// a + a(a − b)/(x − a), so g = (x − a)^n·V(a + a(a − b)/(x − a))/V(a).
fn translated_kernel<R: Ring>(polys: &Polys<R>, v: &Poly<R>, n: usize, a: &R::El, b: &R::El) -> Result<Poly<R>> {
    let k = &polys.0;
    let v_around_a = polys.translate(v, a)?;
    let g_around_a = polys.reverse(&polys.dilate(&v_around_a, &formula!(k: a*(a - b))), n);
    let v_a = &v_around_a[0];
    Ok(polys.scalar_mul(&polys.translate(&g_around_a, &k.neg(a))?, &k.inv(v_a)?))
}
