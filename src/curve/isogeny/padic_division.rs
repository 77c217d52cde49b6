//! Exact divisions of the polynomials of an isogeny, which over a p-adic ring must lose few digits.
//!
//! A kernel that reduces to zero has roots of negative valuation. Its polynomial then has a unit as its constant term
//! and a non-unit as its leading coefficient. So the usual long division, which divides by the leading coefficient,
//! would lose digits at every step.
//!
//! In the code, `is_local` says that a ring is p-adic.

use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::error::{Error, Result};

/// The index of the coefficient of `f` that is best to divide by. Over a p-adic ring it is the highest of those with
/// the least valuation, and otherwise it is the leading coefficient.
pub fn pivot(k: &AnyRing, f: &[Element]) -> Result<usize> {
    let mut known = (0..f.len()).rev().filter(|&i| !k.is_zero(&f[i]));
    // These coefficients are all nonzero, so each has a finite valuation.
    let best = if k.is_local() { known.min_by_key(|&i| k.valuation(&f[i], None).ok()) } else { known.next() };
    best.ok_or_else(|| Error::precision("the dual has no known digit", k.precision_cap().unwrap_or(0) + 1))
}

/// The constant c with f = c·g.
pub fn constant_quotient(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Element> {
    let i = pivot(&polys.0, g)?;
    polys.0.div(&polys.coefficient(f, i), &g[i])
}

/// f/g for a g that divides f. If the pivot of g is its constant term, f and g are divided as power series.
pub fn exact_quotient(polys: &Polys<AnyRing>, f: &Poly<AnyRing>, g: &[Element]) -> Result<Poly<AnyRing>> {
    if polys.0.is_exact() || pivot(&polys.0, g)? > 0 {
        return polys.quotient(f, g);
    }
    let len = (f.len() + 1).saturating_sub(g.len());
    Ok(polys.truncate(&polys.mul(f, &polys.series_inverse(g, len)?), len))
}
