//! The group law over a p-adic ring, on projective coordinates of which one is 1 and the others are integral.
//!
//! With good reduction each formula here divides by units only, so a sum has all the digits of its terms. With bad
//! reduction the same formulas hold, and the coordinates track what they lose.

pub mod deformation;
pub mod formal_log;
pub mod minimal;
pub mod reduction;
use super::Curve;
use crate::algebra::{AnyRing, Element, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::{Integer, Rational};

/// X, Y and Z.
pub type Projective = [Element; 3];

/// The valuation, or for a value that is zero to its precision that precision. The exact zero has none.
pub fn least_valuation(ring: &AnyRing, a: &Element) -> Option<Rational> {
    ring.valuation(a, None).ok().flatten().or_else(|| ring.precision(a).filter(|_| !ring.is_exact_zero(a)))
}

/// Whether the known digits show that `a` lies in the maximal ideal.
pub fn is_small(ring: &AnyRing, a: &Element) -> bool {
    least_valuation(ring, a).is_none_or(|v| v > 0)
}

/// The error for a point that has lost all its digits.
pub fn no_digit(ring: &AnyRing) -> Error {
    Error::precision("no digit of the point is known", ring.precision_cap().unwrap_or(0) + 1)
}

/// The place of a value of least valuation, among those with a known digit.
fn largest(ring: &AnyRing, values: &[Element]) -> Result<usize> {
    let known = values.iter().enumerate().filter_map(|(i, a)| Some((ring.valuation(a, None).ok()??, i)));
    known.min().map(|found| found.1).ok_or_else(|| no_digit(ring))
}

/// The coordinates over the one at `chart`.
fn in_chart(ring: &AnyRing, point: &Projective, chart: usize) -> Result<Projective> {
    // An exact power of p brings the divisor near a unit, so that its inverse has room for all its digits.
    let whole = ring.valuation(&point[chart], None)?.ok_or_else(|| no_digit(ring))?.floor().numer().to_i64_wrapping();
    let power = rug::ops::Pow::pow(ring.prime().cloned().unwrap_or_default(), whole.unsigned_abs() as u32);
    let shifted = |c: &Element| if whole <= 0 { Ok(ring.scale(c, &power)) } else { ring.unscale(c, &power) };
    let inverse = ring.inv(&shifted(&point[chart])?)?;
    let [x, y, z]: [Result<_>; 3] =
        [0, 1, 2].map(|i| if i == chart { Ok(ring.one()) } else { Ok(ring.mul(&shifted(&point[i])?, &inverse)) });
    Ok([x?, y?, z?])
}

/// The same point with a coordinate 1 and no larger one.
pub fn normalised(ring: &AnyRing, point: &Projective) -> Result<Projective> {
    in_chart(ring, point, largest(ring, point)?)
}

/// The minors of two points, which all vanish if the points are equal.
pub fn minors(k: &AnyRing, p: &Projective, q: &Projective) -> [Element; 3] {
    [(0, 1), (0, 2), (1, 2)].map(|(i, j)| k.formula(&[(1, &[&p[i], &q[j]]), (-1, &[&p[j], &q[i]])]))
}

/// The form F = Y²Z + a1·XYZ + a3·YZ² − X³ − a2·X²Z − a4·XZ² − a6·Z³.
pub struct Cubic<'a> {
    curve: &'a Curve<AnyRing>,
    /// The coefficients that are not zero, each with the three coordinates that it multiplies.
    terms: Vec<(Element, [usize; 3])>,
}

impl<'a> Cubic<'a> {
    pub fn new(curve: &'a Curve<AnyRing>) -> Self {
        let (k, [a1, a2, a3, a4, a6], [x, y, z]) = (&curve.ring, curve.coefficients(), [0, 1, 2]);
        let mut terms = vec![(k.one(), [y, y, z]), (a1.clone(), [x, y, z]), (a3.clone(), [y, z, z])];
        terms.extend(
            [(&k.one(), [x, x, x]), (a2, [x, x, z]), (a4, [x, z, z]), (a6, [z, z, z])].map(|(c, at)| (k.neg(c), at)),
        );
        terms.retain(|term| !k.is_exact_zero(&term.0));
        Self { curve, terms }
    }

