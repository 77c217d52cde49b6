//! Exact divisions of the polynomials of an isogeny, which over a p-adic ring must lose few digits.
//!
//! A kernel that reduces to zero has roots of negative valuation. Its polynomial then has a unit at the bottom and a
//! multiple of p at the top, so the usual division, from the top, would lose digits at every step.

use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::error::{Error, Result};

/// The degree of the highest coefficient of `f` among those that cost the fewest digits to divide by.
pub fn pivot(k: &AnyRing, f: &[Element]) -> Result<usize> {
    let mut known = (0..f.len()).rev().filter(|&i| !k.is_zero(&f[i]));
    let best = if k.is_local() { known.min_by_key(|&i| k.valuation(&f[i], None).ok()) } else { known.next() };
    best.ok_or_else(|| Error::precision("the dual has no known digit", k.precision_cap().unwrap_or(0) + 1))
}

/// The constant c with f = c·g.
pub fn constant_quotient(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Element> {
    let i = pivot(&polys.0, g)?;
    polys.0.div(&polys.coefficient(f, i), &g[i])
}

/// f/g for a g that divides f. If the pivot of g is its constant term, they are divided as power series.
pub fn exact_quotient(polys: &Polys<AnyRing>, f: &Poly<AnyRing>, g: &[Element]) -> Result<Poly<AnyRing>> {
    if polys.0.is_exact() || pivot(&polys.0, g)? > 0 {
        return polys.quotient(f, g);
    }
    let len = (f.len() + 1).saturating_sub(g.len());
    Ok(polys.truncate(&polys.mul(f, &polys.series_inverse(g, len)?), len))
}
