//! The pairings of Weil and Tate, by Miller's algorithm.
//!
//! Where a line of the algorithm vanishes at the second point, its first coefficient in a local parameter stands for its
//! value. The orders of all the lines cancel, or add up to n where the points are equal, so the parameter does not matter.

use crate::algebra::{Field, FiniteField, Polys, Quotient, Ring, Scalar};
use crate::curve::{Affine, Fibre};
use crate::curve::{Curve, Point};
use crate::error::{CurveError, Error, Result, excerpt};
use crate::runtime::watch;
use rug::Integer;

/// A line meets the curve at most three times, so its series needs four terms.
const TERMS: usize = 4;

/// A multiple m·P, and the value at another point of the function with the divisor m·(P) − (m·P) − (m − 1)·(0).
struct Walk<'a> {
    sum: Point<FiniteField>,
    at: &'a Affine<Scalar>,
    above: Scalar,
    below: Scalar,
}

impl Curve<FiniteField> {
    /// x and y near a point, as series in x less its own, or in y less its own at a point of order 2.
    fn expansion(&self, Affine { x, y }: &Affine<Scalar>) -> Result<Affine<Vec<Scalar>>> {
        let (k, polys) = (&self.ring, Polys(self.ring.clone()));
        let series = Quotient::new(k.clone(), polys.monomial(TERMS))?;
        let curve = self.map(&series, |c| Ok(polys.constant(c.clone())))?;
        let slopes = [k.neg(&self.tangent_rise(x, y)), k.sub(y, &self.other_y(x, y))];
        let (unknown, mut both) = (usize::from(!k.is_zero(&slopes[1])), [x, y].map(|c| polys.constant(c.clone())));
        both[1 - unknown] = series.add(&both[1 - unknown], &series.generator());
        for _ in 1..TERMS {
            let Fibre { h, f } = curve.fibre(&both[0]);
            let error = series.sub(&series.mul(&series.add(&both[1], &h), &both[1]), &f);
            both[unknown] = series.sub(&both[unknown], &polys.scalar_mul(&error, &k.inv(&slopes[unknown])?));
        }
        let [x, y] = both;
        Ok(Affine { x, y })
    }

    /// The value at `at` of the line through a point, which is vertical if it has no slope.
    fn line_value(&self, through: &Affine<Scalar>, slope: Option<&Scalar>, at: &Affine<Scalar>) -> Result<Scalar> {
        fn value<R: Ring>(
            r: &R,
            Affine { x: x0, y: y0 }: &Affine<R::El>,
            slope: Option<&R::El>,
            Affine { x, y }: &Affine<R::El>,
        ) -> R::El {
            slope.map_or_else(|| r.sub(x, x0), |slope| r.sub(&r.sub(y, y0), &r.mul(slope, &r.sub(x, x0))))
        }
        let (k, plain) = (&self.ring, value(&self.ring, through, slope, at));
        if !k.is_zero(&plain) {
            return Ok(plain);
        }
        let polys = Polys(k.clone());
        let constant = |c: &Scalar| polys.constant(c.clone());
        let series = value(&polys, &through.map(constant), slope.map(constant).as_ref(), &self.expansion(at)?);
        series.into_iter().find(|c| !k.is_zero(c)).ok_or(Error::Internal("a line lies in a curve"))
    }

    /// The rise and the run of the line through two points, unless it is vertical.
    fn rise_and_run(
        &self,
        Affine { x, y }: &Affine<Scalar>,
        Affine { x: other_x, y: other_y }: &Affine<Scalar>,
    ) -> Option<[Scalar; 2]> {
        let k = &self.ring;
        if x != other_x {
            return Some([k.sub(y, other_y), k.sub(x, other_x)]);
        }
        let opposite = self.other_y(x, y);
        (*other_y != opposite).then(|| [self.tangent_rise(x, y), k.sub(y, &opposite)])
    }

