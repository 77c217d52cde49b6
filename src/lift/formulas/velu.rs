//! The lift of Frobenius on any model, for odd p: Vélu's isogeny (Vélu 1971), moved and scaled so that it reduces to
//! (x^p, y^p). It takes the place of Carls's Theorem 3.1 where the points of order 2 are not rational.
//!
//! Write the curve as Y² = f(x) = x³ + a2·x² + a4·x + a6. Let V = 1 + v_1·x + v_2·x² + … + c·x^n be the kernel
//! polynomial, with n = (p − 1)/2. Up to a constant, Vélu's x-map is p·x − 2f′·V′/V − 4f·(V′/V)′. The lift is
//!
//! ```text
//! X(x) = (p·x + α − 2f′·V′/V − 4f·(V′/V)′)/c²,        Y → Y·X′(x)/c,
//! ```
//!
//! where α makes X(0) = 0. The multiplier of the lift, by which it acts on differentials, is the leading coefficient c
//! of V. The image's a1 and a3 are the p-th powers of the curve's. The image costs O(p) products, and the maps a few
//! products of polynomials of degree about p.
//!
//! In the code, `unscale(a, n)` is a divided by the integer n.

use super::cubic_algebra;
use crate::algebra::{Poly, Polys, Quotient, Ring};
use crate::curve::{Curve, Isogeny, MapParts, Maps};
use crate::error::Result;
use crate::lift::cubic::MonicCubic;

/// The digits that [`image`] loses at a fixed precision: it divides by c², and c has valuation 1.
pub const IMAGE_GUARD_DIGITS: u32 = 2;

/// The digits that [`isogeny`] loses, whose y-map divides by c once more.
pub const ISOGENY_GUARD_DIGITS: u32 = IMAGE_GUARD_DIGITS + 1;

/// p·x + α, where α is the value of 2f′·V′/V + 4f·(V′/V)′ at x = 0.
fn linear_part<R: Ring>(polys: &Polys<R>, cubic: &MonicCubic<R::El>, v: &Poly<R>, p: usize) -> Poly<R> {
    let k = &polys.0;
    let MonicCubic { a4, a6, .. } = cubic;
    let v1 = polys.coefficient(v, 1);
    let v2 = polys.coefficient(v, 2);
    let alpha = formula!(k: 2*a4*v1 + 8*a6*v2 - 4*a6*v1*v1);
    vec![alpha, k.int(p as i64)]
}

/// The image curve.
///
/// The roots of its cubic are the X(e) for the roots e of f, where the last term of X vanishes. So that cubic is the
/// characteristic polynomial of X modulo f.
pub fn image<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    let k = &curve.ring;
    let polys = Polys(k.clone());
    let cubic = MonicCubic::of(curve)?;
    let f = cubic.polynomial(k);
    let df = polys.derivative(&f);
    let modulo_f = Quotient::new(k.clone(), f)?;

    let dv = modulo_f.reduce(polys.derivative(v));
    let v_inverse = cubic_algebra::inverse(&modulo_f, &modulo_f.reduce(v.clone()))?;
    let linear = linear_part(&polys, &cubic, v, p);
    let cc_x = formula!(modulo_f: linear - 2*df*(dv*v_inverse));
    let cc = k.square(&polys.coefficient(v, p / 2));
    let x = polys.try_map(&cc_x, |coefficient| k.div(coefficient, &cc))?;

    let image = cubic_algebra::characteristic_polynomial(&modulo_f, &x);
    image.into_curve(k, k.power(&curve.a1, p)?, k.power(&curve.a3, p)?)
}

/// The isogeny. X has the denominator V², and X′/c has the denominator V³.
pub fn isogeny<R: Ring>(domain: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    let k = &domain.ring;
    let polys = Polys(k.clone());
    let cubic = MonicCubic::of(domain)?;
    let c = polys.coefficient(v, p / 2);
    // A ring of fixed precision does not contain 1/c, but it contains p/c. Such a ring can divide only by a unit times
    // a power of p. The square c² has that form even on a supersingular curve, where c has valuation ½, so p/c is
    // computed as p·c/c².
    let p_over_c = k.div(&k.times(p as i64, &c), &k.square(&c))?;

    let cc_x = polys.velu_numerator(&cubic.polynomial(k), v, &linear_part(&polys, &cubic, v, p));
    let x_numerator = polys.unscale(&polys.scalar_mul(&cc_x, &k.square(&p_over_c)), &(p * p).into())?;
    let dx = polys.slope_over_square(&x_numerator, v);
    let y_numerator = polys.unscale(&polys.scalar_mul(&dx, &p_over_c), &p.into())?;
    let x_denominator = polys.square(v);
    let maps = Maps::new(MapParts { x_numerator, x_denominator, y_numerator, kernel: v.clone(), kernel_degree: p / 2 });
    Isogeny::new(domain, image(domain, v, p)?, p, maps, c)
}
