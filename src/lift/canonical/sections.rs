//! Linear maps a → Σ_j f_j·a_j, where the a_j are the p sections of a polynomial: a(z) = Σ_(j<p) z^j·a_j(z^p).
//!
//! Both σ^−1 on the Teichmüller modulus (`inverse_frobenius.rs`) and the derivative of Graeffe's map (`teichmuller.rs`)
//! have this form. The f_j are transformed once, and the sum takes one inverse transform.

use crate::kernel::{Modulus, Operand, Packed, Plan};

/// One such map.
pub struct SectionSum {
    plan: Plan,
    factors: Vec<Operand>,
    len: usize,
}

impl SectionSum {
    /// For the p factors f_j, and products of at most `len` coefficients that have `saved_bits` fewer than those of any
    /// residues.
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
