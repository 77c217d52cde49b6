//! Eight 64-bit lanes with 52-bit multiplication.

use super::quad::{Quad, ROUNDER, splitter};
use crate::kernel::ntt::butterflies::Butterflies;
use crate::kernel::vector::packed::{LANES, MASK, Planes};

/// Eight sums of 32 bits.
pub trait Sums: Copy {
    fn zero() -> Self;
    /// Adds to sum k the two products of the signed halves of `x` and of `pairs[k]`.
    fn add_pairs(self, x: u32, pairs: &[u32; LANES]) -> Self;
    fn words(self) -> [u32; LANES];
}

/// Wrapping operations on eight words at once.
pub trait Lanes: Copy {
    /// The arithmetic of the transforms.
    type Field: Butterflies;
    type Quad: Quad;
    type Sums: Sums;
    /// Whether products are taken in doubles.
    const HAS_DOUBLES: bool = false;
    /// How many sums of products fit the registers.
    const SUMS: usize = 4;
    fn splat(word: u64) -> Self;
    /// Reads the first eight words.
    fn load(words: &[u64]) -> Self;
    /// Writes the first eight words.
    fn store(self, words: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// The bits above the low limb.
    fn carry(self) -> Self;
    /// The lowest bit moved to the top of a limb, and the bits above it.
    fn halved(self) -> (Self, Self);
    /// Subtracts `bound` from the lanes that reach it. Both are below 2^63.
    fn below(self, bound: Self) -> Self;
    /// Adds the low limb of the product of the low limbs of `a` and `b`.
    fn add_low(self, a: Self, b: Self) -> Self;
    /// Adds the high limb of the product of the low limbs of `a` and `b`.
    fn add_high(self, a: Self, b: Self) -> Self;

    /// Adds the product of two numbers below 2^26.
    #[inline(always)]
    fn add_small(self, a: Self, b: Self) -> Self {
        self.add_low(a, b)
    }

    /// A limb in the form that [`Lanes::add_product`] takes. Tables are stored so.
    #[inline(always)]
    fn factor(self) -> Self {
        self
    }

    /// Adds a product to the sums of low and of high limbs, with a bias. `NARROW` says that it is below 2^103.
    #[inline(always)]
    fn add_product<const NARROW: bool>((low, high): (Self, Self), a: Self, b: Self) -> (Self, Self) {
        (low.add_low(a, b), high.add_high(a, b))
    }

    /// Takes the bias of `count` products from their sums. The low sum is then below 1.5·2^52 for each, and the high one
    /// may be negative until it gets its carry.
    #[inline(always)]
    fn unbiased<const NARROW: bool>((low, high): (Self, Self), count: usize) -> (Self, Self) {
        if !Self::HAS_DOUBLES {
            return (low, high);
        }
        // A low part is signed, so each borrows one from its high part.
        let count = count as u64;
        let low = low.sub(Self::splat((ROUNDER.to_bits() - (1 << 52)).wrapping_mul(count)));
        let high = high.sub(Self::splat(splitter(NARROW).to_bits().wrapping_mul(count)));
        let (odd, high) = if NARROW { high.halved() } else { (Self::zero(), high) };
        (low.add(odd), high.sub(Self::splat(count)))
    }

    /// For each of `G` columns of a table of factors, the sum over the rows of `x[row] · table[row][column]`.
    /// At most 2048 rows.
    #[inline(always)]
    fn sums<const G: usize, const NARROW: bool>(x: Planes, table: Planes) -> [(Self, Self); G] {
        let mut sums = [(Self::zero(), Self::zero()); G];
        let last = x.count - 1;
        assert!(last * x.stride + LANES <= x.words.len() && last * table.stride + G <= table.words.len());
        for row in 0..x.count {
            let (at, from) = (row * x.stride, row * table.stride);
            // SAFETY: the assertion above covers the last row. A check per row costs a third more.
            let (words, factors) =
                unsafe { (x.words.get_unchecked(at..at + LANES), table.words.get_unchecked(from..from + G)) };
            let value = Self::load(words).factor();
            for g in 0..G {
                sums[g] = Self::add_product::<NARROW>(sums[g], value, Self::splat(factors[g]));
            }
        }
        for sum in &mut sums {
            *sum = Self::unbiased::<NARROW>(*sum, x.count);
        }
        sums
    }

    /// Lanes `START..START + 8` of `self` followed by `next`.
    #[inline(always)]
    fn window<const START: i32>(self, next: Self) -> Self {
        let mut both = [0; 2 * LANES];
        self.store(&mut both);
        next.store(&mut both[LANES..]);
        Self::load(&both[START as usize..])
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// The low limb.
    #[inline(always)]
    fn limb(self) -> Self {
        self.and(Self::splat(MASK))
    }
}
