//! Match and sort: the traces that fit the primes, among which a point leaves few.
//!
//! Let W be the product of the moduli. By the Chinese remainder theorem t/W = Σ c_i/ℓ_i + z for an integer z, where each
//! c_i is one of a few values. So (q + 1)·P = t·P splits into a sum over some of the primes on one side, and over the
//! others on the other. Each side keeps its fraction within 1/2, so that z need hardly pass Hasse's interval.

use super::plan::{Plan, Residue};
use crate::algebra::{Field, FiniteField};
use crate::count::hasse_bound;
use crate::count::matching::Print;
use crate::curve::{Curve, Point, Probe};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::{Integer, Rational};

/// The points that share an inversion.
const BATCH: usize = 256;

/// With more matches than this, the order of the point is too small to help.
const MOST_MATCHES: usize = 500;

/// The values that one term c/modulus can have.
struct Choices {
    modulus: usize,
    numerators: Vec<i64>,
}

/// The terms of one side.
#[derive(Default)]
struct Side {
    /// The part of t that is the same in all sums. It is below W/2 in size.
    fixed: Integer,
    choices: Vec<Choices>,
    /// Its part of z is one of `count` integers from `first` on, in steps of `step`.
    first: i64,
    step: i64,
    count: usize,
    /// No sum further than this from zero, over W, can be part of a trace.
    reach: f64,
}

/// A sum of one term from each of the first choices: their number in mixed radix, and its value over W.
#[derive(Clone, Copy)]
struct Label {
    number: usize,
    fraction: f64,
}

/// All sums of a side, and the prints of their points with each value of z, sorted.
struct Listing {
    labels: Vec<Label>,
    prints: Vec<(Print, u32)>,
}

impl Side {
    fn sums(&self) -> usize {
        self.choices.iter().map(|choices| choices.numerators.len()).product()
    }

    /// The points start + (the side's value without z)·P, with their labels.
    fn points<F: Field>(&self, curve: &Curve<F>, start: Point<F>, point: &Point<F>, w: &Integer) -> Result<Sums<F>> {
        let first = Label { number: 0, fraction: Rational::from((&self.fixed, w)).to_f64() };
        let (mut labels, mut points) = (vec![first], vec![curve.add(&start, &curve.multiple(&self.fixed, point)?)?]);
        for Choices { modulus, numerators } in &self.choices {
            let mut multiples = Vec::new();
            curve.walk(&None, &curve.multiple(&(w.clone() / modulus), point)?, modulus + 1, |next| {
                multiples.push(next.clone())
            })?;
            let (known, size) = (std::mem::take(&mut points), labels.len());
            let known_labels = std::mem::take(&mut labels);
            // Each numerator comes with both signs of c/ℓ mod 1, of which one keeps a sum's fraction small.
            for (k, numerator) in numerators.iter().enumerate().flat_map(|(k, &c)| [(k, c), (k, c - *modulus as i64)]) {
                let (term, filled) = (numerator as f64 / *modulus as f64, points.len());
                let wraps = |label: &Label| label.fraction + numerators[k] as f64 / *modulus as f64 > 0.5;
                for (label, point) in known_labels.iter().zip(&known).filter(|pair| wraps(pair.0) == (numerator < 0)) {
                    labels.push(Label { number: label.number + k * size, fraction: label.fraction + term });
                    points.push(point.clone());
                }
                let step = &multiples[numerator.unsigned_abs() as usize];
                shift(curve, &mut points[filled..], &if numerator < 0 { curve.neg(step) } else { step.clone() })?;
            }
        }
        Ok((labels, points))
    }

    fn listing<F: Field>(&self, curve: &Curve<F>, start: Point<F>, point: &Point<F>, w: &Integer) -> Result<Listing> {
        let (whole, (labels, points)) = (curve.multiple(w, point)?, self.points(curve, start, point, w)?);
        let (first, step) = (curve.multiple(&self.first.into(), &whole)?, curve.multiple(&self.step.into(), &whole)?);
        let mut prints = Vec::with_capacity(points.len() * self.count);
        if points.len() >= self.count.min(BATCH / 4) {
            let mut offsets = Vec::new();
            curve.walk(&first, &step, self.count, |offset| offsets.push(offset.clone()))?;
            for (round, offset) in offsets.iter().enumerate() {
                let z = (self.first + self.step * round as i64) as f64;
                let near: Vec<_> =
                    (0..labels.len()).filter(|&k| (labels[k].fraction + z).abs() <= self.reach).collect();
                for batch in near.chunks(BATCH) {
                    let mut sums: Vec<_> = batch.iter().map(|&k| points[k].clone()).collect();
                    shift(curve, &mut sums, offset)?;
                    prints.extend(
                        sums.iter()
                            .zip(batch)
                            .map(|(sum, k)| (Print::new(curve, sum), (round * labels.len() + k) as u32)),
                    );
                }
            }
        } else {
            for (k, start) in points.iter().enumerate() {
                let mut numbers = (k as u32..).step_by(labels.len());
                curve.walk(&curve.add(start, &first)?, &step, self.count, |point| {
                    prints.extend(numbers.next().map(|number| (Print::new(curve, point), number)))
                })?;
            }
        }
        prints.sort_unstable_by_key(|entry| entry.0.x);
        Ok(Listing { labels, prints })
    }

