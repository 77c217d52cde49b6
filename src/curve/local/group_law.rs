//! The group law over a p-adic ring, on normalised projective coordinates: one coordinate is 1, and the others are
//! integral.
//!
//! P + Q is the negative of the third point on the line through P and Q (Silverman, III.2). The affine formulas divide
//! by x1 − x2, and so lose digits when the points are close. Here the third point comes from the cubic form F of the
//! curve, by one formula for points with distinct reductions and by another for points with the same reduction.
//!
//! If the curve has good reduction, both formulas divide by units only, so P + Q has as many digits as P and Q have.
//! With bad reduction the same formulas hold, and the precision of each coordinate records the digits that are lost.
//!
//! In the code, `unscale(a, n)` is a divided by the integer n.

use super::{is_small, no_digit};
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::Curve;
use crate::curve::point::{Axis, Projective};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;
use rug::ops::Pow;

impl Projective {
    /// The same point, scaled so that one coordinate is 1 and the others are integral.
    pub fn normalised(&self, k: &AnyRing) -> Result<Self> {
        self.in_chart(k, self.largest_axis(k)?)
    }

    /// The first axis whose coordinate has the least valuation, among those with a known digit.
    fn largest_axis(&self, k: &AnyRing) -> Result<Axis> {
        // A coordinate that is zero to its precision has no known valuation, and is skipped.
        let known = Axis::ALL.into_iter().filter_map(|axis| Some((k.valuation(&self[axis], None).ok()??, axis)));
        let (_, axis) = known.min().ok_or_else(|| no_digit(k))?;
        Ok(axis)
    }

    /// The coordinates divided by the coordinate on the axis `chart`.
    fn in_chart(&self, k: &AnyRing, chart: Axis) -> Result<Self> {
        // An exact power of p brings the divisor near a unit, so that its inverse has room for all its digits.
        let valuation = k.valuation(&self[chart], None)?.ok_or_else(|| no_digit(k))?;
        // The floor is an integer, and so equals its numerator. It is the exponent of a stored p-adic number, so it
        // fits in an `i64`.
        let exponent = valuation.floor().numer().to_i64_wrapping();
        let power = k.prime().cloned().unwrap_or_default().pow(exponent.unsigned_abs() as u32);
        let shifted = |c: &Element| if exponent <= 0 { Ok(k.scale(c, &power)) } else { k.unscale(c, &power) };
        let inverse = k.inv(&shifted(&self[chart])?)?;
        Self::try_from_fn(|axis| if axis == chart { Ok(k.one()) } else { Ok(k.mul(&shifted(&self[axis])?, &inverse)) })
    }
}

/// A term of a cubic form: a coefficient times three coordinates.
struct CubicTerm {
    coefficient: Element,
    axes: [Axis; 3],
}

/// The form F = Y²Z + a1·XYZ + a3·YZ² − X³ − a2·X²Z − a4·XZ² − a6·Z³.
pub struct CubicForm<'a> {
    curve: &'a Curve<AnyRing>,
    /// The terms that are not zero.
    terms: Vec<CubicTerm>,
}

/// a·P − b·Q, as vectors.
fn combination(k: &AnyRing, a: &Element, p: &Projective, b: &Element, q: &Projective) -> Projective {
    Projective { x: formula!(k: a*p.x - b*q.x), y: formula!(k: a*p.y - b*q.y), z: formula!(k: a*p.z - b*q.z) }
}

impl<'a> CubicForm<'a> {
    /// The form of a curve.
    pub fn new(curve: &'a Curve<AnyRing>) -> Self {
        use Axis::{X, Y, Z};
        let Curve { ring: k, a1, a2, a3, a4, a6, .. } = curve;
        let term = |coefficient, axes| CubicTerm { coefficient, axes };
        let mut terms = vec![
            term(k.one(), [Y, Y, Z]),
            term(a1.clone(), [X, Y, Z]),
            term(a3.clone(), [Y, Z, Z]),
            term(k.int(-1), [X, X, X]),
            term(k.neg(a2), [X, X, Z]),
            term(k.neg(a4), [X, Z, Z]),
            term(k.neg(a6), [Z, Z, Z]),
        ];
        terms.retain(|term| !k.is_exact_zero(&term.coefficient));
        Self { curve, terms }
    }

    /// −P.
    pub fn neg(&self, Projective { x, y, z }: &Projective) -> Projective {
        let Curve { ring: k, a1, a3, .. } = self.curve;
        Projective { x: x.clone(), y: formula!(k: -y - a1*x - a3*z), z: z.clone() }
    }

