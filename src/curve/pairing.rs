//! The pairings of Weil and Tate, by Miller's algorithm.
//!
//! Where a line of the algorithm vanishes at the second point, its first coefficient in a local parameter stands for its
//! value. The orders of all the lines cancel, or add up to n where the points are equal, so the parameter does not matter.

use super::{Curve, Point};
use crate::algebra::{Field, FiniteField, Polys, Quotient, Ring, Scalar};
use crate::error::{CurveError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::Integer;

/// A line meets the curve at most three times, so its series needs four terms.
const TERMS: usize = 4;

impl Curve<FiniteField> {
    /// x and y near a point, as series in x less its own, or in y less its own at a point of order 2.
    fn expansion(&self, [x, y]: &[Scalar; 2]) -> Result<[Vec<Scalar>; 2]> {
        let (k, polys) = (&self.ring, Polys(self.ring.clone()));
        let series = Quotient::new(k.clone(), polys.monomial(TERMS))?;
        let curve = self.map(&series, |c| Ok(polys.constant(c.clone())))?;
        let slopes = [k.neg(&self.tangent_rise(x, y)), k.sub(y, &self.other_y(x, y))];
        let (unknown, mut both) = (usize::from(!k.is_zero(&slopes[1])), [x, y].map(|c| polys.constant(c.clone())));
        both[1 - unknown] = series.add(&both[1 - unknown], &series.generator());
        for _ in 1..TERMS {
            let [h, f] = curve.fibre(&both[0]);
            let error = series.sub(&series.mul(&series.add(&both[1], &h), &both[1]), &f);
            both[unknown] = series.sub(&both[unknown], &polys.stretch(&error, &k.inv(&slopes[unknown])?));
        }
        Ok(both)
    }

    /// The value at `at` of the line through a point, which is vertical if it has no slope.
    fn line_value(&self, through: &[Scalar; 2], slope: Option<&Scalar>, at: &[Scalar; 2]) -> Result<Scalar> {
        fn value<R: Ring>(r: &R, [x0, y0]: &[R::El; 2], slope: Option<&R::El>, [x, y]: &[R::El; 2]) -> R::El {
            slope.map_or_else(|| r.sub(x, x0), |slope| r.sub(&r.sub(y, y0), &r.mul(slope, &r.sub(x, x0))))
        }
        let (k, plain) = (&self.ring, value(&self.ring, through, slope, at));
        if !k.is_zero(&plain) {
            return Ok(plain);
        }
        let polys = Polys(k.clone());
        let constant = |c: &Scalar| polys.constant(c.clone());
        let series =
            value(&polys, &through.each_ref().map(constant), slope.map(constant).as_ref(), &self.expansion(at)?);
        series.into_iter().find(|c| !k.is_zero(c)).ok_or(Error::Internal("a line lies in a curve"))
    }

    /// Adds `other` to `sum`, and multiplies a fraction by the line through them over the vertical at the result.
    fn miller_step(
        &self,
        sum: &mut Point<FiniteField>,
        other: &[Scalar; 2],
        at: &[Scalar; 2],
        [above, below]: &mut [Scalar; 2],
    ) -> Result<()> {
        let (k, [other_x, other_y]) = (&self.ring, other);
        let Some(point @ [x, y]) = &sum.replace(other.clone()) else { return Ok(()) };
        let slope = match x == other_x {
            true if *other_y == self.other_y(x, y) => None,
            true => Some(k.div(&self.tangent_rise(x, y), &k.sub(y, &self.other_y(x, y)))?),
            false => Some(k.div(&k.sub(y, other_y), &k.sub(x, other_x))?),
        };
        *above = k.mul(above, &self.line_value(point, slope.as_ref(), at)?);
        *sum = slope.and_then(|slope| self.third_point(&slope, [x, y], other_x));
        if let Some(result) = sum {
            *below = k.mul(below, &self.line_value(result, None, at)?);
        }
        Ok(())
    }

    /// The value at `at` of the monic function with the divisor n·(P) − n·(0).
    fn miller(&self, point: &[Scalar; 2], at: &[Scalar; 2], n: &Integer) -> Result<Scalar> {
        let k = &self.ring;
        let (mut sum, mut fraction) = (Some(point.clone()), [k.one(), k.one()]);
        for bit in (0..n.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            fraction = fraction.map(|part| k.square(&part));
            if let Some(same) = sum.clone() {
                self.miller_step(&mut sum, &same, at, &mut fraction)?;
            }
            if n.get_bit(bit) {
                self.miller_step(&mut sum, point, at, &mut fraction)?;
            }
        }
        if sum.is_some() { Err(not_killed(n)) } else { k.div(&fraction[0], &fraction[1]) }
    }

    /// Fails unless n·P is zero.
    pub fn require_killed(&self, point: &Point<FiniteField>, n: &Integer) -> Result<()> {
        self.multiple(n, point)?.map_or(Ok(()), |_| Err(not_killed(n)))
    }

    /// Weil's pairing of two points that a positive n kills.
    pub fn weil_pairing(&self, p: &Point<FiniteField>, q: &Point<FiniteField>, n: &Integer) -> Result<Scalar> {
        let k = &self.ring;
        let Some((first, second)) = p.as_ref().zip(q.as_ref()).filter(|_| p != q) else {
            return [p, q].iter().try_for_each(|point| self.require_killed(point, n)).map(|()| k.one());
        };
        let ratio = k.div(&self.miller(first, second, n)?, &self.miller(second, first, n)?)?;
        Ok(if n.is_odd() { k.neg(&ratio) } else { ratio })
    }

    /// Tate's pairing to the power (q − 1)/n, for a first point that a positive n kills.
    pub fn tate_pairing(&self, p: &Point<FiniteField>, q: &Point<FiniteField>, n: &Integer) -> Result<Scalar> {
        let (k, units) = (&self.ring, self.ring.q() - 1u32);
        match (p, q) {
            _ if !units.is_divisible(n) => Err(CurveError::NoRootsOfUnity.into()),
            (Some(first), Some(second)) => k.pow(&self.miller(first, second, n)?, &(units / n)),
            _ => self.require_killed(p, n).map(|()| k.one()),
        }
    }
}

fn not_killed(n: &Integer) -> Error {
    CurveError::NotKilled(excerpt(&n.to_string())).into()
}
