//! Many sums of points over a finite field, for few inversions.

use crate::algebra::Field;
use crate::curve::Affine;
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::runtime::watch;
use gmp_mpfr_sys::gmp::LIMB_BITS;
use rug::Integer;
use smallvec::{SmallVec, smallvec};

/// The most affine sums that share an inversion.
const BATCH: usize = 256;

/// (X, Y, Z) for the point (X/Z², Y/Z³), or none for zero.
type Jacobian<F> = Option<[<F as crate::algebra::Ring>::El; 3]>;

/// The digits of |n| from the lowest up. Each is zero or odd and below 2^(width − 1) in size.
fn signed_digits(n: &Integer, width: u32) -> SmallVec<[i8; 64]> {
    let (bits, limbs, mut carry) = (n.significant_bits(), n.as_limbs(), 0);
    let bit = |at: u32| {
        limbs.get((at / LIMB_BITS as u32) as usize).map_or(0, |limb| (limb >> (at % LIMB_BITS as u32)) as i8 & 1)
    };
    let mut digits = SmallVec::with_capacity((bits + width) as usize);
    while (digits.len() as u32) < bits || carry > 0 {
        let at = digits.len() as u32;
        if bit(at) == carry {
            digits.push(0);
            continue;
        }
        let window = (0..width).fold(carry, |sum, k| sum + (bit(at + k) << k));
        carry = window >> (width - 1);
        digits.push(window - (carry << width));
        digits.resize((at + width) as usize, 0);
    }
    digits
}

impl<F: Field> Curve<F> {
    /// sum + a_i·term, where the term is computed only if a_i is not zero. The coefficients are counted from 0.
    #[inline]
    fn plus_term(&self, sum: F::El, i: usize, term: impl FnOnce() -> F::El) -> F::El {
        let k = &self.ring;
        if k.is_zero(self.coefficients()[i]) { sum } else { k.add(&sum, &k.mul(self.coefficients()[i], &term())) }
    }

    /// The sum of a point and the one that the line of slope rise/(run·Z) meets next, which for a tangent is itself.
    fn along(&self, [x, y, z]: &[F::El; 3], rise: &F::El, run: &F::El, is_tangent: bool) -> Jacobian<F> {
        let k = &self.ring;
        let (z, run_2) = (k.mul(z, run), k.square(run));
        let (run_3, first) = (k.mul(&run_2, run), k.mul(x, &run_2));
        let both = if is_tangent { k.add(&first, &first) } else { k.add(&k.add(&first, &first), &run_3) };
        let x = k.sub(
            &k.mul(&self.plus_term(rise.clone(), 0, || z.clone()), rise),
            &self.plus_term(both, 1, || k.square(&z)),
        );
        let below = self.plus_term(self.plus_term(k.mul(y, &run_3), 0, || k.mul(&x, &z)), 2, || k.cube(&z));
        let y = k.sub(&k.mul(rise, &k.sub(&first, &x)), &below);
        (!k.is_zero(run)).then_some([x, y, z])
    }

    fn doubled(&self, point: &Jacobian<F>) -> Jacobian<F> {
        let (k, coordinates @ [x, y, z]) = (&self.ring, point.as_ref()?);
        let (x_2, z_2) = (k.square(x), k.square(z));
        let run = self.plus_term(self.plus_term(k.add(y, y), 0, || k.mul(x, z)), 2, || k.mul(&z_2, z));
        let rise = self.plus_term(k.add(&k.add(&x_2, &x_2), &x_2), 1, || k.mul(&k.add(x, x), &z_2));
        let rise = self.plus_term(self.plus_term(rise, 3, || k.square(&z_2)), 0, || k.neg(&k.mul(y, z)));
        self.along(coordinates, &rise, &run, true)
    }

    fn plus_affine(&self, point: Jacobian<F>, other: &Point<F>) -> Jacobian<F> {
        let (k, Some(Affine { x: other_x, y: other_y })) = (&self.ring, other) else { return point };
        let Some(coordinates @ [x, y, z]) = &point else { return Some([other_x.clone(), other_y.clone(), k.one()]) };
        let z_2 = k.square(z);
        let (run, rise) = (k.sub(&k.mul(other_x, &z_2), x), k.sub(&k.mul(other_y, &k.mul(&z_2, z)), y));
        if k.is_zero(&run) && k.is_zero(&rise) {
            self.doubled(&point)
        } else {
            self.along(coordinates, &rise, &run, false)
        }
    }

