//! Shanks and Mestre: each point of the curve or of its twist narrows the arithmetic progression that
//! holds the trace. Above 49 elements that ends with one value (Cremona and Sutherland).

use super::matching::{Print, Table, progression};
use super::{Method, hasse_bound};
use crate::algebra::{Field, FiniteField};
use crate::curve::{Curve, Point, Probe};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;
use rug::ops::RemRounding;

/// The sizes of field that the method takes.
pub const LEAST_FIELD: u32 = 50;
pub const MAX_BITS: u32 = 80;

/// From this many bits on, the parity of the count is worth a power modulo a cubic.
const PARITY_BITS: u32 = 50;

/// The traces least + k·gap, for k ≥ 0 and up to Hasse's bound.
pub struct Progression {
    pub least: Integer,
    pub gap: Integer,
}

impl Progression {
    /// The traces in a class modulo `gap`.
    pub fn new(field: &FiniteField, residue: &Integer, gap: Integer) -> Self {
        let bound = hasse_bound(field);
        Self { least: (bound.clone() + residue).rem_euc(&gap) - bound, gap }
    }
}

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
        giants.into_iter().zip(0..).flat_map(|(print, i)| offsets(print).map(move |j| i * stride + j)).collect()
    };
    found.retain(|k| (0..=last).contains(k));
    found.sort_unstable();
    found.dedup();
    found.truncate(2);
    Ok(found)
}

fn narrow<F: Field>(curve: &Curve<F>, Progression { mut least, mut gap }: Progression) -> Result<Integer> {
    let (next, bound, mut rng) = (curve.ring.q() + 1u32, hasse_bound(&curve.ring), Rng::new(0));
    loop {
        let Probe { curve, point, sign } = curve.probe(&mut rng)?;
        let step = curve.multiple(&Integer::from(&gap * sign), &point)?;
        let target = curve.multiple(&(&next - Integer::from(&least * sign)), &point)?;
        let last = (Integer::from(&bound - &least) / &gap).to_i64_wrapping();
        match logarithms(&curve, &step, &target, last)?[..] {
            [only] => return Ok(gap * only + least),
            [first, second] => (least, gap) = (gap.clone() * first + least, gap * (second - first)),
            _ => return Err(Error::Internal("no trace fits a point")),
        }
    }
}

/// The trace, which is known to lie in a progression of at most 2^43 terms.
pub fn search(curve: &Curve<FiniteField>, known: Progression) -> Result<Integer> {
    watch::stage("baby steps and giant steps", || match &curve.ring {
        FiniteField::Word(field) => narrow(&Curve::new(field, curve.a.each_ref().map(|c| *c.as_ref())), known),
        FiniteField::OverWord(field) if field.degree() == 2 => {
            narrow(&curve.concrete(&field.stored_as::<[u64; 2]>()), known)
        }
        FiniteField::OverWord(field) if field.degree() == 3 => {
            narrow(&curve.concrete(&field.stored_as::<[u64; 3]>()), known)
        }
        _ => narrow(curve, known),
    })
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let q = curve.ring.q();
    if q < LEAST_FIELD || q.significant_bits() > MAX_BITS && q != Integer::from(1) << MAX_BITS {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let is_even =
        if q.significant_bits() < PARITY_BITS { curve.is_plainly_even()? } else { Some(curve.has_two_torsion()?) };
    let residue = q + u32::from(is_even == Some(true));
    search(curve, Progression::new(&curve.ring, &residue, (1 + u32::from(is_even.is_some())).into()))
}
