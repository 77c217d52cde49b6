//! The time that each general method takes, in microseconds. The formulas are fitted to `cargo bench -- borders`, and only
//! their ratios matter.

use super::{Method, bsgs};
use crate::algebra::{Field, FiniteField};
use crate::curve::MAX_P;

/// The time of a method in a field, unless it does not work there.
fn time(method: Method, field: &FiniteField) -> Option<f64> {
    let (p, d) = (field.p().to_f64(), field.degree() as f64);
    let bits = d * p.log2().min(f64::from(field.p().significant_bits()));
    match method {
        Method::Bsgs if bits < f64::from(bsgs::MAX_BITS) => {
            let sum = match field.words_in_element() {
                Some(1) => 0.05,
                Some(..=3) => 0.06 * d,
                Some(_) => 0.25 * d,
                None => 1.1,
            };
            Some(sum * (1.4 * (bits / 4.0).exp2() + 4.0 * bits))
        }
        // Most of this is for the tables of the field, which a second curve need not make again.
        Method::Lift if p <= MAX_P as f64 => Some(300.0 + p * (2.0 + 0.27 * d)),
        // It works with the primes up to about two thirds of the bits.
        Method::Sea if p > bits.max(3.0) => {
            Some(if d == 1.0 { 500.0 } else { 1400.0 + 150.0 * d } * (1.0 + (bits / 64.0).powf(4.3)))
        }
        _ => None,
    }
}

/// The fastest method for an ordinary curve without a special j.
pub fn fastest(field: &FiniteField) -> Method {
    let timed =
        [Method::Bsgs, Method::Lift, Method::Sea].into_iter().filter_map(|method| Some((time(method, field)?, method)));
    timed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Method::Sea, |fastest| fastest.1)
}