    /// n·P.
    pub fn multiple(&self, n: &Integer, point: &Point<F>) -> Result<Point<F>> {
        if let Some(small @ -1..=1) = n.to_i8() {
            return Ok(if small < 0 { self.neg(point) } else { point.clone().filter(|_| small > 0) });
        }
        let k = &self.ring;
        let is_worth_changing =
            n.significant_bits() > 64 && *k.p() > 3 && !self.coefficients()[..3].iter().all(|c| k.is_zero(c));
        let Some(Affine { x, y }) = point.as_ref().filter(|_| is_worth_changing) else {
            return self.by_windows(n, point);
        };
        // The short model needs a third fewer products.
        let (short, offset) = (self.short_model(), k.times(3, &self.b_invariants().b2));
        let moved = Affine { x: k.add(&k.times(36, x), &offset), y: k.times(108, &k.sub(y, &self.other_y(x, y))) };
        let Some(Affine { x, y }) = short.by_windows(n, &Some(moved))? else { return Ok(None) };
        let scale = k.inv(&k.int(216))?;
        let x = k.mul(&k.times(6, &k.sub(&x, &offset)), &scale);
        let y = k.mul(&k.add(&y, &k.times(108, &self.other_y(&x, &k.zero()))), &scale);
        Ok(Some(Affine { x, y }))
    }

    /// n·P, by signed windows in Jacobian coordinates.
    fn by_windows(&self, n: &Integer, point: &Point<F>) -> Result<Point<F>> {
        let (k, point) = (&self.ring, if *n < 0 { self.neg(point) } else { point.clone() });
        let width = match n.significant_bits() {
            ..100 => 2,
            100..300 => 4,
            _ => 5,
        };
        let mut odd: SmallVec<[_; 1]> = smallvec![point.clone()];
        if width > 2 {
            odd.clear();
            self.walk(&point, &self.add(&point, &point)?, 1 << (width - 2), |multiple| odd.push(multiple.clone()))?;
        }
        let mut sum = None;
        for (at, &digit) in signed_digits(n, width).iter().enumerate().rev() {
            if at % 32 == 31 || k.degree() > 64 {
                watch::checkpoint()?;
            }
            sum = self.doubled(&sum);
            let term = &odd[usize::from(digit.unsigned_abs() / 2)];
            match digit {
                0 => {}
                1.. => sum = self.plus_affine(sum, term),
                _ => sum = self.plus_affine(sum, &self.neg(term)),
            }
        }
        let Some([x, y, z]) = sum else { return Ok(None) };
        let inverse = k.inv(&z)?;
        let square = k.square(&inverse);
        Ok(Some(Affine { x: k.mul(&x, &square), y: k.mul(&y, &k.mul(&square, &inverse)) }))
    }

    /// Adds `step` to each of the points, for one inversion.
    pub fn shift_all(&self, points: &mut [Point<F>], step: &Point<F>) -> Result<()> {
        if step.is_none() { Ok(()) } else { self.add_all(points, |_| step) }
    }

