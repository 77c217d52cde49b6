//! Reduction by a sparse polynomial, done modulo each transform prime, which halves the Chinese remaindering.

use super::butterflies::Butterflies;
use crate::kernel::vector::packed::LANES;

/// A monic polynomial with a few small terms far below its leading one.
#[derive(Clone, Debug)]
pub struct SparseModulus {
    pub(in crate::kernel) degree: usize,
    terms: Vec<(usize, i64)>,
    /// How many leading coefficients one pass removes.
    gap: usize,
    /// The bits by which reduction can lengthen a coefficient.
    pub(in crate::kernel) growth: f64,
}

impl SparseModulus {
    /// z^degree + Σ c·z^e for the pairs (e, c), if that is sparse enough to gain.
    pub fn new(degree: usize, terms: Vec<(usize, i64)>) -> Option<Self> {
        let gap = (degree - terms.iter().map(|term| term.0).max()?) / LANES * LANES;
        let weight: f64 = terms.iter().map(|term| term.1.unsigned_abs() as f64).sum();
        let passes = degree.div_ceil(gap.max(1));
        let growth = passes as f64 * (1.0 + weight).log2();
        let fits = gap > 0 && terms.len() <= 16 && growth <= 100.0 && weight < 1e12;
        fits.then_some(Self { degree, terms, gap, growth })
    }

    /// Reduces the `len` coefficients in `row`, which are followed by a register of zeros.
    #[inline(always)]
    pub(in crate::kernel) fn fold<F: Butterflies>(&self, field: &F, row: &mut [u64], len: usize) {
        let mut top = len.saturating_sub(self.degree).next_multiple_of(LANES);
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
