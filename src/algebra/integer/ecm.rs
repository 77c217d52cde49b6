//! The elliptic curve method (Lenstra 1987), on Montgomery's curves B·y² = x³ + A·x² + x modulo n (Montgomery 1987).
//!
//! Points are held as (X : Z) with x = X/Z. Let P be a starting point. If a multiple of P is the origin modulo a prime
//! factor p of n, then p divides the Z of that multiple, and the failure to invert Z modulo n reveals p.
//!
//! - Stage 1 multiplies P by all prime powers up to a bound B1, which gives Q.
//! - Stage 2 looks for one more prime, up to B2. With a stride D, each prime is k·D ± j for some j < D/2, and it kills
//!   Q modulo p only if x(k·D·Q) ≡ x(j·Q). So the stage multiplies all the differences x(k·D·Q) − x(j·Q), at a cost
//!   of one product each.
//!
//! The curves are Suyama's, whose orders are multiples of 12 (Zimmermann and Dodson 2006). The ring is a
//! [`FiniteField`] on the composite n, whose arithmetic is right until an inversion fails.

use super::primes;
use crate::algebra::{Field, FiniteField, Ring, Scalar};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// B2/B1. It gives both stages a similar number of products.
const STAGE_RATIO: u64 = 80;

/// From this B1 on the stride D is 2·3·5·7·11, and below it D is 2·3·5·7. Every prime of stage 2 must exceed D/2, so
/// that its k is at least 1.
const LONG_STRIDE_BOUND: u64 = 1200;
const _: () = assert!(LONG_STRIDE_BOUND > 2310 / 2);

/// A point up to its sign, with x = X/Z.
#[derive(Clone)]
struct XzPoint {
    x: Scalar,
    z: Scalar,
}

/// Why the work on a curve ends early.
enum EcmExit {
    /// An inversion failed. This divisor of n may be n itself.
    Divisor(Integer),
    Failed(crate::error::Error),
}

impl From<crate::error::Error> for EcmExit {
    fn from(error: crate::error::Error) -> Self {
        Self::Failed(error)
    }
}

/// X/Z for each point. If some Z is not a unit, the result is its gcd with n, which is `ring.p()`.
fn affine_xs(ring: &FiniteField, points: &[XzPoint]) -> std::result::Result<Vec<Scalar>, EcmExit> {
    let zs: Vec<_> = points.iter().map(|point| point.z.clone()).collect();
    let Ok(inverses) = ring.inverses(&zs) else {
        let mut gcds = zs.iter().map(|z| ring.constant(z).gcd(ring.p()));
        return Err(EcmExit::Divisor(gcds.find(|gcd| *gcd > 1).unwrap_or_default()));
    };
    Ok(points.iter().zip(&inverses).map(|(point, inverse)| ring.mul(&point.x, inverse)).collect())
}

fn affine_x(ring: &FiniteField, point: XzPoint) -> std::result::Result<Scalar, EcmExit> {
    Ok(affine_xs(ring, &[point])?.swap_remove(0))
}

/// A curve B·y² = x³ + A·x² + x over Z/n. The arithmetic on x does not depend on B.
struct MontgomeryCurve<'a> {
    ring: &'a FiniteField,
    /// (A + 2)/4.
    a24: Scalar,
}

impl<'a> MontgomeryCurve<'a> {
    /// Suyama's curve for the parameter σ, and the x of a point on it.
    fn suyama(ring: &'a FiniteField, sigma: i64) -> std::result::Result<(Self, Scalar), EcmExit> {
        let u = ring.int(sigma * sigma - 5);
        let v = ring.int(4 * sigma);
        let x = XzPoint { x: ring.cube(&u), z: ring.cube(&v) };
        let a24 = XzPoint { x: formula!(ring: (v - u)^3*(3*u + v)), z: formula!(ring: 16*u^3*v) };
        // The two fractions share an inversion.
        let mut values = affine_xs(ring, &[x, a24])?;
        let a24 = values.remove(1);
        Ok((Self { ring, a24 }, values.remove(0)))
    }

    /// 2·P, for 3 products and 2 squares.
    fn double(&self, p: &XzPoint) -> XzPoint {
        let ring = self.ring;
        let plus = formula!(ring: (p.x + p.z)^2);
        let minus = formula!(ring: (p.x - p.z)^2);
        let four_xz = formula!(ring: plus - minus);
        XzPoint { x: formula!(ring: plus*minus), z: formula!(ring: four_xz*(minus + self.a24*four_xz)) }
    }

    /// The X and Z of P + Q, except that X must still be multiplied by the Z of P − Q, and Z by the X of P − Q.
    fn unscaled_sum(&self, p: &XzPoint, q: &XzPoint) -> XzPoint {
        let ring = self.ring;
        let s = formula!(ring: (p.x - p.z)*(q.x + q.z));
        let t = formula!(ring: (p.x + p.z)*(q.x - q.z));
        XzPoint { x: formula!(ring: (s + t)^2), z: formula!(ring: (s - t)^2) }
    }

