//! The lift of Frobenius on any model, for odd p: Vélu's isogeny, scaled and moved so that it reduces
//! to (x^p, y^p).
//!
//! With Y² = f(x) and c = lead(V), Vélu's image is Y² = g(x), and the lift's is c^−6·g(c²x + r).
//! Each quantity below is multiplied by the power of c that makes it integral.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::{Error, Result};

/// The digits that [`image`] loses in a plain ring, where c has valuation 1.
pub const GUARD_DIGITS: u32 = 9;

/// −2·s_1 − r = 2·a4·v_1 + 4·a6·(2·v_2 − v_1²), the shift that makes the x-map reduce to x^p.
fn offset<R: Ring>(polys: &Polys<R>, f: &Poly<R>, v: &Poly<R>) -> R::El {
    let (v1, v2) = (&polys.coefficient(v, 1), &polys.coefficient(v, 2));
    polys.0.formula(&[(2, &[&f[1], v1]), (8, &[&f[0], v2]), (-4, &[&f[0], v1, v1])])
}

/// The image curve. Its a1 and a3 are the p-th powers of the curve's.
pub fn image<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    let (r, polys, n, f) = (&curve.ring, Polys(curve.ring.clone()), p / 2, curve.cubic()?);
    let (a6, a4, a2, c) = (&f[0], &f[1], &f[2], &polys.coefficient(v, n));
    let (c2, c3) = (&r.square(c), &r.cube(c));
    // S_k = c^k·s_k is a power sum of the roots of x³ + e_1·x² + e_2·x + e_3, where e_k = v_(n−k)·c^(k−1).
    let top = |k: usize| n.checked_sub(k).map_or_else(|| r.zero(), |k| polys.coefficient(v, k));
    let sums = polys.power_sums(&[r.mul(&top(3), c2), r.mul(&top(2), c), top(1), r.one()], 4);
    let (s1, s2, s3, n) = (&sums[1], &sums[2], &sums[3], n as i64);
    let (a2c, a4c, a6c) = (&r.mul(a2, c), &r.mul(a4, c2), &r.mul(a6, c3));
    let t = &r.formula(&[(6, &[s2]), (4, &[a2c, s1]), (2 * n, &[a4c])]);
    let u = &r.formula(&[(10, &[s3]), (8, &[a2c, s2]), (6, &[a4c, s1]), (4 * n, &[a6c])]);
    let shift = &r.formula(&[(-2, &[s1]), (-1, &[c, &offset(&polys, &f, v)])]);
    // c³·g(x/c), and its Taylor coefficients at the shift.
    let g0 = r.formula(&[(1, &[a6c]), (-4, &[a2c, t]), (-7, &[u])]);
    let g = [g0, r.formula(&[(1, &[a4c]), (-5, &[t])]), a2c.clone(), r.one()];
    let c6 = r.square(c3);
    let f2 = r.div(&r.formula(&[(3, &[shift]), (1, &[a2c])]), c3)?;
    let f1 = r.div(&polys.evaluate(&polys.derivative(&g), shift), &c6)?;
    let f0 = r.div(&polys.evaluate(&g, shift), &r.mul(&c6, c3))?;
    Curve::with_cubic(r, r.power(&curve.a[0], p)?, r.power(&curve.a[2], p)?, &[f0, f1, f2])
}

/// x → (p·x − 2·s_1 − r − 2f′·V′/V − 4f·(V′/V)′) / c², and Y → Y times the derivative of that over c.
pub fn isogeny<R: Ring>(domain: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    let (r, polys, f) = (&domain.ring, Polys(domain.ring.clone()), &domain.cubic()?);
    let (c, square, slope) = (polys.coefficient(v, p / 2), polys.square(v), &polys.derivative(v));
    let line = vec![offset(&polys, f, v), r.int(p as i64)];
    // A plain ring has no 1/c, but it has p/c.
    let ratio = r.div(&r.int(p as i64), &c)?;
    let over_c = |h: &Poly<R>| Ok::<_, Error>(polys.stretch(&polys.unscale(h, &p.into())?, &ratio));
    let x_above = over_c(&over_c(&polys.formula(&[
        (1, &[&line, &square]),
        (-2, &[&polys.derivative(f), slope, v]),
        (-4, &[f, &polys.derivative(slope), v]),
        (4, &[f, slope, slope]),
    ]))?)?;
    let y_above = over_c(&polys.formula(&[(1, &[&polys.derivative(&x_above), v]), (-2, &[&x_above, slope])]))?;
    Isogeny::new(domain, image(domain, v, p)?, p, Maps::new([x_above, square, y_above, v.clone()], p / 2), c.clone())
}
