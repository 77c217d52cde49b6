//! The lanes of `ifma.rs` on plain models of their twelve intrinsics, after the pseudocode of Intel's manual.
//!
//! The models are not inlined, so that this copy of the kernels compiles quickly.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.
#![allow(unused_unsafe, reason = "most models are safe, unlike the intrinsics")]

use super::lanes::Lanes;
use super::limb::{LANES, LIMB, MASK};
use std::array::from_fn;

ifma_lanes!([u32; LANES]);

#[allow(non_camel_case_types, reason = "it stands for the type of that name")]
type __m512i = [u64; LANES];

#[inline(never)]
fn _mm512_set1_epi64(word: i64) -> __m512i {
    [word as u64; LANES]
}

/// The address must be that of eight words.
unsafe fn _mm512_loadu_si512(address: *const __m512i) -> __m512i {
    // SAFETY: the caller's promise.
    unsafe { address.read_unaligned() }
}

/// The address must be that of eight words.
unsafe fn _mm512_storeu_si512(address: *mut __m512i, a: __m512i) {
    // SAFETY: the caller's promise.
    unsafe { address.write_unaligned(a) }
}

#[inline(never)]
fn _mm512_add_epi64(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].wrapping_add(b[i]))
}

#[inline(never)]
fn _mm512_sub_epi64(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].wrapping_sub(b[i]))
}

#[inline(never)]
fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i] & b[i])
}

#[inline(never)]
fn _mm512_srli_epi64<const BITS: u32>(a: __m512i) -> __m512i {
    from_fn(|i| a[i] >> BITS)
}

#[inline(never)]
fn _mm512_slli_epi64<const BITS: u32>(a: __m512i) -> __m512i {
    from_fn(|i| a[i] << BITS)
}

#[inline(never)]
fn _mm512_min_epu64(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| a[i].min(b[i]))
}

/// The 104-bit product of the low 52 bits of two words.
fn product(a: u64, b: u64) -> u128 {
    u128::from(a & MASK) * u128::from(b & MASK)
}

#[inline(never)]
fn _mm512_madd52lo_epu64(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| sum[i].wrapping_add(product(a[i], b[i]) as u64 & MASK))
}

#[inline(never)]
fn _mm512_madd52hi_epu64(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    from_fn(|i| sum[i].wrapping_add((product(a[i], b[i]) >> LIMB) as u64))
}

/// Eight lanes of `low` followed by `high`. The instruction reads three bits of the shift.
#[inline(never)]
fn _mm512_alignr_epi64<const SHIFT: i32>(high: __m512i, low: __m512i) -> __m512i {
    let both = [low, high];
    from_fn(|i| both.as_flattened()[i + (SHIFT & 7) as usize])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Words on both sides of a limb's end and of a word's.
    const A: [u64; LANES] = [0, 1, MASK, MASK + 1, MASK + 4, 1 << 63, u64::MAX, 3 << 50];
    const B: [u64; LANES] = [5, MASK, MASK, 7, 2, 1, u64::MAX, 8];

    /// With m = 2^52 − 1, m² = (m − 1)·2^52 + 1.
    fn check<V: Lanes>() {
        let words = |lanes: V| {
            let mut words = [0; LANES];
            lanes.store(&mut words);
            words
        };
        let a = V::load(&A);
        let b = V::load(&B);
        let one = V::splat(1);
        assert_eq!(words(a.add(one)), [1, 2, MASK + 1, MASK + 2, MASK + 5, (1 << 63) + 1, 0, (3 << 50) + 1]);
        assert_eq!(words(b.sub(V::splat(2))), [3, MASK - 2, MASK - 2, 5, 0, u64::MAX, u64::MAX - 2, 6]);
        assert_eq!(words(a.limb()), [0, 1, MASK, 0, 3, 0, MASK, 3 << 50]);
        assert_eq!(words(a.carry()), [0, 0, 0, 1, 1, 2048, 4095, 0]);
        assert_eq!(words(b.halved().0), [1, 1, 1, 1, 0, 1, 1, 0].map(|bit| bit << 51));
        assert_eq!(words(b.halved().1), [2, MASK / 2, MASK / 2, 3, 1, 0, u64::MAX / 2, 4]);
        assert_eq!(words(b.limb().below(V::splat(7))), [5, MASK - 7, MASK - 7, 0, 2, 1, MASK - 7, 1]);
        assert_eq!(words(one.add_low(a, b)), [1, MASK + 1, 2, 1, 7, 1, 2, 1]);
        assert_eq!(words(one.add_high(a, b)), [1, 1, MASK, 1, 1, 1, MASK, 7]);
        assert_eq!(words(a.window::<3>(b)), [A[3], A[4], A[5], A[6], A[7], B[0], B[1], B[2]]);
    }

    #[test]
    fn the_models_give_the_same_words_as_the_instructions() {
        check::<Ifma>();
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
            check::<crate::kernel::simd::ifma::Ifma>();
        }
    }
}
