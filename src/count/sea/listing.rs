//! The points start + v·P for all the values v of one side of the search (`sides.rs`), as hashes that are sorted by x.
//!
//! P is a point of the curve, and W is the product of the primes ℓ that the search uses. A value is v = fixed + W·(Σ
//! c/ℓ + z), where the numerator c of each term c/ℓ and the integer z each run through a list. The points of the sums
//! over the terms c/ℓ are built a term at a time, and then each z is added. So each listed point costs about one sum of
//! points, in a batch that shares an inversion. No value is stored: if a point has a match, its value is rebuilt from
//! its number.

use super::sides::{CrtTerm, SearchSide};
use crate::algebra::Field;
use crate::count::matching::PointHash;
use crate::curve::{BATCH, Curve, Point};
use crate::error::Result;
use crate::runtime::watch;
use rug::{Integer, Rational};

/// Records which numerator c has been chosen for each of the terms so far.
#[derive(Clone, Copy)]
struct SumLabel {
    /// The places of the numerators, in mixed radix.
    number: usize,
    /// fixed/W + Σ c/ℓ, less the integer that keeps it within 1/2 of zero.
    fraction: f64,
}

/// The values of a side without z, and their points.
struct PartialSums<F: Field> {
    labels: Vec<SumLabel>,
    points: Vec<Point<F>>,
}

/// One point of a listing.
pub struct ListedPoint {
    pub hash: PointHash,
    /// The index of its z times the number of labels, plus the index of its label. `schedule.rs` bounds a search to
    /// about a million points, so this fits in 32 bits.
    number: u32,
}

/// All points of a side.
pub struct SideListing<'a> {
    side: &'a SearchSide,
    w: &'a Integer,
    labels: Vec<SumLabel>,
    pub points: Vec<ListedPoint>,
}

/// Adds `step` to each of any number of points.
fn shift<F: Field>(curve: &Curve<F>, points: &mut [Point<F>], step: &Point<F>) -> Result<()> {
    for batch in points.chunks_mut(BATCH) {
        watch::checkpoint()?;
        curve.shift_all(batch, step)?;
    }
    Ok(())
}

/// start + i·step for i below `count`.
fn progression<F: Field>(curve: &Curve<F>, start: &Point<F>, step: &Point<F>, count: usize) -> Result<Vec<Point<F>>> {
    let mut points = Vec::with_capacity(count);
    curve.visit_progression(start, step, count, |point| points.push(point.clone()))?;
    Ok(points)
}

impl<F: Field> PartialSums<F> {
    /// Each sum plus each value of one more term, where `unit` is (W/ℓ)·P.
    fn with_term(&self, curve: &Curve<F>, term: &CrtTerm, unit: &Point<F>) -> Result<Self> {
        let l = term.l as i64;
        // The multiples of `unit` from the point at infinity up to ℓ·unit, since |c − ℓ| can be ℓ.
        let multiples = progression(curve, &None, unit, term.l + 1)?;
        let mut labels = Vec::new();
        let mut points = Vec::new();
        for (place, &c) in term.numerators.iter().enumerate() {
            // A sum takes c/ℓ, or (c − ℓ)/ℓ if the first would carry its fraction past 1/2.
            for numerator in [c, c - l] {
                let first = points.len();
                for (label, point) in self.labels.iter().zip(&self.points) {
                    let passes_half = label.fraction + c as f64 / l as f64 > 0.5;
                    if passes_half == (numerator < 0) {
                        let number = label.number + place * self.labels.len();
                        labels.push(SumLabel { number, fraction: label.fraction + numerator as f64 / l as f64 });
                        points.push(point.clone());
                    }
                }
                let multiple = &multiples[numerator.unsigned_abs() as usize];
                let step = if numerator < 0 { curve.neg(multiple) } else { multiple.clone() };
                shift(curve, &mut points[first..], &step)?;
            }
        }
        Ok(Self { labels, points })
    }

