//! The time that each general method takes in a field of p^d elements, in microseconds.
//!
//! The formulas are fitted to `cargo bench -- borders`, and only their ratios matter. Each function returns `None`
//! where its method does not work, and its argument `bits` is log2(p^d).

use super::{Method, bsgs};
use crate::algebra::{Field, FiniteField};
use crate::curve::MAX_P;

/// The fastest method for an ordinary curve with j ≠ 0, 1728.
pub fn fastest(field: &FiniteField) -> Method {
    let p = field.p().to_f64();
    let d = field.degree() as f64;
    // A p of over a thousand bits is infinite as a double.
    let bits = d * p.log2().min(f64::from(field.p().significant_bits()));
    let times = [
        (Method::Bsgs, bsgs_time(field, d, bits)),
        (Method::Lift, lift_time(p, d)),
        (Method::Sea, sea_time(p, d, bits)),
    ];
    let mut best = Method::Sea;
    let mut least = f64::INFINITY;
    for (method, time) in times {
        if let Some(time) = time
            && time < least
        {
            best = method;
            least = time;
        }
    }
    best
}

/// The time of `bsgs.rs`: a multiple of q^(1/4) sums of points for the steps, and a few sums for each bit of q for the
/// multiples of the point.
fn bsgs_time(field: &FiniteField, d: f64, bits: f64) -> Option<f64> {
    // The time of one sum, by the number of 64-bit words in an element. `None` means that the coefficients do not have
    // one word each.
    let one_sum = match field.words_in_element() {
        Some(1) => 0.05,
        Some(..=3) => 0.06 * d,
        Some(_) => 0.25 * d,
        None => 1.1,
    };
    (bits < f64::from(bsgs::MAX_BITS)).then(|| one_sum * (1.4 * (bits / 4.0).exp2() + 4.0 * bits))
}

/// The time of `lift.rs`, which is linear in p. Most of it goes to the tables of the field, which a second curve need
/// not make again.
fn lift_time(p: f64, d: f64) -> Option<f64> {
    (p <= MAX_P as f64).then_some(300.0 + p * (2.0 + 0.27 * d))
}

/// The time of `sea/`, which grows about as the fourth power of `bits`. SEA works with the primes ℓ up to about two
/// thirds of `bits`, and p must be larger than those primes.
fn sea_time(p: f64, d: f64, bits: f64) -> Option<f64> {
    let scale = if d == 1.0 { 500.0 } else { 1400.0 + 150.0 * d };
    (p > bits.max(3.0)).then(|| scale * (1.0 + (bits / 64.0).powf(4.3)))
}