    /// A vector G with G·(Q − P) = F(Q) − F(P). For P = Q it is the gradient.
    fn slope(&self, p: &Projective, q: &Projective) -> Projective {
        let k = &self.curve.ring;
        let mut slope = [k.zero(), k.zero(), k.zero()];
        for (c, [i, j, l]) in &self.terms {
            for (at, [a, b]) in [(i, [&p[*j], &p[*l]]), (j, [&q[*i], &p[*l]]), (l, [&q[*i], &q[*j]])] {
                slope[*at] = k.add(&slope[*at], &k.formula(&[(1, &[c, a, b])]));
            }
        }
        slope
    }

    /// The coefficient of τ in F(P + τ·Q).
    fn polar(&self, p: &Projective, q: &Projective) -> Element {
        let [x, y, z] = &self.slope(p, p);
        self.curve.ring.formula(&[(1, &[x, &q[0]]), (1, &[y, &q[1]]), (1, &[z, &q[2]])])
    }

    fn value(&self, p: &Projective) -> Element {
        let k = &self.curve.ring;
        let term = |(c, [i, j, l]): &(Element, [usize; 3])| k.formula(&[(1, &[c, &p[*i], &p[*j], &p[*l]])]);
        self.terms.iter().fold(k.zero(), |sum, next| k.add(&sum, &term(next)))
    }

    /// a·P − b·Q.
    fn combination(&self, a: &Element, p: &Projective, b: &Element, q: &Projective) -> Projective {
        [0, 1, 2].map(|i| self.curve.ring.formula(&[(1, &[a, &p[i]]), (-1, &[b, &q[i]])]))
    }

    /// The third point on the line through two points with the same reduction.
    ///
    /// In a chart of both, Q = P + s·D, where D is perpendicular to the slope. Then
    /// F(P + τ·D) = c3·τ³ + c2·τ² + c1·τ has the roots 0, s and −c2/c3 − s.
    fn third_near(&self, p: &Projective, q: &Projective) -> Result<Projective> {
        let k = &self.curve.ring;
        let chart = largest(k, p)?;
        let (p, q) = (&in_chart(k, p, chart)?, &in_chart(k, q, chart)?);
        let (slope, [u, v]) = (self.slope(p, q), [1, 2].map(|i| (chart + i) % 3));
        let mut direction = [k.zero(), k.zero(), k.zero()];
        (direction[u], direction[v]) = (slope[v].clone(), k.neg(&slope[u]));
        let along = largest(k, &direction)?;
        let s = k.div(&k.sub(&q[along], &p[along]), &direction[along])?;
        let (c2, c3) = (self.polar(&direction, p), self.value(&direction));
        Ok(self.combination(&c3, p, &k.add(&c2, &k.mul(&c3, &s)), &direction))
    }

    pub fn neg(&self, [x, y, z]: &Projective) -> Projective {
        let (k, [a1, _, a3, ..]) = (&self.curve.ring, self.curve.coefficients());
        [x.clone(), k.formula(&[(-1, &[y]), (-1, &[a1, x]), (-1, &[a3, z])]), z.clone()]
    }

    /// The sum of two normalised points, normalised.
    pub fn add(&self, p: &Projective, q: &Projective) -> Result<Projective> {
        let k = &self.curve.ring;
        if k.is_exact_zero(&p[2]) || k.is_exact_zero(&q[2]) {
            return Ok(if k.is_exact_zero(&p[2]) { q } else { p }.clone());
        }
        let third = match minors(k, p, q).iter().all(|minor| is_small(k, minor)) {
            true => self.third_near(p, q)?,
            // F(λP + μQ) = λμ·(λ·polar(P, Q) + μ·polar(Q, P)).
            false => self.combination(&self.polar(q, p), p, &self.polar(p, q), q),
        };
        normalised(k, &self.neg(&third))
    }

    /// n·P for a normalised point.
    pub fn multiple(&self, n: &Integer, point: &Projective) -> Result<Projective> {
        let (k, size) = (&self.curve.ring, n.clone().abs());
        let step = if *n < 0 { normalised(k, &self.neg(point))? } else { point.clone() };
        let mut sum = [k.zero(), k.one(), k.zero()];
        for bit in (0..size.significant_bits()).rev() {
            watch::checkpoint()?;
            sum = self.add(&sum, &sum)?;
            if size.get_bit(bit) {
                sum = self.add(&sum, &step)?;
            }
        }
        Ok(sum)
    }
}