    /// Adds a point to each walk, and multiplies its fraction by the line through the two over the vertical at their sum.
    fn miller_step<const N: usize>(&self, walks: &mut [Walk; N], others: [Point<FiniteField>; N]) -> Result<()> {
        let k = &self.ring;
        let lines: [_; N] = std::array::from_fn(|i| self.rise_and_run(walks[i].sum.as_ref()?, others[i].as_ref()?));
        // The slopes share one inversion.
        let runs = || lines.iter().enumerate().filter_map(|(i, line)| Some((i, &line.as_ref()?[1])));
        let inverse =
            k.inv(&runs().map(|run| run.1.clone()).reduce(|a, b| k.mul(&a, &b)).unwrap_or_else(|| k.one()))?;
        let slope = |i: usize, rise: &Scalar| {
            runs().filter(|run| run.0 != i).fold(k.mul(rise, &inverse), |slope, run| k.mul(&slope, run.1))
        };
        for (i, (walk, other)) in walks.iter_mut().zip(others).enumerate() {
            let Some(other) = other else { continue };
            let Some(point) = walk.sum.take() else {
                walk.sum = Some(other);
                continue;
            };
            let slope = lines[i].as_ref().map(|line| slope(i, &line[0]));
            walk.above = k.mul(&walk.above, &self.line_value(&point, slope.as_ref(), walk.at)?);
            walk.sum = slope.and_then(|slope| self.third_point(&slope, point.to_array(), &other.x));
            if let Some(sum) = &walk.sum {
                walk.below = k.mul(&walk.below, &self.line_value(sum, None, walk.at)?);
            }
        }
        Ok(())
    }

    /// For each pair (P, Q), the value at Q of the monic function with the divisor n·(P) − n·(0).
    fn miller<const N: usize>(&self, pairs: [[&Affine<Scalar>; 2]; N], n: &Integer) -> Result<Vec<Scalar>> {
        let (k, points) = (&self.ring, pairs.map(|pair| Some(pair[0].clone())));
        let mut walks = pairs.map(|[point, at]| Walk { sum: Some(point.clone()), at, above: k.one(), below: k.one() });
        // The bits of 3n less those of n are the sparsest signed digits of 2n.
        let triple = Integer::from(n * 3u32);
        for bit in (1..triple.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            for walk in &mut walks {
                (walk.above, walk.below) = (k.square(&walk.above), k.square(&walk.below));
            }
            let sums = walks.each_ref().map(|walk| walk.sum.clone());
            self.miller_step(&mut walks, sums)?;
            match (triple.get_bit(bit), n.get_bit(bit)) {
                (true, false) => self.miller_step(&mut walks, points.clone())?,
                (false, true) => {
                    self.miller_step(&mut walks, points.each_ref().map(|point| self.neg(point)))?;
                    // The function of −1 is one over the vertical at P.
                    for (walk, [point, at]) in walks.iter_mut().zip(pairs) {
                        walk.below = k.mul(&walk.below, &self.line_value(point, None, at)?);
                    }
                }
                _ => {}
            }
        }
        let value = |walk: &Walk| if walk.sum.is_some() { Err(not_killed(n)) } else { k.div(&walk.above, &walk.below) };
        walks.iter().map(value).collect()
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
        let values = self.miller([[first, second], [second, first]], n)?;
        let ratio = k.div(&values[0], &values[1])?;
        Ok(if n.is_odd() { k.neg(&ratio) } else { ratio })
    }

    /// Tate's pairing to the power (q − 1)/n, for a first point that a positive n kills.
    pub fn tate_pairing(&self, p: &Point<FiniteField>, q: &Point<FiniteField>, n: &Integer) -> Result<Scalar> {
        let (k, units) = (&self.ring, self.ring.q() - 1u32);
        match (p, q) {
            _ if n.is_divisible(k.p()) => Err(CurveError::PairingAtCharacteristic.into()),
            _ if !units.is_divisible(n) => Err(CurveError::NoRootsOfUnity.into()),
            (Some(first), Some(second)) => k.pow(&self.miller([[first, second]], n)?[0], &(units / n)),
            _ => self.require_killed(p, n).map(|()| k.one()),
        }
    }
}

fn not_killed(n: &Integer) -> Error {
    CurveError::NotKilled(excerpt(&n.to_string())).into()
}
