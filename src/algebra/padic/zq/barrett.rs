//! Barrett's reduction modulo a monic f of degree d, with the transforms of its two constant factors computed once
//! (Barrett 1986).
//!
//! A polynomial a of degree at most 2d − 2 has the quotient and the remainder
//!
//! ```text
//! Q = ⌊⌊a/z^d⌋ · ⌊z^(2d − 2)/f⌋ / z^(d − 2)⌋,        R = a − Q·f.
//! ```
//!
//! R has only d coefficients, so it can be computed modulo any polynomial of degree d or more: Q·f is taken modulo such
//! a polynomial, for instance z^k − 1, which about halves the length of its transform. The cost is one product for Q
//! and half of one for R.
//!
//! A [`Plan`] is the kernel's method for products of one length, and an [`Operand`] is a polynomial that has been
//! prepared for a plan. `plan.sum(n, pairs, range)` gives the coefficients in `range` of the sum of the products of the
//! pairs, modulo n. `plan.wrap` reduces a polynomial by the one modulo which the plan multiplies.
//!
//! The coefficients lie in Z/n, where n = p^m.

use super::Zq;
use crate::kernel::{Modulus, Operand, Packed, Plan};

/// The tables that depend only on f.
#[derive(Debug)]
pub(super) struct BarrettTables {
    degree: usize,
    quotient_plan: Plan,
    /// ⌊z^(2d − 2)/f⌋, prepared for the product that gives Q.
    reciprocal: Operand,
    remainder_plan: Plan,
    /// −f, prepared for the product that gives R.
    minus_f: Operand,
    /// Whether `remainder_plan` also accepts the operands that were prepared for the ring's own products.
    pub shares_operands: bool,
}

impl BarrettTables {
    /// The tables for the modulus of `ring`, at its precision.
    pub fn new(ring: &Zq) -> Self {
        let n = ring.n();
        let d = ring.degree();
        let quotient_plan = Plan::new(n, 2 * d - 3, d - 1);
        let reciprocal = quotient_plan.operand(&ring.reciprocal().slice(0..d - 1).reversed());

        let wraps = quotient_plan.has_transform() && Plan::cycle(d) < 2 * d - 1;
        let shared_plan = match ring.general_plan() {
            Some(plan) if wraps => plan.for_remainders(d),
            _ => None,
        };
        let shares_operands = shared_plan.is_some();
        let len = if wraps { Plan::cycle(d) } else { 2 * d - 1 };
        let remainder_plan = shared_plan.unwrap_or_else(|| Plan::new(n, len, d - 1));
        let minus_f = remainder_plan.operand(&n.neg(&remainder_plan.wrap(n, ring.modulus())));
        Self { degree: d, quotient_plan, reciprocal, remainder_plan, minus_f, shares_operands }
    }

    /// Q, from the d − 1 coefficients of ⌊a/z^d⌋.
    pub fn quotient(&self, n: &Modulus, high: &Packed) -> Packed {
        let plan = &self.quotient_plan;
        plan.sum(n, &[(&self.reciprocal, &plan.operand(high))], high.len() - 1..2 * high.len() - 1)
    }

    /// R, for an `a` of 2d − 1 coefficients.
    pub fn remainder(&self, n: &Modulus, a: &Packed) -> Packed {
        let d = self.degree;
        let plan = &self.remainder_plan;
        let wrapped = plan.wrap(n, a).slice(0..d);
        let quotient = plan.operand(&self.quotient(n, &a.slice(d..2 * d - 1)));
        n.add(&wrapped, &plan.sum(n, &[(&self.minus_f, &quotient)], 0..d))
    }

    /// x·y mod f, for operands of the ring's `plan`. Only the high half of x·y is transformed back, since only that
    /// half determines Q.
    pub fn product(&self, n: &Modulus, plan: &Plan, x: &Operand, y: &Operand) -> Packed {
        let d = self.degree;
        let quotient = self.quotient(n, &plan.sum(n, &[(x, y)], d..2 * d - 1));
        self.product_with_quotient(n, x, y, &quotient)
    }

    /// x·y − Q·f, where Q is the `quotient` of x·y.
    pub fn product_with_quotient(&self, n: &Modulus, x: &Operand, y: &Operand, quotient: &Packed) -> Packed {
        let plan = &self.remainder_plan;
        plan.sum(n, &[(x, y), (&self.minus_f, &plan.operand(quotient))], 0..self.degree)
    }
}
