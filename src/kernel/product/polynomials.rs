//! Vectors as polynomials over Z/N, lowest coefficient first: single products, and parts of them.
//!
//! A product that is wanted once makes its own [`Plan`]. If only the coefficients in a range are wanted, the product
//! may be taken modulo z^n − 1 for a smaller n, as long as the terms that wrap round fall below the range. This is the
//! middle product (Hanrot, Quercia and Zimmermann 2004).

use super::classical;
use super::plan::Plan;
use crate::kernel::simd::limb::LIMB;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use std::ops::Range;

impl Modulus {
    /// The product of two polynomials that are not empty.
    pub fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.mul_range(a, b, 0..a.len() + b.len() - 1)
    }

    /// The coefficients in `range` of the product of two polynomials that are not empty. If `a` and `b` are the same
    /// reference, the vector is transformed once.
    pub fn mul_range(&self, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let len = a.len() + b.len() - 1;

        // Cut the factors to the range, and the range to the product.
        if long.len() > range.end && range.end > 0 {
            return self.mul_range(&long.slice(0..range.end), short, range);
        }
        if range.is_empty() || range.start >= len {
            return self.zeros(range.len());
        }
        if range.end > len {
            return self.mul_range(a, b, range.start..len).slice(0..range.len());
        }

        if classical::is_tiny(self, len) {
            return classical::mul_range(self, a, b, range);
        }
        // The shorter factor is a constant.
        if short.len() == 1 {
            return self.scale(&long.slice(range), &short.get(0));
        }
        // Modulo z^period − 1, the terms that wrap round land below z^(len − period), and len − period ≤ range.start.
        let period = Plan::cycle(range.end.max(len - range.start));
        let plan = Plan::new(self, len.min(period), short.len());
        if !plan.has_transform() {
            return classical::mul_range(self, a, b, range);
        }
        let left = plan.operand(a);
        if std::ptr::eq(a, b) {
            plan.sum(self, &[(&left, &left)], range)
        } else {
            plan.sum(self, &[(&left, &plan.operand(b))], range)
        }
    }

    /// The product of two polynomials that are not empty, for an N below 2^64.
    pub fn mul_words(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let left = Packed::of_words(a, self.width());
        let product = if std::ptr::eq(a, b) {
            self.mul(&left, &left)
        } else {
            self.mul(&left, &Packed::of_words(b, self.width()))
        };
        let low = product.low_words();
        if self.width() == 1 {
            return low.to_vec();
        }
        let high = &product.words[product.stride()..];
        low.iter().zip(high).map(|(low, high)| low | high << LIMB).collect()
    }
}
