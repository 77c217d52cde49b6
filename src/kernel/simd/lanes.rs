//! Eight 64-bit lanes with 52-bit multiplication: what the vector loops ask of an instruction set.
//!
//! The product of two limbs is low + 2^52·high. A sum of products adds the low and the high limbs separately, in a
//! [`WideSum`], and moves its carries only at the end.
//!
//! Where products are taken in doubles (`quad.rs`), each of the two limbs comes as the bits of a double. Read as an
//! integer, those bits are the limb plus a constant. Those constants are the *bias* of a sum, and are taken off once.
//! So a sum of products has three steps: [`Lanes::factor`] on each limb, [`Lanes::add_product`] for each term, and
//! [`Lanes::unbiased`]. On an integer multiplier the first and the last do nothing.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; a *register* is eight words,
//! one in each *lane*.

use super::limb::{LANES, MASK};
use super::planes::Planes;
use super::quad::{Quad, ROUNDER, splitter};

/// Eight sums of 32 bits, for products of residues of 16 bits.
pub trait ShortSums: Copy {
    fn zero() -> Self;
    /// Adds x_0·y_0 + x_1·y_1 to sum k, where x_0, x_1 and y_0, y_1 are the signed 16-bit halves of `x` and of
    /// `pairs[k]`.
    fn add_pairs(self, x: u32, pairs: &[u32; LANES]) -> Self;
    fn words(self) -> [u32; LANES];
}

/// The numbers low + 2^52·high, where either part may exceed 52 bits.
#[derive(Clone, Copy)]
pub struct WideSum<V> {
    pub low: V,
    pub high: V,
}

impl<V: Lanes> WideSum<V> {
    /// The empty sum.
    #[inline(always)]
    pub fn zero() -> Self {
        Self { low: V::zero(), high: V::zero() }
    }
}

/// Wrapping operations on eight words at once.
pub trait Lanes: Copy {
    /// Four doubles on the same instructions.
    type Quad: Quad;
    /// Eight sums of 32 bits on the same instructions.
    type ShortSums: ShortSums;
    /// Whether products are taken in doubles.
    const HAS_DOUBLES: bool = false;
    /// How many sums of products fit the processor's registers.
    const SUMS: usize = 4;

    /// The word in every lane.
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
    /// For each lane x, the pair (x mod 2)·2^51 and ⌊x/2⌋. These are the low and the high part of x·2^51.
    fn halved(self) -> (Self, Self);
    /// Subtracts `bound` from the lanes that are at least `bound`. The lanes and the bound must be below 2^63.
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

    /// A limb in the form that [`Lanes::add_product`] takes. Tables store their limbs in this form.
    #[inline(always)]
    fn factor(self) -> Self {
        self
    }

    /// Adds the product of two factors to a sum, with a bias. `NARROW` promises that the product is below 2^103.
    #[inline(always)]
    fn add_product<const NARROW: bool>(sum: WideSum<Self>, a: Self, b: Self) -> WideSum<Self> {
        WideSum { low: sum.low.add_low(a, b), high: sum.high.add_high(a, b) }
    }

    /// Removes the bias of `count` products from their sum. The low part is then below 1.5·2^52·count. The high part
    /// may be negative until the carry of the low part is added to it.
    #[inline(always)]
    fn unbiased<const NARROW: bool>(sum: WideSum<Self>, count: usize) -> WideSum<Self> {
        if !Self::HAS_DOUBLES {
            return sum;
        }
        // The low part of a product may be negative. So 2^52 is left in it for each product, and 1 is subtracted from
        // the high part to compensate.
        let count = count as u64;
        let low = sum.low.sub(Self::splat((ROUNDER.to_bits() - (1 << 52)).wrapping_mul(count)));
        let high = sum.high.sub(Self::splat(splitter(NARROW).to_bits().wrapping_mul(count)));
        if NARROW {
            // The high part counts multiples of 2^51.
            let (odd, high) = high.halved();
            WideSum { low: low.add(odd), high: high.sub(Self::splat(count)) }
        } else {
            WideSum { low, high: high.sub(Self::splat(count)) }
        }
    }

    /// For each of `G` columns of a table of factors, the sum over the rows of `x[row] · table[row][column]`. There
    /// must be at most 2048 rows, so that the low part stays below 2^64.
    #[inline(always)]
    fn sums<const G: usize, const NARROW: bool>(x: Planes, table: Planes) -> [WideSum<Self>; G] {
        let mut sums = [WideSum::zero(); G];
        let last = x.count - 1;
        assert!(last * x.stride + LANES <= x.words.len() && last * table.stride + G <= table.words.len());
        for row in 0..x.count {
            let at = row * x.stride;
            let from = row * table.stride;
            // SAFETY: the assertion above covers the last row. A check per row costs a third more.
            let words = unsafe { x.words.get_unchecked(at..at + LANES) };
            // SAFETY: as above.
            let factors = unsafe { table.words.get_unchecked(from..from + G) };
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