    /// Each partial sum plus first + i·step, where i is the index of z. A batch holds the sums of one z. A value v with
    /// |v/W| above the side's `reach` is left out.
    fn list_by_z(
        &self,
        curve: &Curve<F>,
        side: &SearchSide,
        first: &Point<F>,
        step: &Point<F>,
    ) -> Result<Vec<ListedPoint>> {
        let count = self.labels.len();
        let mut listed = Vec::with_capacity(count * side.z_count);
        for (i, offset) in progression(curve, first, step, side.z_count)?.iter().enumerate() {
            let z = side.z(i) as f64;
            let in_reach: Vec<_> = (0..count).filter(|&k| (self.labels[k].fraction + z).abs() <= side.reach).collect();
            for batch in in_reach.chunks(BATCH) {
                let mut sums: Vec<_> = batch.iter().map(|&k| self.points[k].clone()).collect();
                shift(curve, &mut sums, offset)?;
                for (sum, k) in sums.iter().zip(batch) {
                    listed.push(ListedPoint { hash: PointHash::new(curve, sum), number: (i * count + k) as u32 });
                }
            }
        }
        Ok(listed)
    }

    /// Like [`PartialSums::list_by_z`], but a batch holds all z of one sum, and no value is left out.
    fn list_by_sum(
        &self,
        curve: &Curve<F>,
        side: &SearchSide,
        first: &Point<F>,
        step: &Point<F>,
    ) -> Result<Vec<ListedPoint>> {
        let count = self.labels.len();
        let mut listed = Vec::with_capacity(count * side.z_count);
        for (k, sum) in self.points.iter().enumerate() {
            let mut number = k;
            curve.visit_progression(&curve.add(sum, first)?, step, side.z_count, |point| {
                listed.push(ListedPoint { hash: PointHash::new(curve, point), number: number as u32 });
                number += count;
            })?;
        }
        Ok(listed)
    }
}

impl<'a> SideListing<'a> {
    /// The points start + v·P, where P is `point` and `w` is W.
    pub fn new<F: Field>(
        curve: &Curve<F>,
        side: &'a SearchSide,
        w: &'a Integer,
        start: &Point<F>,
        point: &Point<F>,
    ) -> Result<Self> {
        let mut sums = PartialSums {
            labels: vec![SumLabel { number: 0, fraction: Rational::from((&side.fixed, w)).to_f64() }],
            points: vec![curve.add(start, &curve.multiple(&side.fixed, point)?)?],
        };
        for term in &side.terms {
            sums = sums.with_term(curve, term, &curve.multiple(&(w.clone() / term.l), point)?)?;
        }
        let unit = curve.multiple(w, point)?;
        let first = curve.multiple(&side.z_first.into(), &unit)?;
        let step = curve.multiple(&side.z_step.into(), &unit)?;
        // The batches run along the longer direction, unless the sums fill a quarter of a batch anyway.
        let mut points = if sums.points.len() >= side.z_count.min(BATCH / 4) {
            sums.list_by_z(curve, side, &first, &step)?
        } else {
            sums.list_by_sum(curve, side, &first, &step)?
        };
        points.sort_unstable_by_key(|point| point.hash.x);
        Ok(Self { side, w, labels: sums.labels, points })
    }

    /// The v of one of the points.
    pub fn value(&self, point: &ListedPoint) -> Integer {
        let z = self.side.z(point.number as usize / self.labels.len());
        let label = self.labels[point.number as usize % self.labels.len()];
        let mut value = self.side.fixed.clone();
        let mut places = label.number;
        for CrtTerm { l, numerators } in &self.side.terms {
            value += self.w.clone() / l * numerators[places % numerators.len()];
            places /= numerators.len();
        }
        // The label's fraction tells how many of the terms were (c − ℓ)/ℓ.
        let correction = (label.fraction - Rational::from((&value, self.w)).to_f64()).round() as i64;
        value + self.w.clone() * (correction + z)
    }
}
