//! Lanes on AVX-512 IFMA and on AVX2.
//!
//! SAFETY, for every block in this file: the two types are named only by `dispatch!`, after it has
//! found their instructions, and each load and store first cuts its slice to eight words.

use super::lanes::{LANES, Lanes};
use std::arch::x86_64::*;

/// One 512-bit register.
#[derive(Clone, Copy)]
pub struct Ifma(__m512i);

impl Lanes for Ifma {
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
    fn below(self, bound: Self) -> Self {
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

/// Two 256-bit registers. A limb is multiplied as two halves of 26 bits.
#[derive(Clone, Copy)]
pub struct Avx2(__m256i, __m256i);

macro_rules! on_halves {
    ($f:expr, $($x:expr),+) => {
        unsafe { Avx2($f($($x.0),+), $f($($x.1),+)) }
    };
}

impl Avx2 {
    /// The product as `(low, middle, high)`, of weights 1, 2^26 and 2^52.
    #[inline(always)]
    fn partial_products(a: Self, b: Self) -> (Self, Self, Self) {
        let half = Self::splat((1 << 26) - 1);
        let (a0, a1) = (a.and(half), a.upper_half().and(half));
        let (b0, b1) = (b.and(half), b.upper_half().and(half));
        (a0.mul(b0), a0.mul(b1).add(a1.mul(b0)), a1.mul(b1))
    }
    #[inline(always)]
    fn upper_half(self) -> Self {
        on_halves!(_mm256_srli_epi64::<26>, self)
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        on_halves!(_mm256_mul_epu32, self, other)
    }
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn splat(word: u64) -> Self {
        let half = unsafe { _mm256_set1_epi64x(word as i64) };
        Self(half, half)
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let at = words[..LANES].as_ptr().cast::<__m256i>();
        unsafe { Self(_mm256_loadu_si256(at), _mm256_loadu_si256(at.add(1))) }
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let at = words[..LANES].as_mut_ptr().cast::<__m256i>();
        unsafe {
            _mm256_storeu_si256(at, self.0);
            _mm256_storeu_si256(at.add(1), self.1);
        }
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        on_halves!(_mm256_add_epi64, self, other)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        on_halves!(_mm256_sub_epi64, self, other)
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        on_halves!(_mm256_and_si256, self, other)
    }
    #[inline(always)]
    fn carry(self) -> Self {
        on_halves!(_mm256_srli_epi64::<52>, self)
    }
    #[inline(always)]
    fn below(self, bound: Self) -> Self {
        let smaller = on_halves!(_mm256_cmpgt_epi64, bound, self);
        self.sub(on_halves!(_mm256_andnot_si256, smaller, bound))
    }
    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        let (low, middle, _) = Self::partial_products(a, b);
        self.add(low.add(on_halves!(_mm256_slli_epi64::<26>, middle)).limb())
    }
    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let (low, middle, high) = Self::partial_products(a, b);
        self.add(high).add(middle.add(low.upper_half()).upper_half())
    }
}

/// The carry-less product of two words.
#[inline]
#[target_feature(enable = "pclmulqdq")]
pub fn carryless(a: u64, b: u64) -> u128 {
    let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
    let low = _mm_cvtsi128_si64(product) as u64;
    let high = _mm_cvtsi128_si64(_mm_srli_si128::<8>(product)) as u64;
    u128::from(high) << 64 | u128::from(low)
}
