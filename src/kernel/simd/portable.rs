//! [`Lanes`] and [`ShortSums`] for any processor, as arrays that the compiler vectorises where it can.
//!
//! Each operation is written for one lane, so this file also says what the other instruction sets must compute.
//!
//! As everywhere in the kernel, a *word* has 64 bits and a *limb* is a digit in base 2^52.

use super::lanes::{Lanes, ShortSums, WideSum};
use super::limb::{LANES, LIMB, MASK};
use super::quad::{Quad, Quads, split_product};
use std::marker::PhantomData;

/// The way in which a processor multiplies.
pub trait Multiplier: Copy {
    const HAS_DOUBLES: bool;
}

/// A processor that multiplies limbs by fused multiply-add on doubles.
#[derive(Clone, Copy)]
pub struct Fused;

/// A processor that multiplies limbs as integers.
#[derive(Clone, Copy)]
pub struct Integral;

impl Multiplier for Fused {
    const HAS_DOUBLES: bool = true;
}

impl Multiplier for Integral {
    const HAS_DOUBLES: bool = false;
}

/// Eight words.
#[derive(Clone, Copy)]
pub struct Portable<P>([u64; LANES], PhantomData<P>);

impl<P: Multiplier> Portable<P> {
    /// Applies `f` lane by lane.
    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        for i in 0..LANES {
            self.0[i] = f(self.0[i], other.0[i]);
        }
        self
    }

    /// The same bits as doubles.
    #[inline(always)]
    fn quads(self) -> Quads<[f64; 4], 2> {
        Quads::load(&self.0, 4)
    }

    #[inline(always)]
    fn of_quads([low, high]: [[f64; 4]; 2]) -> Self {
        let mut lanes = Self::zero();
        low.store(&mut lanes.0);
        high.store(&mut lanes.0[4..]);
        lanes
    }
}

impl<P: Multiplier> Lanes for Portable<P> {
    type Quad = [f64; 4];
    type ShortSums = [u32; LANES];
    const HAS_DOUBLES: bool = P::HAS_DOUBLES;
    const SUMS: usize = if P::HAS_DOUBLES { 2 } else { 4 };

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; LANES], PhantomData)
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let mut lanes = Self::zero();
        lanes.0.copy_from_slice(&words[..LANES]);
        lanes
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..LANES].copy_from_slice(&self.0);
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_sub)
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
    #[inline(always)]
    fn carry(self) -> Self {
        self.zip(self, |a, _| a >> LIMB)
    }
    #[inline(always)]
    fn halved(self) -> (Self, Self) {
        (self.zip(self, |a, _| (a & 1) << (LIMB - 1)), self.zip(self, |a, _| a >> 1))
    }
    #[inline(always)]
    fn below(self, bound: Self) -> Self {
        self.zip(bound, |a, b| a.min(a.wrapping_sub(b)))
    }
    #[inline(always)]
    fn add_low(self, a: Self, b: Self) -> Self {
        self.add(a.zip(b, |a, b| a.wrapping_mul(b) & MASK))
    }
    #[inline(always)]
    fn add_high(self, a: Self, b: Self) -> Self {
        // 2^12·a·b/2^64 = a·b/2^52, and the shift drops the bits of a above its limb.
        let high = |a, b| ((u128::from(a << 12) * u128::from(b & MASK)) >> 64) as u64;
        self.add(a.zip(b, high))
    }
    #[inline(always)]
    fn add_small(self, a: Self, b: Self) -> Self {
        self.add(a.zip(b, |a, b| u64::from(a as u32) * u64::from(b as u32)))
    }
    #[inline(always)]
    fn factor(self) -> Self {
        if P::HAS_DOUBLES { Self::of_quads(self.quads().of_words().0) } else { self }
    }
    #[inline(always)]
    fn add_product<const NARROW: bool>(sum: WideSum<Self>, a: Self, b: Self) -> WideSum<Self> {
        if !P::HAS_DOUBLES {
            return WideSum { low: sum.low.add_low(a, b), high: sum.high.add_high(a, b) };
        }
        let Quads([a_0, a_1]) = a.quads();
        let Quads([b_0, b_1]) = b.quads();
        let (low_0, high_0) = split_product::<_, NARROW>(a_0, b_0);
        let (low_1, high_1) = split_product::<_, NARROW>(a_1, b_1);
        WideSum {
            low: sum.low.add(Self::of_quads([low_0, low_1])),
            high: sum.high.add(Self::of_quads([high_0, high_1])),
        }
    }
}

impl ShortSums for [u32; LANES] {
    #[inline(always)]
    fn zero() -> Self {
        [0; LANES]
    }
    #[inline(always)]
    fn add_pairs(mut self, x: u32, pairs: &[u32; LANES]) -> Self {
        let product = |a: u32, b: u32| (i32::from(a as i16) * i32::from(b as i16)) as u32;
        for k in 0..LANES {
            self[k] = self[k].wrapping_add(product(x, pairs[k])).wrapping_add(product(x >> 16, pairs[k] >> 16));
        }
        self
    }
    #[inline(always)]
    fn words(self) -> [u32; LANES] {
        self
    }
}
