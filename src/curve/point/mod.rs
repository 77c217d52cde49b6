//! The group law over an exact field, in affine coordinates.

pub mod finite;
pub mod any;
pub mod jacobian;
use super::Curve;
use crate::algebra::Ring;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The coordinates of a point, or none for the point at infinity.
pub type Point<R> = Option<[<R as Ring>::El; 2]>;

impl<R: Ring> Curve<R> {
    /// The h and f of the equation y² + h·y = f at x.
    pub fn fibre(&self, x: &R::El) -> [R::El; 2] {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        [r.add(&r.mul(a1, x), a3), r.add(&r.mul(&r.add(&r.mul(&r.add(x, a2), x), a4), x), a6)]
    }

    pub fn contains(&self, point: &Point<R>) -> bool {
        point.as_ref().is_none_or(|[x, y]| {
            let [h, f] = self.fibre(x);
            self.ring.equal(&self.ring.mul(&self.ring.add(y, &h), y), &f)
        })
    }

    pub fn neg(&self, point: &Point<R>) -> Point<R> {
        let ([x, y], [a1, _, a3, ..]) = (point.as_ref()?, self.coefficients());
        let r = &self.ring;
        Some([x.clone(), r.neg(&r.add(&r.add(y, &r.mul(a1, x)), a3))])
    }

    /// The x of the third point on a line of this slope through points at x1 and x2.
    pub fn third_x(&self, slope: &R::El, x1: &R::El, x2: &R::El) -> R::El {
        let (r, [a1, a2, ..]) = (&self.ring, self.coefficients());
        r.sub(&r.mul(&r.add(slope, a1), slope), &r.add(&r.add(x1, x2), a2))
    }

    pub fn add(&self, p: &Point<R>, q: &Point<R>) -> Result<Point<R>> {
        let (Some([x1, y1]), Some([x2, y2])) = (p, q) else { return Ok(p.clone().or_else(|| q.clone())) };
        let (r, [a1, a2, a3, a4, _]) = (&self.ring, self.coefficients());
        let run = r.sub(x1, x2);
        let slope = if r.is_zero(&run) {
            let below = r.formula(&[(1, &[y1]), (1, &[y2]), (1, &[a1, x2]), (1, &[a3])]);
            if r.is_zero(&below) {
                return Ok(None);
            }
            let sum = r.add(x1, x2);
            let above = r.formula(&[(1, &[&r.add(&sum, a2), &sum]), (-1, &[x1, x2]), (1, &[a4]), (-1, &[a1, y1])]);
            r.div(&above, &below)?
        } else {
            r.div(&r.sub(y1, y2), &run)?
        };
        let x = self.third_x(&slope, x1, x2);
        let y = r.add(y1, &r.mul(&slope, &r.sub(&x, x1)));
        Ok(self.neg(&Some([x, y])))
    }

    /// n·P, by a signed binary ladder that calls `guard` on each step's point.
    pub fn multiple_with(
        &self,
        n: &Integer,
        p: &Point<R>,
        guard: impl Fn(&Point<R>, u32) -> Result<()>,
    ) -> Result<Point<R>> {
        let (plus, minus) = if *n < 0 { (self.neg(p), p.clone()) } else { (p.clone(), self.neg(p)) };
        let (single, mut sum) = (n.clone().abs(), None);
        let triple = single.clone() * 3u32;
        for bit in (1..triple.significant_bits()).rev() {
            watch::checkpoint()?;
            guard(&sum, bit)?;
            sum = self.add(&sum, &sum)?;
            if triple.get_bit(bit) != single.get_bit(bit) {
                sum = self.add(&sum, if triple.get_bit(bit) { &plus } else { &minus })?;
            }
        }
        Ok(sum)
    }
}
