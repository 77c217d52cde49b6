//! [`Lanes`] on AVX-512 IFMA, which adds the low or the high limb of eight products in one instruction.
//!
//! The source is a macro, so that this file compiles it on the processor's intrinsics and `ifma_model.rs` on plain
//! models of them, which the tests run on any processor.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52.

#[cfg(target_arch = "x86_64")]
use super::{lanes::Lanes, limb::LANES};
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// Defines `Ifma` on the intrinsics that are in scope, with a type for its sums of 32 bits.
///
/// SAFETY, for every block: the type is named only by `dispatch!`, after it has found the instructions, and each load
/// and store first cuts its slice to its length.
#[cfg(any(test, target_arch = "x86_64"))]
macro_rules! ifma_lanes {
    ($sums:ty) => {
        /// One 512-bit register.
        #[derive(Clone, Copy)]
        pub struct Ifma(__m512i);

        impl Lanes for Ifma {
            type Quad = [f64; 4];
            type ShortSums = $sums;
            #[inline(always)]
            fn splat(word: u64) -> Self {
                Self(unsafe { _mm512_set1_epi64(word as i64) })
            }
            #[inline(always)]
            fn load(words: &[u64]) -> Self {
                Self(unsafe { _mm512_loadu_si512(words[..LANES].as_ptr().cast()) })
            }
            #[inline(always)]
            fn store(self, words: &mut [u64]) {
                unsafe { _mm512_storeu_si512(words[..LANES].as_mut_ptr().cast(), self.0) }
            }
            #[inline(always)]
            fn add(self, other: Self) -> Self {
                Self(unsafe { _mm512_add_epi64(self.0, other.0) })
            }
            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                Self(unsafe { _mm512_sub_epi64(self.0, other.0) })
            }
            #[inline(always)]
            fn and(self, other: Self) -> Self {
                Self(unsafe { _mm512_and_si512(self.0, other.0) })
            }
            #[inline(always)]
            fn carry(self) -> Self {
                Self(unsafe { _mm512_srli_epi64::<52>(self.0) })
            }
            #[inline(always)]
            fn halved(self) -> (Self, Self) {
                let lowest_bit = Self(unsafe { _mm512_slli_epi64::<51>(self.0) }).limb();
                let half = Self(unsafe { _mm512_srli_epi64::<1>(self.0) });
                (lowest_bit, half)
            }
            #[inline(always)]
            fn below(self, bound: Self) -> Self {
                // A difference that would be negative wraps round, and is then the larger.
                Self(unsafe { _mm512_min_epu64(self.0, self.sub(bound).0) })
            }
            #[inline(always)]
            fn add_low(self, a: Self, b: Self) -> Self {
                Self(unsafe { _mm512_madd52lo_epu64(self.0, a.0, b.0) })
            }
            #[inline(always)]
            fn add_high(self, a: Self, b: Self) -> Self {
                Self(unsafe { _mm512_madd52hi_epu64(self.0, a.0, b.0) })
            }
            #[inline(always)]
            fn window<const START: i32>(self, next: Self) -> Self {
                Self(unsafe { _mm512_alignr_epi64::<START>(next.0, self.0) })
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
ifma_lanes!(__m256i);