    /// The sum of two normalised points, normalised.
    pub fn add(&self, p: &Projective, q: &Projective) -> Result<Projective> {
        let k = &self.curve.ring;
        if k.is_exact_zero(&p.z) {
            return Ok(q.clone());
        }
        if k.is_exact_zero(&q.z) {
            return Ok(p.clone());
        }
        let have_one_reduction = Projective::minors(k, p, q).iter().all(|minor| is_small(k, minor));
        let third = if have_one_reduction { self.third_of_near(p, q)? } else { self.third_of_distant(p, q) };
        self.neg(&third).normalised(k)
    }

    /// n·P for a normalised point, by doubling and adding.
    pub fn multiple(&self, n: &Integer, point: &Projective) -> Result<Projective> {
        let k = &self.curve.ring;
        let size = n.clone().abs();
        let step = if *n < 0 { self.neg(point).normalised(k)? } else { point.clone() };
        let mut sum = Projective::infinity(k);
        for bit in (0..size.significant_bits()).rev() {
            watch::checkpoint()?;
            sum = self.add(&sum, &sum)?;
            if size.get_bit(bit) {
                sum = self.add(&sum, &step)?;
            }
        }
        Ok(sum)
    }

    /// The third point on the line through two points with distinct reductions.
    ///
    /// Besides P and Q, it is the remaining root (λ : μ) of F(λP + μQ) = λμ·(λ·polar(P, Q) + μ·polar(Q, P)).
    fn third_of_distant(&self, p: &Projective, q: &Projective) -> Projective {
        combination(&self.curve.ring, &self.polar(q, p), p, &self.polar(p, q), q)
    }

    /// The third point on the line through two points with the same reduction.
    ///
    /// Scale both points so that the same coordinate is 1. Then Q = P + s·D for a scalar s, where the direction D has 0
    /// in that coordinate and is perpendicular to the [`CubicForm::divided_difference`] of P and Q. Now
    /// F(P + τ·D) = c3·τ³ + c2·τ² + c1·τ has the roots 0, s and −c2/c3 − s.
    fn third_of_near(&self, p: &Projective, q: &Projective) -> Result<Projective> {
        let k = &self.curve.ring;
        let chart = p.largest_axis(k)?;
        let p = p.in_chart(k, chart)?;
        let q = q.in_chart(k, chart)?;

        let normal = self.divided_difference(&p, &q);
        let u = chart.next();
        let v = u.next();
        let mut d = Projective::zero_vector(k);
        d[u] = normal[v].clone();
        d[v] = k.neg(&normal[u]);

        let along = d.largest_axis(k)?;
        let s = formula!(k: (q[along] - p[along])/(d[along]))?;
        let c2 = self.polar(&d, &p);
        let c3 = self.value(&d);
        Ok(combination(k, &c3, &p, &formula!(k: c2 + c3*s), &d))
    }

    /// F(P).
    fn value(&self, p: &Projective) -> Element {
        let k = &self.curve.ring;
        let mut sum = k.zero();
        for CubicTerm { coefficient, axes } in &self.terms {
            if !axes.iter().any(|&axis| k.is_exact_zero(&p[axis])) {
                let [i, j, l] = *axes;
                sum = formula!(k: sum + coefficient*p[i]*p[j]*p[l]);
            }
        }
        sum
    }

    /// The coefficient of τ in F(P + τ·Q).
    fn polar(&self, p: &Projective, q: &Projective) -> Element {
        let k = &self.curve.ring;
        let gradient = self.divided_difference(p, p);
        formula!(k: gradient.x*q.x + gradient.y*q.y + gradient.z*q.z)
    }

    /// A vector G with G·(Q − P) = F(Q) − F(P). For P = Q it is the gradient.
    ///
    /// In each term the three factors move from P to Q, one at a time.
    fn divided_difference(&self, p: &Projective, q: &Projective) -> Projective {
        let k = &self.curve.ring;
        let mut g = Projective::zero_vector(k);
        for CubicTerm { coefficient, axes } in &self.terms {
            let [i, j, l] = *axes;
            for (moving, a, b) in [(i, &p[j], &p[l]), (j, &q[i], &p[l]), (l, &q[i], &q[j])] {
                if !k.is_exact_zero(a) && !k.is_exact_zero(b) {
                    g[moving] = formula!(k: g[moving] + coefficient*a*b);
                }
            }
        }
        g
    }
}
