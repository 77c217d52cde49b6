//! A prime ℓ with no rational subgroup. Frobenius permutes the subgroups in cycles of one length r, which is the order of
//! the quotient of its eigenvalues and so leaves φ(r) traces (Atkin).

use super::plan::Costs;
use crate::algebra::quotient::{Composer, PackedQuotient};
use crate::algebra::{Field, Polys, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use std::collections::BTreeMap;

/// The traces modulo ℓ for which x² − t·x + q has no root, by the order r. That is the first zero of Lucas's sequence.
fn classes(l: usize, q: usize) -> BTreeMap<usize, Vec<usize>> {
    let (mut is_square, mut classes) = (vec![false; l], BTreeMap::<_, Vec<_>>::new());
    (0..l).for_each(|x| is_square[x * x % l] = true);
    for t in (0..=l / 2).filter(|t| !is_square[(t * t + 4 * (l - q)) % l]) {
        let lucas = std::iter::successors(Some((0, 1)), |&(before, u)| Some((u, (t * u + (l - q) * before) % l)));
        let order = 1 + lucas.take_while(|pair| pair.1 != 0).count();
        classes.entry(order).or_default().extend([t].into_iter().chain((t > 0).then(|| l - t)));
    }
    classes
}

/// The least r up to about `bound` with x^(q^r) = x, by baby steps and giant steps on the `image` x^q.
fn order(ring: &PackedQuotient, image: &Packed, bound: usize) -> Result<Option<usize>> {
    let (reach, mut babies, mut giant) =
        (if bound < 8 { bound } else { bound.isqrt() + 1 }, vec![ring.x()], image.clone());
    let step = Composer::new(ring, image, ring.degree(), reach - 1)?;
    while babies.len() < reach && giant != babies[0] {
        let next = step.evaluate(&giant)?;
        babies.push(std::mem::replace(&mut giant, next));
    }
    let (mut top, mut leap) = (babies.len(), None);
    loop {
        if let Some(baby) = babies.iter().rposition(|baby| *baby == giant) {
            return Ok(Some(top - baby));
        } else if top >= bound {
            return Ok(None);
        }
        let table = leap.take().map_or_else(|| Composer::new(ring, &giant, ring.degree(), bound / reach), Ok)?;
        (giant, top) = (leap.insert(table).evaluate(&giant)?, top + reach);
    }
}

/// The largest order that is worth looking for: where the expected gain is furthest above the cost.
fn best_bound(l: usize, classes: &BTreeMap<usize, Vec<usize>>, costs: &Costs) -> Option<usize> {
    let (all, mut gain) = (classes.values().map(Vec::len).sum::<usize>() as f64, 0.0);
    let profits = classes.iter().map(|(&order, traces)| {
        gain += traces.len() as f64 / all * costs.worth(l, traces.len());
        (gain - costs.order(l, order), order)
    });
    // The last order is what the others leave.
    profits
        .take(classes.len() - 1)
        .filter(|profit| profit.0 > 0.0)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|profit| profit.1)
}

/// The traces modulo ℓ that are possible, where `u` has a root for each subgroup, none in the field, and x^q is `image`.
pub fn traces(ring: &PackedQuotient, u: &[Scalar], image: &Packed, costs: &Costs) -> Result<Vec<usize>> {
    let (l, polys) = (u.len() - 2, Polys(ring.field().clone()));
    let mut classes = classes(l, ring.field().q().mod_u(l as u32) as usize);
    if let Some(bound) = best_bound(l, &classes, costs) {
        match order(ring, image, bound)? {
            None => classes.retain(|&order, _| order > bound),
            // Subgroups that share a root could make the cycles look shorter.
            Some(found) if polys.gcd(u, &polys.derivative(u))?.len() == 1 => classes.retain(|&order, _| order == found),
            Some(found) => classes.retain(|order, _| order.is_multiple_of(found)),
        }
    }
    Ok(classes.into_values().flatten().collect())
}
