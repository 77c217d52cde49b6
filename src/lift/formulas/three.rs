//! The image of a curve under the lift for p = 3, in closed form: V = 1 − u·x, and the multiplier is −u.

use crate::algebra::{Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;

/// The image of y² = f(x) and the multiplier. The image has two digits less than the ring.
pub fn image(curve: &Curve<Zq>) -> Result<(Curve<Zq>, Packed)> {
    let (r, f) = (&curve.ring, curve.cubic()?);
    let (a6, a4, a2) = (&f[0], &f[1], &f[2]);
    let b8 = &r.formula(&[(4, &[a2, a6]), (-1, &[a4, a4])]);
    // ψ_3 reversed is 3 + u·g(u). With u = 3t that is 1 + t·g(3t), which is linear mod 3.
    let g = [r.times(4, a2), r.times(18, a4), r.times(108, a6), r.times(27, b8)];
    let value = |ring: &Zq, weights: [i64; 4], t: &Packed| {
        let polys = Polys(ring.clone());
        polys.evaluate(&polys.trim((0..4).map(|k| ring.times(weights[k], &g[k])).collect()), t)
    };
    let start = r.at(1).neg(&r.at(1).inv(&r.at(1).cast(&g[0]))?);
    let t = r.newton(
        &start,
        |ring, t| Ok(ring.add(&ring.one(), &ring.mul(t, &value(ring, [1; 4], t)))),
        |ring, t| Ok(value(ring, [1, 2, 3, 4], t)),
    )?;
    // This is 1/t, which is 3·x(Q).
    let (u, w) = (&r.times(3, &t), &r.neg(&value(r, [1; 4], &t)));
    let a6_u = &r.mul(a6, u);
    let y0 = &r.formula(&[(4, &[a6]), (1, &[b8, u])]);
    let y1 = &r.formula(&[(4, &[a4]), (8, &[a6_u]), (1, &[u, y0])]);
    let alpha = &r.mul(u, &r.formula(&[(-2, &[a4]), (-4, &[a6_u])]));
    let image_a2 = r.mul(&r.shift_down(&r.formula(&[(1, &[a2]), (-2, &[w]), (-3, &[alpha])]), 2), &r.square(w));
    let image_a4 = r.mul(&r.shift_down(&r.formula(&[(-1, &[a4, y0]), (-2, &[a6, y1]), (-6, &[a6_u, y0])]), 1), w);
    let cubic = [r.formula(&[(1, &[a6, y0, y0])]), image_a4, image_a2];
    let cube = |a: &Packed| r.formula(&[(1, &[a, a, a])]);
    Ok((Curve::with_cubic(r, cube(&curve.a1), cube(&curve.a3), &cubic)?, r.neg(u)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{AnyRing, Field};
    use crate::lift::formulas::velu;
    use crate::lift::subgroup;
    use crate::runtime::Rng;

    #[test]
    fn the_closed_form_is_velus() {
        let mut rng = Rng::new(2);
        for (degree, digits) in [(1, 12), (2, 3), (5, 9), (7, 40)] {
            let field = AnyRing::default_field(&3.into(), &degree.into(), "z").unwrap();
            let ring = field.finite().unwrap().as_zq().at(digits);
            let curves = (0..12).map(|_| Curve::new(&ring, std::array::from_fn(|_| ring.random(&mut rng))));
            for curve in
                curves.filter(|c| [&c.b_invariants().b2, &c.discriminant()].map(|a| ring.valuation(a)) == [Some(0); 2])
            {
                let v = subgroup::canonical(&curve, 3).unwrap();
                let ((found, multiplier), expected) = (image(&curve).unwrap(), velu::image(&curve, &v, 3).unwrap());
                let cut = |curve: &Curve<Zq>| curve.coefficients().map(|c| ring.at(digits - 2).cast(c));
                assert_eq!((cut(&found), &multiplier), (cut(&expected), &v[1]));
            }
        }
    }
}
