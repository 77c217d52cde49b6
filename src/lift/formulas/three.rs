//! The lift of Frobenius of `velu.rs` in closed form for p = 3, together with its kernel. The AGM in characteristic 3
//! spends its time here.
//!
//! The curve is Y² = x³ + a2·x² + a4·x + a6 with ordinary reduction, so a2 is a unit. The kernel polynomial is
//! V = 1 − u·x and the multiplier, by which the lift acts on differentials, is c = −u. Here u is the root of valuation
//! 1 of the reversed division polynomial ψ_3:
//!
//! ```text
//! 3 + 4·a2·u + 6·a4·u² + 12·a6·u³ + b8·u⁴,        b8 = 4·a2·a6 − a4².
//! ```
//!
//! The lift is x → X(x) with X(0) = 0, and Y → Y·(y0 + y1·x + …)/V³. The image's equation and its derivative at x = 0
//! then give the image's a6 and a4.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `cast` brings a value to the precision of a ring, by
//! truncating it or by appending zero digits; `shift_down(a, k)` is a/p^k.

use crate::algebra::{Polys, Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::kernel::Packed;
use crate::lift::cubic::MonicCubic;

/// The image and the multiplier. Because of a division by 9, the top two digits of the image are not correct.
pub fn image(curve: &Curve<Zq>) -> Result<(Curve<Zq>, Packed)> {
    let k = &curve.ring;
    let MonicCubic { a2, a4, a6 } = &MonicCubic::of(curve)?;
    let b8 = formula!(k: 4*a2*a6 - a4^2);

    // With u = 3t the equation is 1 + t·g(t) = 0, and g is constant mod 3.
    let g = [formula!(k: 4*a2), formula!(k: 18*a4), formula!(k: 108*a6), formula!(k: 27*b8)];
    let derivative: Vec<_> = (1..).zip(&g).map(|(exponent, c)| k.times(exponent, c)).collect();
    let residue_field = k.at(1);
    let start = residue_field.neg(&residue_field.inv(&residue_field.cast(&g[0]))?);
    let equation_at = |ring: &Zq, t: &Packed| Ok(formula!(ring: ring.one() + t*evaluate(ring, &g, t)));
    let derivative_at = |ring: &Zq, t: &Packed| Ok(evaluate(ring, &derivative, t));
    let t = k.newton(&start, equation_at, derivative_at)?;
    let u = formula!(k: 3*t);
    // w = 1/t = 3/u.
    let w = k.neg(&evaluate(k, &g, &t));

    let a6_u = formula!(k: a6*u);
    // α is the constant of `velu.rs` that makes X(0) = 0.
    let alpha = formula!(k: u*(-2*a4 - 4*a6_u));
    let y0 = formula!(k: 4*a6 + b8*u);
    let y1 = formula!(k: 4*a4 + 8*a6_u + u*y0);
    let image = MonicCubic {
        // (a2 − 6/u − 3α)/u²
        a2: k.mul(&k.shift_down(&formula!(k: a2 - 2*w - 3*alpha), 2), &k.square(&w)),
        // −(a4·y0 + 2·a6·y1 + 6·a6·u·y0)/u
        a4: k.mul(&k.shift_down(&formula!(k: -a4*y0 - 2*a6*y1 - 6*a6_u*y0), 1), &w),
        a6: formula!(k: a6*y0*y0),
    };
    Ok((image.into_curve(k, k.cube(&curve.a1), k.cube(&curve.a3))?, k.neg(&u)))
}

/// f(t) in a ring of no more digits than f has.
fn evaluate(ring: &Zq, f: &[Packed], t: &Packed) -> Packed {
    let polys = Polys(ring.clone());
    polys.evaluate(&polys.map(f, |c| ring.cast(c)), t)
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
            let is_unit = |a: &Packed| ring.valuation(a) == Some(0);
            for _ in 0..12 {
                let curve = Curve::new(&ring, std::array::from_fn(|_| ring.random(&mut rng)));
                if !is_unit(&curve.b_invariants().b2) || !is_unit(&curve.discriminant()) {
                    continue;
                }
                let v = subgroup::by_hensel(&curve, 3).unwrap();
                let (found, multiplier) = image(&curve).unwrap();
                let expected = velu::image(&curve, &v, 3).unwrap();
                let cut = |curve: &Curve<Zq>| curve.coefficients().map(|c| ring.at(digits - 2).cast(c));
                assert_eq!((cut(&found), &multiplier), (cut(&expected), &v[1]));
            }
        }
    }
}
