//! Products of polynomials modulo N without a transform.
//!
//! The vector loops of `short.rs` and `schoolbook.rs` take residues of at most 16 bits, and of one or two limbs. This
//! file chooses them where it can, and does the rest: tiny products term by term, and the others by Kronecker's
//! substitution, which makes them one product of GMP integers (von zur Gathen and Gerhard, chapter 8).
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs.

use super::short::PairedCoefficients;
use super::{schoolbook, short};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use rug::Integer;
use rug::integer::Order;
use std::ops::Range;

/// The longest product that is too short to repay preparing its factors, for residues of one limb. Measured by
/// `tools/thresholds.py`.
const TINY_LEN_FOR_ONE_LIMB: usize = 12;

/// The longest product that is taken term by term, for residues of several limbs. Measured by `tools/thresholds.py`.
const TINY_LEN: usize = 3;

/// The shortest product for which the vector loop of `schoolbook.rs` is tried. Measured by `tools/thresholds.py`.
const MIN_SCHOOLBOOK_LEN: usize = 6;

/// The longest product whose coefficients are summed in a `u128`, for residues of one limb. Its shorter factor has at
/// most 32 coefficients, so a sum has at most 32 products below 2^104, and is below 2^109.
const MAX_LEN_IN_U128: usize = 64;

/// Whether a product of `len` coefficients is too short to repay any preparation of its factors.
pub fn is_tiny(modulus: &Modulus, len: usize) -> bool {
    let longest = if modulus.width() == 1 { TINY_LEN_FOR_ONE_LIMB } else { TINY_LEN };
    len <= longest
}

/// Whether `short.rs` takes a product of `len` coefficients that has no transform.
pub fn is_short(modulus: &Modulus, len: usize) -> bool {
    modulus.is_short() && !is_tiny(modulus, len)
}

/// About the cycles of a product of `len` coefficients whose shorter factor has `terms`, if a vector loop takes it.
pub fn cost(modulus: &Modulus, len: usize, terms: usize) -> Option<usize> {
    short::cost(modulus, len, terms).or_else(|| schoolbook::cost(modulus, len, terms))
}

/// The coefficients in `range` of the product of two polynomials that are not empty.
pub fn mul_range(modulus: &Modulus, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
    let len = a.len() + b.len() - 1;
    if is_short(modulus, len) {
        let a = PairedCoefficients::new(a);
        let b = PairedCoefficients::new(b);
        let no_period = usize::MAX;
        return short::sum(modulus, [(&a, &b)].into_iter(), no_period, range);
    }
    if len >= MIN_SCHOOLBOOK_LEN
        && let Some(product) = schoolbook::product(modulus, a, b, range.clone())
    {
        return product;
    }
    without_vectors(modulus, a, b).slice(range)
}

/// The whole product, by words or by GMP.
fn without_vectors(modulus: &Modulus, a: &Packed, b: &Packed) -> Packed {
    let len = a.len() + b.len() - 1;
    // Coefficient k is Σ a_i·b_(k − i) over these i.
    let terms = |k: usize| (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
    match modulus.word() {
        Some(n) if len <= MAX_LEN_IN_U128 => {
            let a = a.low_words();
            let b = b.low_words();
            let sum = |k| terms(k).map(|i| u128::from(a[i]) * u128::from(b[k - i])).sum::<u128>();
            modulus.pack_words(len, (0..len).map(|k| (sum(k) % u128::from(n)) as u64))
        }
        _ if len <= TINY_LEN => {
            let sum = |k| terms(k).map(|i| a.get(i) * b.get(k - i)).sum();
            modulus.pack(len, (0..len).map(sum))
        }
        _ => kronecker(modulus, a, b),
    }
}

/// Kronecker's substitution: multiplies the values of a and b at z = 2^(64·slot), where `slot` words hold any
/// coefficient of the product over Z.
fn kronecker(modulus: &Modulus, a: &Packed, b: &Packed) -> Packed {
    let len = a.len() + b.len() - 1;
    let bits = 2 * modulus.value().significant_bits() as usize + len.ilog2() as usize + 1;
    let slot = bits.div_ceil(64);
    let evaluate = |f: &Packed| {
        let mut digits = vec![0u64; f.len() * slot];
        for (place, entry) in digits.chunks_mut(slot).zip(f.integers()) {
            entry.write_digits(place, Order::Lsf);
        }
        Integer::from_digits(&digits, Order::Lsf)
    };
    let digits = (evaluate(a) * evaluate(b)).to_digits::<u64>(Order::Lsf);
    modulus.pack(len, digits.chunks(slot).map(|coefficient| Integer::from_digits(coefficient, Order::Lsf)))
}
