//! Shanks and Mestre: each point of the curve or of its twist narrows the arithmetic progression that
//! holds the trace. Above 49 elements that ends with one value (Cremona and Sutherland).

use super::batch::Batch;
use super::{Method, hasse_bound};
use crate::algebra::{Ring, Zq};
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The sizes of field that the method takes.
pub const LEAST_FIELD: u32 = 50;
pub const MAX_BITS: u32 = 80;

/// The most points that are added at once.
const BATCH: u64 = 1024;

/// The fingerprint of the point at infinity.
const INFINITY: u64 = u64::MAX;

fn fingerprint(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |mixed, word| (mixed ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 1)
}

/// The fingerprint of the x of start + i·step, with i, for i from 1 to at least `count`. Sorted.
fn walk(curve: &Curve<Zq>, start: &Point<Zq>, step: &Point<Zq>, count: u64) -> Result<Vec<(u64, u64)>> {
    let batch = Batch { field: curve.ring.clone(), len: (2 * count.isqrt()).next_power_of_two().min(BATCH) as usize };
    let mut table = vec![step.clone()];
    while table.len() < batch.len {
        table.push(curve.add(&table[table.len() - 1], step)?);
    }
    let wide = Curve::new(&batch, curve.a.each_ref().map(|c| batch.spread(c)));
    let affine: Option<Vec<_>> = table.iter().map(Option::as_ref).collect();
    let columns = affine.map(|points| [0, 1].map(|k| batch.collect(|i| &points[i][k])));
    let (mut base, mut prints) = (start.clone(), Vec::with_capacity(count as usize + batch.len));
    while (prints.len() as u64) < count {
        watch::progress(prints.len(), count as usize)?;
        let chords = base.as_ref().zip(columns.as_ref()).and_then(|([x, y], [xs, ys])| {
            let (x, y) = (batch.spread(x), batch.spread(y));
            Some(wide.third_x(&batch.div(&batch.sub(ys, &y), &batch.sub(xs, &x)).ok()?, xs, &x))
        });
        for (i, point) in table.iter().enumerate() {
            let print = match &chords {
                Some(xs) => fingerprint(xs.iter().map(|c| c.low_words()[i])),
                None => curve.add(&base, point)?.map_or(INFINITY, |[x, _]| fingerprint(x.low_words().iter().copied())),
            };
            prints.push((print, prints.len() as u64 + 1));
        }
        base = curve.add(&base, &table[batch.len - 1])?;
    }
    prints.sort_unstable();
    Ok(prints)
}

/// The least two k ≤ last with k·step = target.
fn logarithms(curve: &Curve<Zq>, step: &Point<Zq>, target: &Point<Zq>, last: u64) -> Result<Vec<u64>> {
    let reach = (last / 2).isqrt() + 1;
    let stride = 2 * reach + 1;
    // Giant i is (i − 1)·stride·step − target.
    let giant = curve.multiple(&stride.into(), step)?;
    let start = curve.neg(&curve.add(target, &giant)?);
    let walks = [(&None, step, reach), (&start, &giant, last / stride + 2)];
    let run = |&(start, step, count): &(&Point<Zq>, &Point<Zq>, u64)| walk(curve, start, step, count);
    let walks: Vec<_> = if reach > 8 * BATCH { watch::map(&walks, run) } else { walks.iter().map(run).collect() };
    let walks = walks.into_iter().collect::<Result<Vec<_>>>()?;
    let (mut babies, mut guesses) = (&walks[0][..], Vec::new());
    if let Some(&(_, order)) = babies.iter().find(|baby| baby.0 == INFINITY) {
        let negated = curve.neg(target);
        let near = [(INFINITY, 0)].iter().chain(babies).filter(|baby| baby.1 < order);
        let print = negated.map_or(INFINITY, |[x, _]| fingerprint(x.low_words().iter().copied()));
        guesses.extend(near.filter(|baby| baby.0 == print).flat_map(|baby| [baby.1, baby.1 + order]));
    } else {
        for &(print, i) in &walks[1] {
            let centre = (i - 1) * stride;
            babies = &babies[babies.iter().take_while(|baby| baby.0 < print).count()..];
            let offsets = babies.iter().take_while(|baby| baby.0 == print).map(|baby| baby.1);
            let offsets = offsets.chain((print == INFINITY).then_some(0));
            guesses.extend(offsets.flat_map(|j| [centre + j, centre.wrapping_sub(j)]));
        }
    }
    guesses.sort_unstable();
    guesses.dedup();
    let mut found = Vec::new();
    for k in guesses.into_iter().filter(|&k| k <= last) {
        if found.len() < 2 && curve.multiple(&k.into(), step)? == *target {
            found.push(k);
        }
    }
    Ok(found)
}

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    let (q, bound) = (curve.ring.q(), hasse_bound(&curve.ring));
    if q < LEAST_FIELD || q > Integer::from(1) << MAX_BITS {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let (twist, mut rng) = (curve.twist()?, Rng::new(0));
    // The trace is least + k·gap for some k ≥ 0.
    let (mut least, mut gap) = (-bound.clone(), Integer::from(1));
    watch::stage("baby steps and giant steps", || {
        for (curve, sign) in [(curve, 1), (&twist, -1)].into_iter().cycle() {
            let point = curve.random_point(&mut rng)?;
            let step = curve.multiple(&(gap.clone() * sign), &point)?;
            let target = curve.multiple(&(q.clone() + 1u32 - least.clone() * sign), &point)?;
            let last = ((bound.clone() - &least) / &gap).to_u64_wrapping();
            match logarithms(curve, &step, &target, last)?[..] {
                [only] => return Ok(gap * only + least),
                [first, second] => (least, gap) = (gap.clone() * first + least, gap * (second - first)),
                _ => break,
            }
        }
        Err(Error::Internal("no trace fits a point"))
    })
}
