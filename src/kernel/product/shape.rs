//! Which leaves a transform computes, and so modulo which polynomial it multiplies.
//!
//! A leaf is a register of eight values, the remainder modulo one factor z^8 − c (`ntt/butterflies.rs`). Below,
//! y = z^8.

use crate::kernel::simd::limb::LANES;
use std::ops::Range;

/// The leaves that a transform computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeafShape {
    /// The first n leaves. If n is a power of two, products are taken modulo y^n − 1. Otherwise a product must have at
    /// most 8n coefficients.
    First(usize),
    /// The leaves that divide y^low − 1 or y^high + 1, for two powers of two with low < high. Products are taken modulo
    /// (y^low − 1)(y^high + 1).
    Split { low: usize, high: usize },
}

impl LeafShape {
    /// A shape with few leaves that hold `degree` coefficients, and whose product is a polynomial over the integers,
    /// the same for every prime.
    ///
    /// In a split shape, high/low is at most 8, since the coefficients of a remainder grow with that ratio.
    pub fn for_remainders(degree: usize) -> Self {
        let cycle = degree.div_ceil(LANES).next_power_of_two();
        let high = cycle / 2;
        let low = (degree.div_ceil(LANES) - high).next_power_of_two().max(high / 8);
        if low < high && high >= 8 { Self::Split { low, high } } else { Self::First(cycle) }
    }

    /// The places of the leaves. The second range may be empty.
    pub fn ranges(self) -> [Range<usize>; 2] {
        match self {
            Self::First(leaves) => [0..leaves, leaves..leaves],
            Self::Split { low, high } => [0..low, high..2 * high],
        }
    }

    /// The number of leaves.
    pub fn leaves(self) -> usize {
        self.ranges().iter().map(Range::len).sum()
    }

    /// The place after the last leaf.
    pub fn end(self) -> usize {
        let [_, second] = self.ranges();
        second.end
    }

    /// Whether it has all the leaves of the `other`, in their places.
    pub fn covers(self, other: Self) -> bool {
        match self {
            Self::First(leaves) => other.end() <= leaves,
            Self::Split { .. } => other == self,
        }
    }
}
