//! The group law over an exact field, in affine coordinates.

pub mod any;
pub mod finite;
pub mod jacobian;
use super::Curve;
use crate::algebra::Ring;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The coordinates of a point other than zero.
#[derive(Clone, PartialEq, Eq)]
pub struct Affine<T> {
    pub x: T,
    pub y: T,
}

impl<T> Affine<T> {
    /// The point with `f` applied to both coordinates.
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Affine<U> {
        Affine { x: f(&self.x), y: f(&self.y) }
    }

    /// x and y, for work that treats them alike.
    pub fn to_array(&self) -> [&T; 2] {
        [&self.x, &self.y]
    }
}

/// The equation y² + h·y = f of the points with a given x.
pub struct Fibre<T> {
    pub h: T,
    pub f: T,
}

/// The coordinates of a point, or none for the point at infinity.
pub type Point<R> = Option<Affine<<R as Ring>::El>>;

impl<R: Ring> Curve<R> {
    /// The h and f of the equation y² + h·y = f at x.
    pub fn fibre(&self, x: &R::El) -> Fibre<R::El> {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        Fibre { h: r.add(&r.mul(a1, x), a3), f: r.add(&r.mul(&r.add(&r.mul(&r.add(x, a2), x), a4), x), a6) }
    }

    pub fn contains(&self, point: &Point<R>) -> bool {
        point.as_ref().is_none_or(|Affine { x, y }| {
            let Fibre { h, f } = self.fibre(x);
            self.ring.equal(&self.ring.mul(&self.ring.add(y, &h), y), &f)
        })
    }

    pub fn neg(&self, point: &Point<R>) -> Point<R> {
        let (Affine { x, y }, [a1, _, a3, ..]) = (point.as_ref()?, self.coefficients());
        let r = &self.ring;
        Some(Affine { x: x.clone(), y: r.neg(&r.add(&r.add(y, &r.mul(a1, x)), a3)) })
    }

    /// The x of the third point on a line of this slope through points at x1 and x2.
    pub fn third_x(&self, slope: &R::El, x1: &R::El, x2: &R::El) -> R::El {
        let (r, [a1, a2, ..]) = (&self.ring, self.coefficients());
        r.sub(&r.mul(&r.add(slope, a1), slope), &r.add(&r.add(x1, x2), a2))
    }

    pub fn add(&self, p: &Point<R>, q: &Point<R>) -> Result<Point<R>> {
        let (Some(Affine { x: x1, y: y1 }), Some(Affine { x: x2, y: y2 })) = (p, q) else {
            return Ok(p.clone().or_else(|| q.clone()));
        };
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
        Ok(self.neg(&Some(Affine { x, y })))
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