    /// The part of t that an entry of the listing stands for.
    fn value(&self, listing: &Listing, entry: u32, w: &Integer) -> Integer {
        let (round, label) =
            (entry as usize / listing.labels.len(), listing.labels[entry as usize % listing.labels.len()]);
        let (mut value, mut number) = (self.fixed.clone(), label.number);
        for Choices { modulus, numerators } in &self.choices {
            value += w.clone() / modulus * numerators[number % numerators.len()];
            number /= numerators.len();
        }
        let wraps = (label.fraction - Rational::from((&value, w)).to_f64()).round() as i64;
        value + w.clone() * (wraps + self.first + self.step * round as i64)
    }
}

type Sums<F> = (Vec<Label>, Vec<Point<F>>);

fn shift<F: Field>(curve: &Curve<F>, points: &mut [Point<F>], step: &Point<F>) -> Result<()> {
    points.chunks_mut(BATCH).try_for_each(|batch| watch::checkpoint().and_then(|()| curve.shift_all(batch, step)))
}

/// The c in [0, ℓ) of each trace modulo ℓ.
fn choices(Residue { l, traces }: &Residue, w: &Integer) -> Choices {
    let cofactor = w.clone() / l;
    let inverse = cofactor.invert(&(*l).into()).expect("W is a product of distinct primes").to_usize_wrapping();
    Choices { modulus: *l, numerators: traces.iter().map(|t| (t * inverse % l) as i64).collect() }
}

/// The baby side and the giant side, of about equal size. The babies stand for their negatives too.
fn sides(plan: &Plan, w: &Integer, bound: &Integer) -> [Side; 2] {
    let [mut babies, mut giants] = [Side::default(), Side::default()];
    let (known, mut open): (Vec<_>, Vec<_>) =
        plan.residues.iter().map(|residue| choices(residue, w)).partition(|c| c.numerators.len() == 1);
    let sum: Integer = known.iter().map(|c| w.clone() / c.modulus * c.numerators[0]).sum();
    giants.fixed = sum.div_rem_round(w.clone()).1;
    // The two fractions move t/W by less than 1.
    let width = Rational::from((bound, w)).to_f64();
    let reach = (width + 1.001) as i64;
    let target = (2.0 * open.iter().map(|c| c.numerators.len() as f64).product::<f64>() * (2.0 * width + 1.0)).sqrt();
    open.sort_by_key(|c| std::cmp::Reverse(c.numerators.len()));
    for choices in open {
        if (babies.sums() * choices.numerators.len()) as f64 <= 1.3 * target { &mut babies } else { &mut giants }
            .choices
            .push(choices);
    }
    let half = (((target / babies.sums() as f64) / 2.0) as i64).min(reach);
    if let Some(Choices { modulus, numerators }) = babies.choices.first_mut().filter(|_| half == 0) {
        numerators.retain(|&c| 2 * c < *modulus as i64);
    }
    (babies.step, babies.count) = (1, half as usize + 1);
    (giants.first, giants.step) = (half - reach, 2 * half + 1);
    giants.count = ((2 * reach + 1) as usize).div_ceil(giants.step as usize);
    (babies.reach, giants.reach) = (f64::INFINITY, width + half as f64 + 0.501);
    [babies, giants]
}

/// The traces that fit the plan and one point, unless they are too many.
fn matches<F: Field>(
    Probe { curve, point, sign }: &Probe<F>,
    sides: &[Side; 2],
    w: &Integer,
) -> Result<Option<Vec<Integer>>> {
    // A baby is its value times P, and a giant is (its value − sign·(q + 1))·P. Their sum is zero.
    let starts = [None, curve.multiple(&((curve.ring.q() + 1u32) * -sign), point)?];
    let listings = watch::map(&[0, 1], |&k| sides[k].listing(curve, starts[k].clone(), point, w));
    let listings = listings.into_iter().collect::<Result<Vec<_>>>()?;
    let (mut babies, mut found) = (&listings[0].prints[..], Vec::new());
    for (print, giant) in &listings[1].prints {
        babies = &babies[babies.iter().take_while(|baby| baby.0.x < print.x).count()..];
        for (other, baby) in babies.iter().take_while(|baby| baby.0.x == print.x) {
            let trace =
                |sign: i64| sides[1].value(&listings[1], *giant, w) - sides[0].value(&listings[0], *baby, w) * sign;
            found.extend(print.signs(*other).map(trace));
            if found.len() > MOST_MATCHES {
                return Ok(None);
            }
        }
    }
    Ok(Some(found))
}

/// A few traces, among which is the curve's. The curve or its twist has a point of large order (Mestre).
pub fn candidates(curve: &Curve<FiniteField>, plan: &Plan) -> Result<Vec<Integer>> {
    // Threads that keep many elements on the heap wait for each other in the allocator.
    if let Some(field) = curve.ring.as_word() {
        search(&curve.concrete(field), plan)
    } else if let Some(field) = curve.ring.as_limbs() {
        search(&curve.concrete(field), plan)
    } else if let Some(field) = curve.ring.inline_over_word::<12>() {
        search(&curve.concrete(&field), plan)
    } else if let Some(field) = curve.ring.inline_over_limbs::<3>() {
        search(&curve.concrete(&field), plan)
    } else {
        search(curve, plan)
    }
}

fn search<F: Field>(curve: &Curve<F>, plan: &Plan) -> Result<Vec<Integer>> {
    let (w, bound): (Integer, _) =
        (plan.residues.iter().map(|residue| Integer::from(residue.l)).product(), hasse_bound(&curve.ring));
    let (sides, mut rng) = (sides(plan, &w, &bound), Rng::new(0));
    loop {
        if let Some(mut found) = matches(&curve.probe(&mut rng)?, &sides, &w)? {
            found.retain(|trace| *trace.as_abs() <= bound);
            found.sort();
            found.dedup();
            return Ok(found);
        }
    }
}
