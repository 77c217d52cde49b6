//! Lanes for any processor, as arrays that the compiler vectorises where it can.

use super::lanes::{Lanes, Sums};
use super::quad::{Quad, Quads, split_product};
use crate::kernel::ntt::butterflies::Butterflies;
use crate::kernel::ntt::doubles::Doubles;
use crate::kernel::ntt::shoup::Shoup;
use crate::kernel::vector::packed::{LANES, LIMB, MASK};
use std::marker::PhantomData;

/// The way in which a processor multiplies.
pub trait Products: Copy {
    type Field: Butterflies;
    const HAS_DOUBLES: bool;
}

/// With fused multiply-add on doubles.
#[derive(Clone, Copy)]
pub struct Fused;

/// With integers alone.
#[derive(Clone, Copy)]
pub struct Integral;

impl Products for Fused {
    type Field = Doubles<[f64; 4]>;
    const HAS_DOUBLES: bool = true;
}

impl Products for Integral {
    type Field = Shoup<Portable<Self>>;
    const HAS_DOUBLES: bool = false;
}

/// Eight words.
#[derive(Clone, Copy)]
pub struct Portable<P>([u64; LANES], PhantomData<P>);

impl<P: Products> Portable<P> {
    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        for i in 0..LANES {
            self.0[i] = f(self.0[i], other.0[i]);
        }
        self
    }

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

impl<P: Products> Lanes for Portable<P> {
    type Field = P::Field;
    type Quad = [f64; 4];
    type Sums = [u32; LANES];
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
    fn add_product<const NARROW: bool>((low, high): (Self, Self), a: Self, b: Self) -> (Self, Self) {
        if !P::HAS_DOUBLES {
            return (low.add_low(a, b), high.add_high(a, b));
        }
        let (a, b) = (a.quads().0, b.quads().0);
        let (first, second) = (split_product::<_, NARROW>(a[0], b[0]), split_product::<_, NARROW>(a[1], b[1]));
        (low.add(Self::of_quads([first.0, second.0])), high.add(Self::of_quads([first.1, second.1])))
    }
}

impl Sums for [u32; LANES] {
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
