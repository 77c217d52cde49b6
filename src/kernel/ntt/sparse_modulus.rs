//! Reduction of a product by a sparse polynomial f = z^d + Σ c·z^e, done modulo each transform prime.
//!
//! The c are small integers, so the remainder over the integers has coefficients only a little longer than those of the
//! product. The remainder can therefore be taken before the Chinese remaindering of `crt.rs`, which then has to recover
//! d coefficients instead of 2d − 1. Each pass replaces some leading terms by z^d = −Σ c·z^e, and multiplies the bound
//! on a coefficient by at most 1 + Σ|c|.
//!
//! As everywhere in the kernel, a *register* is eight words.

use super::butterflies::Butterflies;
use crate::kernel::simd::limb::LANES;

/// The most terms below the leading one. Each costs a pass over a row for each prime.
/// This bound and the next are tuning constants: `cargo bench -- counts` exercises them.
const MAX_TERMS: usize = 16;

/// The most bits by which a coefficient may grow, which costs about two more transform primes.
const MAX_GROWTH: f64 = 100.0;

/// A bound on Σ|c|, far below the primes.
const MAX_WEIGHT: f64 = 1e12;

/// A monic polynomial with a few small terms far below its leading one.
#[derive(Clone, Debug)]
pub struct SparseModulus {
    pub(in crate::kernel) degree: usize,
    /// The pairs (e, c).
    terms: Vec<(usize, i64)>,
    /// How many leading coefficients one pass removes: whole registers that fit between z^d and the next term.
    gap: usize,
    /// The bits by which reduction can lengthen a coefficient.
    pub(in crate::kernel) growth: f64,
}

impl SparseModulus {
    /// z^degree + Σ c·z^e for the pairs (e, c), or `None` if it has too many or too large terms for this method to pay.
    pub fn new(degree: usize, terms: Vec<(usize, i64)>) -> Option<Self> {
        let highest = terms.iter().map(|&(e, _)| e).max()?;
        let gap = (degree - highest) / LANES * LANES;
        let weight: f64 = terms.iter().map(|&(_, c)| c.unsigned_abs() as f64).sum();
        let passes = degree.div_ceil(gap.max(1));
        let growth = passes as f64 * (1.0 + weight).log2();
        let fits = gap > 0 && terms.len() <= MAX_TERMS && growth <= MAX_GROWTH && weight < MAX_WEIGHT;
        fits.then_some(Self { degree, terms, gap, growth })
    }

    /// Reduces the `len` coefficients in `row`, which are followed by a register of zeros.
    #[inline(always)]
    pub(in crate::kernel) fn reduce<F: Butterflies>(&self, field: &F, row: &mut [u64], len: usize) {
        let mut top = len.saturating_sub(self.degree).next_multiple_of(LANES);
        // A pass removes the terms from z^(d + bottom) to below z^(d + top).
        while top > 0 {
            let bottom = top.saturating_sub(self.gap);
            let (low, high) = row.split_at_mut(self.degree + bottom);
            for &(exponent, coefficient) in &self.terms {
                let targets = low[exponent + bottom..].chunks_exact_mut(LANES);
                let pairs = targets.zip(high[..top - bottom].chunks_exact(LANES));
                if coefficient == 1 {
                    for (to, from) in pairs {
                        F::store(field.difference(F::load(to), F::load(from)), to);
                    }
                } else {
                    let factor = field.constant((-coefficient).rem_euclid(field.prime() as i64) as u64);
                    for (to, from) in pairs {
                        F::store(field.sum(F::load(to), field.times(F::load(from), factor)), to);
                    }
                }
            }
            top = bottom;
        }
    }
}
