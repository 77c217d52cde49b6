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

/// A class of traces.
pub struct Class {
    pub residue: Integer,
    pub modulus: Integer,
}

impl Class {
    /// What the parity of the count says, if it is known, in a field of `next` − 1 elements.
    fn of_parity(next: &Integer, is_even: Option<bool>) -> Self {
        Self {
            residue: u8::from(Some(next.is_odd()) == is_even).into(),
            modulus: (1 + u8::from(is_even.is_some())).into(),
        }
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

fn narrow<F: Field>(curve: &Curve<F>, known: Option<Class>) -> Result<Integer> {
    let (next, bound, mut rng) = (curve.ring.q() + 1u32, hasse_bound(&curve.ring), Rng::new(0));
    let Class { residue, modulus: mut gap } =
        known.map_or_else(|| curve.is_plainly_even().map(|even| Class::of_parity(&next, even)), Ok)?;
    // The trace is least + k·gap for some k ≥ 0.
    let mut least = (residue + &bound).rem_euc(&gap) - &bound;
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

/// The trace, in a class that has at most 2^43 members within Hasse's bound.
pub fn search(curve: &Curve<FiniteField>, known: Option<Class>) -> Result<Integer> {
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

/// Whether the method takes a field of q elements.
pub fn takes(q: &Integer) -> bool {
    *q >= LEAST_FIELD && *q <= 1u128 << MAX_BITS
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let q = curve.ring.q();
    if !takes(&q) {
        return Method::Bsgs.refuse("a field of 50 to 2^80 elements");
    }
    let is_even = (q.significant_bits() >= PARITY_BITS).then(|| curve.has_two_torsion()).transpose()?;
    search(curve, is_even.map(|is_even| Class::of_parity(&(q + 1u32), Some(is_even))))
}
