//! Lanes on AVX-512 IFMA and on AVX2.
//!
//! SAFETY, for every block in this file: the types are named only by `dispatch!`, after it has
//! found their instructions, and each load and store first cuts its slice to its length.

use super::doubles::Doubles;
use super::lanes::Lanes;
use super::packed::LANES;
use super::quad::{Quad, Quads, ROUNDER};
use super::shoup::Shoup;
use std::arch::x86_64::*;

/// One 512-bit register.
#[derive(Clone, Copy)]
pub struct Ifma(__m512i);

impl Lanes for Ifma {
    type Field = Shoup<Self>;
    type Quad = [f64; 4];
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

/// Two 256-bit registers. Limbs are multiplied as doubles, and a lone half of a product from pieces of 26 bits.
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

/// What is added to a product so that rounding keeps its high limb, or for a narrow one its bits from 2^51 up.
const fn splitter(is_narrow: bool) -> f64 {
    (1u128 << if is_narrow { 103 } else { 104 }) as f64
}

/// The bits of the two doubles that hold the low and the high part of a product, each after a constant.
#[inline(always)]
fn split_product<const NARROW: bool>(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
    let (a, b) = unsafe { (Ymm(_mm256_castsi256_pd(a)), Ymm(_mm256_castsi256_pd(b))) };
    let high = a.mul_add(b, Ymm::splat(splitter(NARROW)));
    let low = match NARROW {
        true => a.mul_add(b, Ymm::splat(splitter(NARROW) + ROUNDER).sub(high)),
        false => a.mul_add(b, Ymm::splat(splitter(NARROW)).sub(high)).add(Ymm::splat(ROUNDER)),
    };
    unsafe { (_mm256_castpd_si256(low.0), _mm256_castpd_si256(high.0)) }
}

impl Lanes for Avx2 {
    type Field = Doubles<Ymm>;
    type Quad = Ymm;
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
    fn add_product<const NARROW: bool>((low, high): (Self, Self), a: Self, b: Self) -> (Self, Self) {
        let (first, second) = (split_product::<NARROW>(a.0, b.0), split_product::<NARROW>(a.1, b.1));
        (low.add(Self(first.0, second.0)), high.add(Self(first.1, second.1)))
    }

    /// A low part is signed, so each borrows one from its high part.
    #[inline(always)]
    fn unbiased<const NARROW: bool>((low, high): (Self, Self), count: usize) -> (Self, Self) {
        let count = count as u64;
        let low = low.sub(Self::splat((ROUNDER.to_bits() - (1 << 52)).wrapping_mul(count)));
        let high = high.sub(Self::splat(splitter(NARROW).to_bits().wrapping_mul(count)));
        if !NARROW {
            return (low, high.sub(Self::splat(count)));
        }
        let odd = on_halves!(_mm256_slli_epi64::<51>, high).limb();
        (low.add(odd), on_halves!(_mm256_srli_epi64::<1>, high).sub(Self::splat(count)))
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
        let (low, middle, _) = Self::partial_products(a, b);
        self.add(low.add(on_halves!(_mm256_slli_epi64::<26>, middle)).limb())
    }
    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        let (low, middle, high) = Self::partial_products(a, b);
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
        let [first, second] = [f64::from_bits(words[0]), f64::from_bits(words[1])];
        Self(unsafe { _mm256_setr_pd(first, first, second, second) })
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
