//! Linear maps a → Σ_j f_j·a_j, where the a_j are the p sections of a polynomial: a(z) = Σ_(j<p) z^j·a_j(z^p).
//!
//! Both σ^−1 on the Teichmüller modulus (`inverse_frobenius.rs`) and the derivative of Graeffe's map (`teichmuller.rs`)
//! have this form. The products use a Fourier transform: the f_j are transformed once, and each sum needs one inverse
//! transform.

use crate::kernel::{Modulus, Operand, Packed, Plan};

/// One such map.
pub struct SectionSum {
    plan: Plan,
    factors: Vec<Operand>,
    len: usize,
}

impl SectionSum {
    /// The map with the p factors f_j. Each product f_j·a_j must have at most `len` coefficients. The coefficients of a
    /// must be shorter than general residues modulo `n` by `saved_bits` bits.
    pub fn new(n: &Modulus, factors: &[Packed], len: usize, saved_bits: f64) -> Self {
        let p = factors.len();
        let plan = Plan::for_sums(n, len, len.div_ceil(p), p, saved_bits);
        Self { factors: factors.iter().map(|factor| plan.operand(factor)).collect(), plan, len }
    }

    /// The image of `a`, with `len` coefficients.
    pub fn apply(&self, n: &Modulus, a: &Packed) -> Packed {
        let p = self.factors.len();
        let sections: Vec<_> = (0..p).map(|j| self.plan.operand(&a.section(p, j))).collect();
        let pairs: Vec<_> = self.factors.iter().zip(&sections).collect();
        self.plan.sum(n, &pairs, 0..self.len)
    }
}
