//! The radix of the vector loops. A *word* has 64 bits, and a *limb* is a digit in base 2^52 that is stored in one.
//!
//! The 12 spare bits let a word hold the sum of 2^12 limbs before any carry is moved.

use rug::Integer;

/// The words in a vector register.
pub const LANES: usize = 8;

/// The bits in a limb: the width of the IFMA multiplier, and of a double's fraction.
pub const LIMB: u32 = 52;

/// The mask that selects the low 52 bits of a word.
pub const MASK: u64 = (1 << LIMB) - 1;

/// The limbs of `|value|`, lowest first, and then zeros without end.
pub fn limbs_of(value: &Integer) -> impl Iterator<Item = u64> {
    let mut digits = value.as_limbs().iter();
    let mut pending = 0u128;
    let mut pending_bits = 0;
    std::iter::repeat_with(move || {
        // Fewer than 52 bits are pending when GMP's next digit, of at most 64 bits, is added. So they fit 128 bits.
        while pending_bits < LIMB {
            pending |= u128::from(digits.next().copied().unwrap_or(0)) << pending_bits;
            pending_bits += gmp_mpfr_sys::gmp::LIMB_BITS as u32;
        }
        let limb = pending as u64 & MASK;
        pending >>= LIMB;
        pending_bits -= LIMB;
        limb
    })
}

/// The number of limbs that `value` takes, at least one.
pub fn width_of(value: &Integer) -> usize {
    value.significant_bits().div_ceil(LIMB).max(1) as usize
}
