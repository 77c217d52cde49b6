//! Lanes for any processor.

use super::lanes::Lanes;
use super::packed::{LANES, LIMB, MASK};
use super::shoup::Shoup;

/// Lanes in ordinary registers, for any processor.
#[derive(Clone, Copy)]
pub struct Portable([u64; LANES]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|i| f(self.0[i], other.0[i])))
    }
}

impl Lanes for Portable {
    type Field = Shoup<Self>;
    type Quad = [f64; 4];

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([word; LANES])
    }
    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let mut lanes = [0; LANES];
        lanes.copy_from_slice(&words[..LANES]);
        Self(lanes)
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
}
