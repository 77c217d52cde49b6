//! Trager: where the norm of f(x − s·θ) has no repeated factor, each of its factors meets f in one factor.

use crate::algebra::{AnyRing, Element, Polys, Quotient, Ring};
use crate::error::Result;

/// The factors of a monic `f` without repeated ones, over the `field` that is this `quotient`.
pub fn factor(field: &AnyRing, quotient: &Quotient<AnyRing>, f: &[Element]) -> Result<Vec<Vec<Element>>> {
    let (polys, base, theta) = (Polys(field.clone()), quotient.base(), field.generator()?);
    let mut shift = field.zero();
    loop {
        let shifted = polys.compose(f, &polys.linear(&shift))?;
        let norm = quotient.polynomial_norm(&shifted.iter().map(|c| c.poly().clone()).collect())?;
        if super::radical(base, &norm)?.len() == norm.len() {
            let back = polys.linear(&field.neg(&shift));
            let meet = |g: &[Element]| polys.compose(&polys.gcd(&field.embed_all(base, g)?, &shifted)?, &back);
            return super::factor(base, &norm)?.iter().map(|g| meet(&g.0)).collect();
        }
        shift = field.add(&shift, &theta);
    }
}
