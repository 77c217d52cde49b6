//! The Teichmüller modulus F, whose roots are roots of unity, so that σ(z) = z^p.
//!
//! F is fixed by Graeffe's map G, which raises the roots to the p-th power: G(F)(t^p) = F(t)·H(t), where H is
//! the product of the F(ζt) for ζ^p = 1 ≠ ζ. So G(F) is section 0 of F·H, and the derivative of G sends δ to
//! p times section 0 of δ·H. The polynomials here are reversed, and begin with 1.

use super::harley::{self, Solver};
use crate::algebra::Zq;
use crate::algebra::series::packed as series;
use crate::error::Result;
use crate::kernel::{Modulus, Operand, Packed, Plan};

/// The map a → Σ_j factor_j · section_j(a), on kept transforms.
pub struct Sections {
    plan: Plan,
    factors: Vec<Operand>,
    len: usize,
}

impl Sections {
    /// For p factors, and products of at most `len` coefficients that have `saved_bits` fewer than those of any residues.
    pub fn new(n: &Modulus, factors: &[Packed], len: usize, saved_bits: f64) -> Self {
        let plan = Plan::for_sums(n, len, len.div_ceil(factors.len()), factors.len(), saved_bits);
        Self { factors: factors.iter().map(|factor| plan.operand(factor)).collect(), plan, len }
    }

    pub fn apply(&self, n: &Modulus, a: &Packed) -> Packed {
        let p = self.factors.len();
        let sections: Vec<_> = (0..p).map(|j| self.plan.operand(&a.section(p, j))).collect();
        self.plan.sum(n, &self.factors.iter().zip(&sections).collect::<Vec<_>>(), 0..self.len)
    }
}

/// For p = 2 or 3, the factors of the sections of δ in section 0 of δ·H. They are short formulas in F's sections.
fn explicit_factors(n: &Modulus, f: &Packed, p: usize) -> Option<Vec<Packed>> {
    let (s, t) = (|j| f.section(p, j), |a: &Packed| a.shifted(1, a.len() + 1));
    let square = |a: &Packed| n.mul(a, a);
    match p {
        2 => Some(vec![s(0), n.neg(&t(&s(1)))]),
        3 => Some(vec![
            n.sub(&square(&s(0)), &t(&n.mul(&s(1), &s(2)))),
            t(&n.sub(&square(&s(1)), &n.mul(&s(0), &s(2)))),
            t(&n.sub(&t(&square(&s(2))), &n.mul(&s(0), &s(1)))),
        ]),
        _ => None,
    }
}

/// G(F) − F in the ring `high`, and the factors of the sections in the ring `low`, in which F is right.
fn defect(low: &Zq, high: &Zq, f: &Packed, p: usize) -> Result<(Packed, Vec<Packed>)> {
    let (n, len) = (high.n(), f.len());
    if let Some(factors) = explicit_factors(n, f, p) {
        let sections = Sections::new(n, &factors, len + 2, harley::saved_bits(high));
        return Ok((n.sub(&sections.apply(n, f).slice(0..len), f), factors));
    }
    // The coefficients of t·F′/F are power sums s_k, and (G(F) − F)/F = Σ (s_pk − s_k)·t^k/k to first order.
    let guard = crate::algebra::series::integration_loss(high.p(), len);
    let (wide, long) = (high.at(high.precision() + guard), p * (len - 1) + 1);
    let (w, padded) = (wide.n(), wide.pad(f));
    let inverse = series::inverse(w, &padded, long);
    let sums = series::mul(w, &series::theta(w, &padded), &inverse, long);
    let reciprocals = crate::algebra::series::scaled_reciprocals(&wide, len, guard)?.shifted(1, len);
    let log = high.shift_down(&w.mul_entries(&w.sub(&sums.section(p, 0), &sums.slice(0..len)), &reciprocals), guard);
    let spread = low.cast(f).gather(long, |i| if i % p == 0 { i / p } else { len });
    let h = series::mul(low.n(), &spread, &low.cast(&inverse), long - len + 1);
    Ok((series::mul(n, &log, f, len), (0..p).map(|j| h.shifted(j, h.len() + j).section(p, 0)).collect()))
}

/// F on its way up a ladder of precisions.
pub struct Teichmuller {
    /// The ring on F so far.
    pub ring: Zq,
    p: usize,
    solver: Solver,
}

impl Teichmuller {
    /// The field's own modulus, to one digit.
    pub fn new(field: &Zq, p: usize) -> Self {
        Self { ring: field.on_dense_modulus(field.modulus()), p, solver: Solver::default() }
    }

    /// Goes on to at most twice the digits.
    pub fn step(&mut self, digits: u32) -> Result<()> {
        let (low, k) = (self.ring.scalars(), self.ring.precision());
        let high = low.at(digits);
        let f = high.pad(&self.ring.modulus().reversed());
        let (len, (error, factors)) = (f.len(), defect(&low, &high, &f, self.p)?);
        let factors: Vec<_> = factors.into_iter().map(|factor| low.shift_up(&factor, 1)).collect();
        let (sections, ring) = (Sections::new(low.n(), &factors, len + 2, harley::saved_bits(&low)), low.clone());
        self.solver.push(&low, Box::new(move |delta| Ok(sections.apply(ring.n(), delta).slice(0..len))));
        let delta = self.solver.solve(&low.shift_down(&error, k), digits - k)?;
        self.ring = self.ring.on_refined_modulus(&high.n().add(&f, &high.shift_up(&delta, k)).reversed(), digits);
        Ok(())
    }
}
