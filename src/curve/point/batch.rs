//! Many affine sums over a finite field, for one inversion.
//!
//! Each sum needs the slope rise/run of a chord or a tangent (`affine.rs`), and so a division by the run. The inverse
//! of the product of all the runs gives the inverse of each run for three more products (Montgomery 1987), so a sum
//! costs about six products. Searches by baby steps and giant steps spend their time here.

use super::affine::{Affine, Point};
use crate::algebra::Field;
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;

/// The most sums that share an inversion. An inversion takes at most a few hundred products, so at this size it adds
/// about one product to each sum.
pub const BATCH: usize = 256;

// `visit_progression` reaches the length of a batch by doubling.
const _: () = assert!(BATCH.is_power_of_two());

impl<F: Field> Curve<F> {
    /// Adds `step` to each of the points.
    pub fn shift_all(&self, points: &mut [Point<F>], step: &Point<F>) -> Result<()> {
        if step.is_none() { Ok(()) } else { self.add_all(points, |_| step) }
    }

    /// Adds `step(i)` to point i, for each i.
    pub fn add_all<'a>(&self, points: &mut [Point<F>], step: impl Fn(usize) -> &'a Point<F>) -> Result<()> {
        let k = &self.ring;
        // Before each point, the product of the runs so far.
        let mut prefixes = Vec::with_capacity(points.len());
        let mut product = k.one();
        for (i, point) in points.iter().enumerate() {
            let next = k.mul(&product, &self.run_of_sum(point, step(i)));
            prefixes.push(std::mem::replace(&mut product, next));
        }
        // Going back, `inverse` is one over the product of the runs up to point i.
        let mut inverse = k.inv(&product)?;
        for (i, (point, prefix)) in points.iter_mut().zip(prefixes).enumerate().rev() {
            let over_run = k.mul(&inverse, &prefix);
            inverse = k.mul(&inverse, &self.run_of_sum(point, step(i)));
            *point = match (&*point, step(i)) {
                (None, other) | (other, None) => other.clone(),
                (Some(p), Some(q)) => self.sum_given_inverse(p, q, &over_run),
            };
        }
        Ok(())
    }

    /// The denominator of the slope in P + Q, or 1 where the sum needs no slope.
    #[inline]
    fn run_of_sum(&self, p: &Point<F>, q: &Point<F>) -> F::El {
        let k = &self.ring;
        match (p, q) {
            (Some(p), Some(q)) if p.x != q.x => formula!(k: p.x - q.x),
            (Some(p), Some(q)) if q.y != self.negative_y(&p.x, &p.y) => self.tangent_run(p),
            _ => k.one(),
        }
    }

    /// P + Q, given the inverse of [`Curve::run_of_sum`].
    #[inline]
    fn sum_given_inverse(&self, p: &Affine<F::El>, q: &Affine<F::El>, over_run: &F::El) -> Point<F> {
        let k = &self.ring;
        let rise = if p.x != q.x {
            formula!(k: p.y - q.y)
        } else if q.y != self.negative_y(&p.x, &p.y) {
            self.tangent_rise(p)
        } else {
            return None;
        };
        Some(self.sum_with_slope(&formula!(k: rise*over_run), p, &q.x))
    }

    /// Calls `visit` on the points start + i·step for i below `count`, in order.
    pub fn visit_progression(
        &self,
        start: &Point<F>,
        step: &Point<F>,
        count: usize,
        mut visit: impl FnMut(&Point<F>),
    ) -> Result<()> {
        // The first batch is built by doubling its length repeatedly, and `stride` is the step times that length.
        let mut points = Vec::with_capacity(count.min(BATCH) + 1);
        points.push(start.clone());
        let mut stride = step.clone();
        while points.len() < count.min(BATCH) {
            let known = points.len();
            points.extend_from_within(..known.min(count - known));
            // The stride rides at the end of the list, so that the shift doubles it with the same inversion.
            points.push(stride.clone());
            self.shift_all(&mut points[known..], &stride)?;
            stride = points.pop().expect("the stride was pushed");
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
