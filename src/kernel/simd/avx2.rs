//! [`Lanes`], [`Quad`] and [`ShortSums`] on AVX2 with fused multiply-add.
//!
//! AVX2 has no multiplier of 52 bits. Where both limbs of a product are wanted, they come from doubles (`quad.rs`).
//! Where only one limb of the product is wanted, it comes from the products of halves of 26 bits:
//! (a0 + 2^26·a1)(b0 + 2^26·b1).
//!
//! SAFETY, for every block in this file: the types are named only by `dispatch!`, after it has
//! found their instructions, and each load and store first cuts its slice to its length.
//!
//! As everywhere in the kernel, a *limb* is a digit in base 2^52.

use super::lanes::{Lanes, ShortSums, WideSum};
use super::limb::LANES;
use super::quad::{Quad, Quads, split_product};
use std::arch::x86_64::*;

/// Two 256-bit registers: lanes 0 to 3, and 4 to 7.
#[derive(Clone, Copy)]
pub struct Avx2(__m256i, __m256i);

/// Applies an intrinsic to each of the two registers.
macro_rules! on_halves {
    ($f:expr, $($x:expr),+) => {
        unsafe { Avx2($f($($x.0),+), $f($($x.1),+)) }
    };
}

/// The product of two limbs, as low + 2^26·middle + 2^52·high.
struct PartialProducts {
    low: Avx2,
    middle: Avx2,
    high: Avx2,
}

impl Avx2 {
    #[inline(always)]
    fn partial_products(a: Self, b: Self) -> PartialProducts {
        let half = Self::splat((1 << 26) - 1);
        let a0 = a.and(half);
        let a1 = a.upper_half().and(half);
        let b0 = b.and(half);
        let b1 = b.upper_half().and(half);
        PartialProducts { low: a0.mul(b0), middle: a0.mul(b1).add(a1.mul(b0)), high: a1.mul(b1) }
    }
    #[inline(always)]
    fn upper_half(self) -> Self {
        on_halves!(_mm256_srli_epi64::<26>, self)
    }
    /// The products of the low 32 bits.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        on_halves!(_mm256_mul_epu32, self, other)
    }
}

/// [`split_product`] on the bits of doubles.
#[inline(always)]
fn split<const NARROW: bool>(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
    let (low, high) = unsafe { split_product::<_, NARROW>(Ymm(_mm256_castsi256_pd(a)), Ymm(_mm256_castsi256_pd(b))) };
    unsafe { (_mm256_castpd_si256(low.0), _mm256_castpd_si256(high.0)) }
}

impl Lanes for Avx2 {
    type Quad = Ymm;
    type ShortSums = __m256i;
    const HAS_DOUBLES: bool = true;
    const SUMS: usize = 2;

    #[inline(always)]
    fn add_small(self, a: Self, b: Self) -> Self {
        self.add(a.mul(b))
    }

    #[inline(always)]
    fn factor(self) -> Self {
        unsafe {
            let both = Quads([Ymm(_mm256_castsi256_pd(self.0)), Ymm(_mm256_castsi256_pd(self.1))]).of_words().0;
            Self(_mm256_castpd_si256(both[0].0), _mm256_castpd_si256(both[1].0))
        }
    }

    #[inline(always)]
    fn add_product<const NARROW: bool>(sum: WideSum<Self>, a: Self, b: Self) -> WideSum<Self> {
        let (low_0, high_0) = split::<NARROW>(a.0, b.0);
        let (low_1, high_1) = split::<NARROW>(a.1, b.1);
        WideSum { low: sum.low.add(Self(low_0, low_1)), high: sum.high.add(Self(high_0, high_1)) }
    }

    #[inline(always)]
    fn halved(self) -> (Self, Self) {
        (on_halves!(_mm256_slli_epi64::<51>, self).limb(), on_halves!(_mm256_srli_epi64::<1>, self))
    }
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
        let PartialProducts { low, middle, .. } = Self::partial_products(a, b);
        self.add(low.add(on_halves!(_mm256_slli_epi64::<26>, middle)).limb())
    }
    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let PartialProducts { low, middle, high } = Self::partial_products(a, b);
        self.add(high).add(middle.add(low.upper_half()).upper_half())
    }
}

/// Four doubles in one 256-bit register.
#[derive(Clone, Copy)]
pub struct Ymm(__m256d);

impl Quad for Ymm {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(unsafe { _mm256_set1_pd(value) })
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        Self(unsafe { _mm256_loadu_pd(words[..4].as_ptr().cast()) })
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        unsafe { _mm256_storeu_pd(words[..4].as_mut_ptr().cast(), self.0) }
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(unsafe { _mm256_add_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(unsafe { _mm256_sub_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(unsafe { _mm256_mul_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(unsafe { _mm256_fmadd_pd(self.0, b.0, c.0) })
    }
    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(unsafe { _mm256_fmsub_pd(self.0, b.0, c.0) })
    }
    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(unsafe { _mm256_fnmadd_pd(self.0, b.0, c.0) })
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(unsafe { _mm256_xor_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn raise(self, n: Self) -> Self {
        self.add(Self(unsafe { _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, _mm256_setzero_pd()), n.0) }))
    }
    #[inline(always)]
    fn halves(self, b: Self) -> (Self, Self) {
        unsafe {
            (Self(_mm256_permute2f128_pd::<0x20>(self.0, b.0)), Self(_mm256_permute2f128_pd::<0x31>(self.0, b.0)))
        }
    }
    #[inline(always)]
    fn interleave(self, b: Self) -> (Self, Self) {
        unsafe { (Self(_mm256_unpacklo_pd(self.0, b.0)), Self(_mm256_unpackhi_pd(self.0, b.0))) }
    }
    #[inline(always)]
    fn load_pairs(words: &[u64]) -> Self {
        let first = f64::from_bits(words[0]);
        let second = f64::from_bits(words[1]);
        Self(unsafe { _mm256_setr_pd(first, first, second, second) })
    }
}

impl ShortSums for __m256i {
    #[inline(always)]
    fn zero() -> Self {
        unsafe { _mm256_setzero_si256() }
    }
    #[inline(always)]
    fn add_pairs(self, x: u32, pairs: &[u32; LANES]) -> Self {
        let pairs = unsafe { _mm256_loadu_si256(pairs.as_ptr().cast()) };
        unsafe { _mm256_add_epi32(self, _mm256_madd_epi16(_mm256_set1_epi32(x as i32), pairs)) }
    }
    #[inline(always)]
    fn words(self) -> [u32; LANES] {
        unsafe { std::mem::transmute(self) }
    }
}