    /// Adds to each point the step of its number, for one inversion.
    pub fn add_all<'a>(&self, points: &mut [Point<F>], step: impl Fn(usize) -> &'a Point<F>) -> Result<()> {
        let k = &self.ring;
        // The run of each chord or tangent, or 1 where the sum needs no slope.
        let run = |point: &Point<F>, step: &Point<F>| match (point, step) {
            (Some(Affine { x, y: _ }), Some(Affine { x: step_x, y: _ })) if x != step_x => k.sub(x, step_x),
            (Some(Affine { x, y }), Some(Affine { x: _, y: step_y })) if y == step_y && *y != self.other_y(x, y) => {
                k.sub(y, &self.other_y(x, y))
            }
            _ => k.one(),
        };
        // Montgomery's trick: before each point, the product of the runs so far.
        let (mut product, mut before) = (k.one(), Vec::with_capacity(points.len()));
        for (i, point) in points.iter().enumerate() {
            let next = k.mul(&product, &run(point, step(i)));
            before.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = k.inv(&product)?;
        for (i, (point, before)) in points.iter_mut().zip(before).enumerate().rev() {
            let over_run = k.mul(&inverse, &before);
            inverse = k.mul(&inverse, &run(point, step(i)));
            *point = match (&*point, step(i)) {
                (None, other) | (other, None) => other.clone(),
                (Some(Affine { x, y }), Some(Affine { x: step_x, y: step_y })) if x != step_x => {
                    self.third_point(&k.mul(&k.sub(y, step_y), &over_run), [x, y], step_x)
                }
                (Some(Affine { x, y }), Some(Affine { x: _, y: step_y })) if *step_y == self.other_y(x, y) => None,
                (Some(Affine { x, y }), _) => self.third_point(&k.mul(&self.tangent_rise(x, y), &over_run), [x, y], x),
            };
        }
        Ok(())
    }

    /// 3x² + 2·a2·x + a4 − a1·y.
    pub fn tangent_rise(&self, x: &F::El, y: &F::El) -> F::El {
        let k = &self.ring;
        let rise = self.plus_term(k.add(&k.times(3, &k.square(x)), &self.a4), 1, || k.add(x, x));
        self.plus_term(rise, 0, || k.neg(y))
    }

    /// The sum of (x, y) and the point at `other_x` on the line of this slope.
    #[inline]
    pub fn third_point(&self, slope: &F::El, [x, y]: [&F::El; 2], other_x: &F::El) -> Point<F> {
        let (k, sum_x) = (&self.ring, self.third_x(slope, x, other_x));
        let sum_y = self.other_y(&sum_x, &k.add(y, &k.mul(slope, &k.sub(&sum_x, x))));
        Some(Affine { x: sum_x, y: sum_y })
    }

    /// The y of the negative of (x, y).
    #[inline]
    pub fn other_y(&self, x: &F::El, y: &F::El) -> F::El {
        self.ring.neg(&self.plus_term(self.ring.add(y, &self.a3), 0, || x.clone()))
    }

    /// Shows `visit` the points start + i·step for i below `count`, in order.
    pub fn walk(
        &self,
        start: &Point<F>,
        step: &Point<F>,
        count: usize,
        mut visit: impl FnMut(&Point<F>),
    ) -> Result<()> {
        // The stride is the step times the number of points.
        let (mut points, mut stride) = (Vec::with_capacity(count.min(BATCH) + 1), step.clone());
        points.push(start.clone());
        while points.len() < count.min(BATCH) {
            let known = points.len();
            points.extend_from_within(..known.min(count - known));
            points.push(stride.clone());
            self.shift_all(&mut points[known..], &stride)?;
            stride = points.pop().flatten();
        }
        for done in (0..count).step_by(BATCH) {
            points.truncate(count - done);
            if done > 0 {
                watch::checkpoint()?;
                self.shift_all(&mut points, &stride)?;
            }
            points.iter().for_each(&mut visit);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::tests::field;
    use crate::runtime::Rng;

    #[test]
    fn windows_and_walks_agree_with_the_affine_law() {
        let mut rng = Rng::new(4);
        for (bits, degree) in [(1, 3), (2, 2), (3, 1), (1, 70), (20, 3), (64, 1), (130, 1)] {
            let k = field(bits, degree);
            let curves = std::iter::repeat_with(|| Curve::new(&k, std::array::from_fn(|_| k.random(&mut rng))));
            let curves: Vec<_> = curves.filter(|curve| curve.j_invariant().is_ok()).take(3).collect();
            for curve in curves {
                let point = curve.random_point(&mut rng).unwrap();
                for n in
                    [0, 5, 90, 200, 320].map(|bits| rng.below(&(Integer::from(2) << bits)) - (Integer::from(1) << bits))
                {
                    assert!(
                        curve.multiple(&n, &point).unwrap() == curve.multiple_with(&n, &point, |_, _| Ok(())).unwrap()
                    );
                }
                let (mut expected, mut seen) = (None, 0);
                let check = |found: &Point<crate::algebra::FiniteField>| {
                    assert!(*found == expected);
                    (expected, seen) = (curve.add(&expected, &point).unwrap(), seen + 1);
                };
                curve.walk(&None, &point, 600, check).unwrap();
                assert_eq!(seen, 600);
            }
        }
    }
}
