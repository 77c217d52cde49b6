//! Lenstra's elliptic curve method, on Montgomery's curves in Suyama's family.

use super::primes;
use crate::algebra::{Field, FiniteField, Ring, Scalar};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The second stage reaches this many times as far as the first.
const REACH: u64 = 80;

/// (X : Z).
type Point = [Scalar; 2];

/// A divisor of n above 1, which an inversion has met.
type Found = Integer;

/// B·y² = x³ + A·x² + x modulo n.
struct Curve<'a> {
    ring: &'a FiniteField,
    /// (A + 2)/4.
    a24: Scalar,
}

/// The x of each point.
fn abscissas(ring: &FiniteField, points: &[Point]) -> std::result::Result<Vec<Scalar>, Found> {
    let below: Vec<_> = points.iter().map(|[_, z]| z.clone()).collect();
    let Ok(inverses) = ring.inverses(&below) else {
        return Err(below
            .iter()
            .map(|z| ring.constant(z).gcd(ring.p()))
            .find(|common| *common > 1)
            .unwrap_or_default());
    };
    Ok(points.iter().zip(&inverses).map(|([x, _], inverse)| ring.mul(x, inverse)).collect())
}

impl Curve<'_> {
    fn double(&self, [x, z]: &Point) -> Point {
        let r = self.ring;
        let (sum, difference) = (r.square(&r.add(x, z)), r.square(&r.sub(x, z)));
        let gap = r.sub(&sum, &difference);
        [r.mul(&sum, &difference), r.mul(&gap, &r.add(&difference, &r.mul(&self.a24, &gap)))]
    }

    /// P + Q, up to a factor in each coordinate from P − Q.
    fn cross(&self, [x, z]: &Point, [u, w]: &Point) -> Point {
        let r = self.ring;
        let (left, right) = (r.mul(&r.sub(x, z), &r.add(u, w)), r.mul(&r.add(x, z), &r.sub(u, w)));
        [r.square(&r.add(&left, &right)), r.square(&r.sub(&left, &right))]
    }

    fn add(&self, p: &Point, q: &Point, [x, z]: &Point) -> Point {
        let [above, below] = self.cross(p, q);
        [self.ring.mul(&above, z), self.ring.mul(&below, x)]
    }

    /// n·P and (n + 1)·P for the point at x, by Montgomery's ladder.
    fn ladder(&self, n: &Integer, x: &Scalar) -> Result<[Point; 2]> {
        let point = [x.clone(), self.ring.one()];
        let mut pair = [point.clone(), self.double(&point)];
        for bit in (0..n.significant_bits() - 1).rev() {
            if bit % 64 == 0 {
                watch::checkpoint()?;
            }
            let ([above, below], doubled) = (self.cross(&pair[0], &pair[1]), usize::from(n.get_bit(bit)));
            pair[doubled] = self.double(&pair[doubled]);
            pair[1 - doubled] = [above, self.ring.mul(&below, x)];
        }
        Ok(pair)
    }

    /// `count` points in steps of `step`, from the first two.
    fn progression(&self, first: [Point; 2], step: &Point, count: usize) -> Vec<Point> {
        let mut points = first.to_vec();
        (2..count).for_each(|k| points.push(self.add(&points[k - 1], step, &points[k - 2])));
        points
    }
}

/// What all curves with one bound share.
pub struct Bounds {
    /// The product of the prime powers up to the first bound.
    exponent: Integer,
    /// Each later prime is k·stride ± j, for a j prime to the stride and below half of it.
    stride: u64,
    /// For each k from 1 on, the numbers (j − 1)/2 that it meets.
    pairs: Vec<Vec<u16>>,
}

impl Bounds {
    pub fn new(first: u64) -> Self {
        let (stride, mut pairs) = (if first < 1200 { 210 } else { 2310 }, Vec::<Vec<u16>>::new());
        for p in primes::from(first).take_while(|&p| p < REACH * first) {
            let k = (p + stride / 2) / stride;
            pairs.resize(k as usize, Vec::new());
            pairs[k as usize - 1].push((p.abs_diff(k * stride) / 2) as u16);
        }
        for row in &mut pairs {
            row.sort_unstable();
            row.dedup();
        }
        let powers = (1..=first.ilog2())
            .map(|k| Integer::from(Integer::primorial(Integer::from(first).root(k).to_u32_wrapping())));
        Self { exponent: powers.product(), stride, pairs }
    }

    /// A proper divisor of the ring's modulus, if the curve with the parameter σ ≥ 6 finds one.
    pub fn try_curve(&self, ring: &FiniteField, sigma: i64) -> Result<Option<Integer>> {
        macro_rules! or_found {
            ($points:expr) => {
                match abscissas(ring, $points) {
                    Ok(all) => all,
                    Err(divisor) => return Ok((divisor > 1 && divisor < *ring.p()).then_some(divisor)),
                }
            };
        }
        let (u, v) = (&ring.int(sigma * sigma - 5), &ring.int(4 * sigma));
        let above = ring.mul(&ring.cube(&ring.sub(v, u)), &ring.add(&ring.times(3, u), v));
        let start = or_found!(&[[ring.cube(u), ring.cube(v)], [above, ring.formula(&[(16, &[u, u, u, v])])]]);
        let curve = Curve { ring, a24: start[1].clone() };
        let x = &or_found!(&curve.ladder(&self.exponent, &start[0])?[..1])[0];
        let ([twice, thrice], [giant, _]) = (curve.ladder(&2.into(), x)?, curve.ladder(&self.stride.into(), x)?);
        let babies =
            or_found!(&curve.progression([[x.clone(), ring.one()], thrice], &twice, self.stride as usize / 4 + 1));
        let giants = or_found!(&curve.progression([giant.clone(), curve.double(&giant)], &giant, self.pairs.len()));
        let mut product = ring.one();
        for (giant, row) in giants.iter().zip(&self.pairs) {
            watch::checkpoint()?;
            product =
                row.iter().fold(product, |product, &j| ring.mul(&product, &ring.sub(giant, &babies[usize::from(j)])));
        }
        or_found!(&[[ring.one(), product]]);
        Ok(None)
    }
}