    /// P + Q, given P − Q.
    fn add(&self, p: &XzPoint, q: &XzPoint, difference: &XzPoint) -> XzPoint {
        let sum = self.unscaled_sum(p, q);
        XzPoint { x: self.ring.mul(&sum.x, &difference.z), z: self.ring.mul(&sum.z, &difference.x) }
    }

    fn point(&self, x: &Scalar) -> XzPoint {
        XzPoint { x: x.clone(), z: self.ring.one() }
    }

    /// m·P and (m + 1)·P for m ≥ 1 and P at x, by Montgomery's ladder. The two always differ by P, whose Z is 1.
    fn ladder(&self, m: &Integer, x: &Scalar) -> Result<(XzPoint, XzPoint)> {
        let mut low = self.point(x);
        let mut high = self.double(&low);
        for bit in (0..m.significant_bits() - 1).rev() {
            if bit % 64 == 0 {
                watch::checkpoint()?;
            }
            let mut sum = self.unscaled_sum(&low, &high);
            sum.z = self.ring.mul(&sum.z, x);
            if m.get_bit(bit) {
                low = sum;
                high = self.double(&high);
            } else {
                low = self.double(&low);
                high = sum;
            }
        }
        Ok((low, high))
    }

    /// The first `count` points, and at least two, of the progression that begins with `first` and
    /// `second` = `first` + `step`.
    fn progression(&self, first: XzPoint, second: XzPoint, step: &XzPoint, count: usize) -> Vec<XzPoint> {
        let mut points = vec![first, second];
        for i in 2..count {
            points.push(self.add(&points[i - 1], step, &points[i - 2]));
        }
        points
    }
}

/// What all curves with one bound B1 share.
pub struct EcmStages {
    /// The product of the largest powers up to B1 of all primes.
    multiplier: Integer,
    /// D.
    stride: u64,
    /// For each k from 1 on, the numbers (j − 1)/2 for which k·D + j or k·D − j is a prime of stage 2.
    pairings: Vec<Vec<u16>>,
}

impl EcmStages {
    /// The tables for a bound B1 above 105, which is half the shorter stride.
    pub fn new(b1: u64) -> Self {
        let stride = if b1 < LONG_STRIDE_BOUND { 210 } else { 2310 };
        let mut pairings: Vec<Vec<u16>> = Vec::new();
        for l in primes::from(b1).take_while(|&l| l < STAGE_RATIO * b1) {
            let k = (l + stride / 2) / stride;
            let j = l.abs_diff(k * stride);
            pairings.resize(k as usize, Vec::new());
            // j is odd and at most D/2, so j/2 is (j − 1)/2, and fits a `u16`.
            pairings[k as usize - 1].push((j / 2) as u16);
        }
        for row in &mut pairings {
            row.sort_unstable();
            row.dedup();
        }

        // A prime l enters the multiplier once for each e with l^e ≤ B1, that is, with l ≤ B1^(1/e). These roots fit a
        // `u32`, since `divisor.rs` keeps B1 to a few million.
        let mut multiplier = Integer::from(1);
        for e in 1..=b1.ilog2() {
            let root = Integer::from(b1).root(e).to_u32_wrapping();
            multiplier *= Integer::from(Integer::primorial(root));
        }
        Self { multiplier, stride, pairings }
    }

    /// Runs both stages on the curve with the parameter σ. `Ok` means that every inversion worked, so that no divisor
    /// was found.
    fn run(&self, ring: &FiniteField, sigma: i64) -> std::result::Result<(), EcmExit> {
        let (curve, start) = MontgomeryCurve::suyama(ring, sigma)?;
        let (q, _) = curve.ladder(&self.multiplier, &start)?;
        let x = affine_x(ring, q)?;

        let (twice, thrice) = curve.ladder(&2.into(), &x)?;
        let (giant, _) = curve.ladder(&self.stride.into(), &x)?;
        let odd_multiples = curve.progression(curve.point(&x), thrice, &twice, self.stride as usize / 4 + 1);
        let baby_xs = affine_xs(ring, &odd_multiples)?;
        let stride_multiples = curve.progression(giant.clone(), curve.double(&giant), &giant, self.pairings.len());
        let giant_xs = affine_xs(ring, &stride_multiples)?;

        let mut product = ring.one();
        for (giant_x, row) in giant_xs.iter().zip(&self.pairings) {
            watch::checkpoint()?;
            for &index in row {
                product = formula!(ring: product*(giant_x - baby_xs[usize::from(index)]));
            }
        }
        // Trying to invert the product reveals any factor that it shares with n.
        affine_x(ring, XzPoint { x: ring.one(), z: product })?;
        Ok(())
    }

    /// A proper divisor of the ring's modulus, if the curve with the parameter σ ≥ 6 finds one.
    pub fn try_curve(&self, ring: &FiniteField, sigma: i64) -> Result<Option<Integer>> {
        match self.run(ring, sigma) {
            Err(EcmExit::Divisor(divisor)) if divisor > 1 && divisor < *ring.p() => Ok(Some(divisor)),
            Err(EcmExit::Failed(error)) => Err(error),
            _ => Ok(None),
        }
    }
}
