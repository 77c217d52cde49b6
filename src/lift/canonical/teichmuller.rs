//! The Teichmüller modulus F, whose roots are roots of unity, so that σ(z) = z^p.
//!
//! F is fixed by Graeffe's map G, which raises the roots to the p-th power: G(F)(t^p) = F(t)·H(t), where H is
//! the product of the F(ζt) for ζ^p = 1 ≠ ζ. The polynomials here are reversed, and begin with 1.

use super::harley::Solver;
use crate::algebra::hensel::ladder;
use crate::algebra::series::{self, Ratio};
use crate::algebra::{Result, Zq, watch};
use crate::kernel::{Modulus, Operand, Packed, Plan};

/// The polynomial of the coefficients of `a` at start, start + p, start + 2p, ….
pub fn section(a: &Packed, p: usize, start: usize) -> Packed {
    a.gather(a.len().saturating_sub(start).div_ceil(p).max(1), |i| start + i * p)
}

/// The map a → Σ_j factor_j · section_j(a), on kept transforms.
pub struct Sections {
    plan: Plan,
    factors: Vec<Operand>,
    len: usize,
}

impl Sections {
    /// For p factors, and products of `len` coefficients.
    pub fn new(n: &Modulus, factors: &[Packed], len: usize) -> Self {
        let plan = Plan::new(n, len, len);
        Self { factors: factors.iter().map(|factor| plan.operand(factor)).collect(), plan, len }
    }

    pub fn apply(&self, n: &Modulus, a: &Packed) -> Packed {
        let p = self.factors.len();
        let sections: Vec<_> = (0..p).map(|j| self.plan.operand(&section(a, p, j))).collect();
        self.plan.sum(n, &self.factors.iter().zip(&sections).collect::<Vec<_>>(), 0..self.len)
    }
}

/// G(F) − F in the ring `high`, and H in the ring `low`, in which F is right.
fn defect(low: &Zq, high: &Zq, f: &Packed, p: usize) -> Result<[Packed; 2]> {
    let (n, len) = (high.n(), f.len());
    let spread =
        |f: &Packed, step: usize, len: usize| f.gather(len, |i| if i % step == 0 { i / step } else { usize::MAX });
    if p == 2 {
        // With F = E(t²) + t·O(t²), G(F) = E² − t·O² and H = F(−t).
        let (even, odd) = (section(f, 2, 0), section(f, 2, 1));
        let g = n.sub(&series::mul(n, &even, &even, len), &n.mul(&odd, &odd).shifted(1, len));
        let even = spread(&even, 2, len);
        return Ok([n.sub(&g, f), low.cast(&n.sub(&n.add(&even, &even), f))]);
    }
    // The coefficients of t·F′/F are power sums s_k, and (G(F) − F)/F = Σ (s_pk − s_k)·t^k/k to first order.
    let guard = series::guard_digits(high.p(), len);
    let (wide, long) = (high.at(high.precision() + guard), p * (len - 1) + 1);
    let (w, padded) = (wide.n(), wide.pad(f));
    let inverse = series::inverse(w, &padded, long);
    let sums = series::mul(w, &series::theta(w, &padded), &inverse, long);
    let reciprocals = series::hypergeometric(&wide, len, guard, |i| Ratio::new(i + 1, i + 2))?.shifted(1, len);
    let log = high.shift_down(&w.mul_entries(&w.sub(&section(&sums, p, 0), &sums.slice(0..len)), &reciprocals), guard);
    let h = series::mul(low.n(), &spread(&low.cast(f), p, long), &low.cast(&inverse), long - len + 1);
    Ok([series::mul(n, &log, f, len), h])
}

/// The ring of `digits` digits on the Teichmüller modulus above the field's.
pub fn ring(field: &Zq, p: usize, digits: u32) -> Result<Zq> {
    let (mut f, mut solver) = (field.modulus().reversed(), Solver::default());
    let len = f.len();
    for pair in ladder(digits).windows(2) {
        watch::progress(pair[0] as usize, digits as usize)?;
        let (low, high) = (field.at(pair[0]), field.at(pair[1]));
        f = high.pad(&f);
        let [error, h] = defect(&low, &high, &f, p)?;
        // The derivative of G sends δ to p times section 0 of δ·H.
        let h = low.shift_up(&h, 1);
        let factor = |j: usize| if j == 0 { section(&h, p, 0) } else { section(&h.shifted(j, h.len() + j), p, 0) };
        let (sections, ring) = (Sections::new(low.n(), &(0..p).map(factor).collect::<Vec<_>>(), len + 2), low.clone());
        solver.push(&low, Box::new(move |delta| Ok(sections.apply(ring.n(), delta).slice(0..len))));
        let delta = solver.solve(&low.shift_down(&error, pair[0]))?;
        f = high.n().add(&f, &high.shift_up(&delta, pair[0]));
    }
    Ok(field.at(digits).on_dense_modulus(&f.reversed()))
}
