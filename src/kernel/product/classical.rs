//! Products without a transform: schoolbook on words, and Kronecker substitution into GMP.

use super::short::Pairs;
use super::{schoolbook, short};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use rug::Integer;
use rug::integer::Order;
use std::ops::Range;

/// Whether a product of `len` coefficients is too short to repay a transform.
pub fn is_faster(modulus: &Modulus, len: usize) -> bool {
    len <= if modulus.width() == 1 { 12 } else { 3 }
}

/// Whether `short.rs` takes a product of `len` coefficients that has no transform.
pub fn is_short(modulus: &Modulus, len: usize) -> bool {
    modulus.is_short() && !is_faster(modulus, len)
}

/// About the cycles of a product of `len` coefficients whose shorter factor has `terms`, if a vector loop takes it.
pub fn cost(modulus: &Modulus, len: usize, terms: usize) -> Option<usize> {
    short::cost(modulus, len, terms).or_else(|| schoolbook::cost(modulus, len, terms))
}

/// The coefficients in `range` of the product of two polynomials that are not empty.
pub fn part(modulus: &Modulus, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
    if is_short(modulus, a.len() + b.len() - 1) {
        return short::sum(modulus, [(&Pairs::new(a), &Pairs::new(b))].into_iter(), usize::MAX, range);
    }
    let vectorised = (a.len() + b.len() > 6).then(|| schoolbook::product(modulus, a, b, range.clone()));
    vectorised.flatten().unwrap_or_else(|| product(modulus, a, b).slice(range))
}

/// The product of two polynomials that are not empty.
pub fn product(modulus: &Modulus, a: &Packed, b: &Packed) -> Packed {
    let len = a.len() + b.len() - 1;
    let terms = |k: usize| (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    match modulus.word() {
        Some(n) if len <= 64 => {
            let (x, y) = (a.low_words(), b.low_words());
            let sum = |k| terms(k).map(|i| u128::from(x[i]) * u128::from(y[k - i])).sum::<u128>();
            modulus.pack_words(len, (0..len).map(|k| (sum(k) % u128::from(n)) as u64))
        }
        _ if len <= 3 => modulus.pack(len, (0..len).map(|k| terms(k).map(|i| a.get(i) * b.get(k - i)).sum())),
        _ => {
            let bits = 2 * modulus.value().significant_bits() as usize + len.ilog2() as usize + 1;
            let entries = kronecker(a.integers(), b.integers(), bits.div_ceil(64));
            modulus.pack(len, entries)
        }
    }
}

/// Multiplies by evaluating at 2^(64·slot). Zeros follow the last coefficient.
fn kronecker<I: ExactSizeIterator<Item = Integer>>(a: I, b: I, slot: usize) -> impl Iterator<Item = Integer> {
    let evaluate = |entries: I| {
        let mut digits = vec![0u64; entries.len() * slot];
        for (place, entry) in digits.chunks_mut(slot).zip(entries) {
            entry.write_digits(place, Order::Lsf);
        }
        Integer::from_digits(&digits, Order::Lsf)
    };
    let digits = (evaluate(a) * evaluate(b)).to_digits::<u64>(Order::Lsf);
    (0..).map(move |k| {
        let end = digits.len().min((k + 1) * slot);
        Integer::from_digits(&digits[end.min(k * slot)..end], Order::Lsf)
    })
}
