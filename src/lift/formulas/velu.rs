//! The lift of Frobenius on any model, for odd p: Vélu's isogeny, scaled and moved so that it reduces
//! to (x^p, y^p).
//!
//! With Y² = f(x) and c = lead(V), Vélu's image is Y² = g(x), and the lift's is c^−6·g(c²x + r).

use crate::algebra::{Poly, Polys, Quotient, Ring};
use crate::curve::MapParts;
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::Result;

/// The digits that [`image`] loses in a plain ring, where c has valuation 1. [`isogeny`] loses one more.
pub const GUARD_DIGITS: u32 = 2;

/// −2·s_1 − r = 2·a4·v_1 + 4·a6·(2·v_2 − v_1²), the shift that makes the x-map reduce to x^p.
fn offset<R: Ring>(polys: &Polys<R>, f: &Poly<R>, v: &Poly<R>) -> R::El {
    let (v1, v2) = (&polys.coefficient(v, 1), &polys.coefficient(v, 2));
    polys.0.formula(&[(2, &[&f[1], v1]), (8, &[&f[0], v2]), (-4, &[&f[0], v1, v1])])
}

/// The image curve. Its a1 and a3 are the p-th powers of the curve's.
///
/// The roots of its cubic are the images of the roots e of f, where the x-map is (p·e − 2·s_1 − r − 2f′·V′/V)/c².
pub fn image<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    let (r, polys, f) = (&curve.ring, Polys(curve.ring.clone()), curve.cubic()?);
    let (roots, square) = (Quotient::new(r.clone(), f.clone())?, r.square(&polys.coefficient(v, p / 2)));
    let (value, slope) = (roots.reduce(v.clone()), roots.reduce(polys.derivative(v)));
    let logarithmic = roots.mul(&slope, &inverse(&roots, &value)?);
    let line = vec![offset(&polys, &f, v), r.int(p as i64)];
    let scaled = roots.formula(&[(1, &[&line]), (-2, &[&polys.derivative(&f), &logarithmic])]);
    let moved = polys.try_map(&scaled, |c| r.div(c, &square))?;
    Curve::with_cubic(r, r.power(&curve.a1, p)?, r.power(&curve.a3, p)?, &characteristic(&roots, &moved))
}

/// The characteristic polynomial of an element of a cubic ring, without its leading 1. It divides by nothing.
fn characteristic<R: Ring>(cubic: &Quotient<R>, a: &Poly<R>) -> [R::El; 3] {
    let (r, polys) = (cubic.base(), &cubic.polys);
    let rows = std::iter::successors(Some(a.clone()), |row| Some(cubic.reduce(polys.shift(row, 1))));
    let m: Vec<_> = rows.take(3).map(|row| [0, 1, 2].map(|k| polys.coefficient(&row, k))).collect();
    let minor = |[i, j]: [usize; 2], [k, l]: [usize; 2]| r.sub(&r.mul(&m[i][k], &m[j][l]), &r.mul(&m[i][l], &m[j][k]));
    let lower = [[1, 2], [0, 2], [0, 1]].map(|columns| minor([1, 2], columns));
    [
        r.formula(&[(-1, &[&m[0][0], &lower[0]]), (1, &[&m[0][1], &lower[1]]), (-1, &[&m[0][2], &lower[2]])]),
        r.add(&lower[0], &r.add(&minor([0, 2], [0, 2]), &minor([0, 1], [0, 1]))),
        r.neg(&r.add(&m[0][0], &r.add(&m[1][1], &m[2][2]))),
    ]
}

/// 1/a in a cubic ring, by the theorem of Cayley and Hamilton.
fn inverse<R: Ring>(cubic: &Quotient<R>, a: &Poly<R>) -> Result<Poly<R>> {
    let (r, polys, [c0, c1, c2]) = (cubic.base(), &cubic.polys, characteristic(cubic, a));
    let adjugate = cubic.add(&cubic.mul(a, &cubic.add(a, &polys.constant(c2))), &polys.constant(c1));
    Ok(polys.scalar_mul(&adjugate, &r.neg(&r.inv(&c0)?)))
}

/// x → (p·x − 2·s_1 − r − 2f′·V′/V − 4f·(V′/V)′) / c², and Y → Y times the derivative of that over c.
pub fn isogeny<R: Ring>(domain: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    let (r, polys, f) = (&domain.ring, Polys(domain.ring.clone()), &domain.cubic()?);
    let (c, line) = (polys.coefficient(v, p / 2), vec![offset(&polys, f, v), r.int(p as i64)]);
    // A plain ring has no 1/c, but it has p/c.
    let ratio = r.div(&r.times(p as i64, &c), &r.square(&c))?;
    let numerator = polys.scalar_mul(&polys.velu_numerator(f, v, &line), &r.square(&ratio));
    let x_numerator = polys.unscale(&numerator, &(p * p).into())?;
    let y_numerator = polys.unscale(&polys.scalar_mul(&polys.slope_over_square(&x_numerator, v), &ratio), &p.into())?;
    let square = polys.square(v);
    Isogeny::new(
        domain,
        image(domain, v, p)?,
        p,
        Maps::new(MapParts {
            x_numerator,
            x_denominator: square,
            y_numerator,
            kernel: v.clone(),
            kernel_degree: p / 2,
        }),
        c.clone(),
    )
}
