//! Shanks and Mestre: each point of the curve or of its twist narrows the arithmetic progression that
//! holds the trace. Above 49 elements that ends with one value (Cremona and Sutherland).

use super::matching::{Print, Table, progression};
use super::{Method, hasse_bound};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Point, Probe};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// The sizes of field that the method takes.
pub const LEAST_FIELD: u32 = 50;
pub const MAX_BITS: u32 = 80;

/// From this many bits on, the parity of the count is worth a power modulo a cubic.
const PARITY_BITS: u32 = 44;

/// The least two k ≤ last with k·step = target.
fn logarithms<F: Field>(curve: &Curve<F>, step: &Point<F>, target: &Point<F>, last: i64) -> Result<Vec<i64>> {
    let reach = (last / 2).isqrt() + 1;
    let (babies, repeated) = Table::new(progression(curve, &None, step, reach as usize + 1)?);
    let offsets = |print| babies.find(print).map(|(j, sign)| j as i64 * sign);
    let mut found: Vec<_> = if let Some([earlier, later]) = repeated {
        // The two are opposite, and the table holds all multiples of the step.
        let order = (earlier + later) as i64;
        let least = offsets(Print::new(curve, target)).map(|k| k.rem_euclid(order));
        least.flat_map(|k| [k, k + order]).collect()
    } else {
        let stride = 2 * reach + 1;
        let giant = curve.multiple(&(-stride).into(), step)?;
        let giants = progression(curve, target, &giant, ((last + reach) / stride) as usize + 1)?;
        let mut found = Vec::new();
        giants.into_iter().zip(0..).for_each(|(print, i)| offsets(print).for_each(|j| found.push(i * stride + j)));
        found
    };
    found.retain(|k| (0..=last).contains(k));
    found.sort_unstable();
    found.dedup();
    found.truncate(2);
    Ok(found)
}

fn narrow<F: Field>(curve: &Curve<F>, is_even: Option<bool>) -> Result<Integer> {
    let (next, bound, mut rng) = (curve.ring.q() + 1u32, hasse_bound(&curve.ring), Rng::new(0));
    // The trace is least + k·gap for some k ≥ 0.
    let (mut least, mut gap) = (-bound.clone(), Integer::from(1));
    if let Some(is_even) = is_even.map_or_else(|| curve.is_plainly_even(), |known| Ok(Some(known)))? {
        least += u32::from((next.is_odd() == bound.is_odd()) != is_even);
        gap += 1;
    }
    loop {
        let Probe { curve, point, sign } = curve.probe(&mut rng)?;
        let step = curve.multiple(&gap, &if sign > 0 { point.clone() } else { curve.neg(&point) })?;
        let target = curve
            .multiple(&if sign > 0 { Integer::from(&next - &least) } else { Integer::from(&next + &least) }, &point)?;
        let last = (Integer::from(&bound - &least) / &gap).to_i64_wrapping();
        match logarithms(&curve, &step, &target, last)?[..] {
            [only] => return Ok(gap * only + least),
            [first, second] => (least, gap) = (gap.clone() * first + least, gap * (second - first)),
            _ => return Err(Error::Internal("no trace fits a point")),
        }
    }
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let q = curve.ring.q();
    if q.to_u128().is_none_or(|q| !(LEAST_FIELD.into()..=1 << MAX_BITS).contains(&q)) {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let is_even = (q.significant_bits() >= PARITY_BITS).then(|| curve.has_two_torsion()).transpose()?;
    watch::stage("baby steps and giant steps", || {
        if let Some(words) = curve.in_words() {
            narrow(&words, is_even)
        } else if let Some(field) = curve.ring.unrolled::<2>() {
            narrow(&curve.concrete(&field), is_even)
        } else if let Some(field) = curve.ring.unrolled::<3>() {
            narrow(&curve.concrete(&field), is_even)
        } else {
            narrow(curve, is_even)
        }
    })
}
