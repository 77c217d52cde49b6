//! Jets: power series in ε over a finite field, cut after a few terms, and the roots of polynomials over them.
//!
//! A quantity that is computed from jets comes with its derivatives in ε. `elkies.rs` needs the derivatives of a root
//! of the modular polynomial, as the curve is deformed with ε.

use crate::algebra::factor::finite;
use crate::algebra::{FiniteField, Polys, Quotient, Ring, Scalar};
use crate::error::Result;
use crate::runtime::watch;

/// The coefficients of 1, ε, ε² and so on.
pub type Jet = Vec<Scalar>;

/// The ring of the jets modulo a power of ε.
pub type Jets = Quotient<FiniteField>;

/// The first `len` coefficients of f(x + y) as a polynomial in y, by Horner's rule.
fn taylor<R: Ring>(k: &R, f: &[R::El], x: &R::El, len: usize) -> Vec<R::El> {
    let mut shifted = vec![k.zero(); len];
    for c in f.iter().rev() {
        for i in (0..len).rev() {
            let carried = if i > 0 { &shifted[i - 1] } else { c };
            shifted[i] = formula!(k: shifted[i]*x + carried);
        }
    }
    shifted
}

/// Rewrites Σ parts\[n\](y)·εⁿ as a polynomial in y whose coefficients are jets, and returns its first `len`
/// coefficients.
pub fn transposed(polys: &Polys<FiniteField>, parts: &[Vec<Scalar>], len: usize) -> Vec<Jet> {
    (0..len).map(|i| polys.map(parts, |part| polys.coefficient(part, i))).collect()
}

/// The root y ≡ 0 of f to `terms` terms, given 1/f′(0) mod ε. Each step of y ← y − f(y)/f′(0) gains a term.
fn root_above_zero(jets: &Jets, f: &[Jet], over_slope: &Scalar, terms: usize) -> Jet {
    let over_jets = Polys(jets.clone());
    let mut y = jets.zero();
    for _ in 1..terms {
        y = jets.sub(&y, &jets.polys.scalar_mul(&over_jets.evaluate(f, &y), over_slope));
    }
    y
}

/// The jet above a simple `root` of the polynomial Σ parts\[n\]·εⁿ.
pub fn lift_simple_root(jets: &Jets, parts: &[Vec<Scalar>], root: &Scalar) -> Result<Jet> {
    let k = jets.base();
    let terms = jets.degree();
    // Write the jet as root + y. Then y is a multiple of ε, so part n matters only up to y^(terms − n − 1).
    let shifted: Vec<_> = parts.iter().enumerate().map(|(n, part)| taylor(k, part, root, terms - n)).collect();
    let over_slope = k.inv(&shifted[0][1])?;
    let y = root_above_zero(jets, &transposed(&jets.polys, &shifted, terms), &over_slope, terms);
    Ok(jets.add(&y, &jets.polys.constant(root.clone())))
}

/// All roots of `f` modulo ε^wanted. The coefficients of `f` are known modulo ε^known, and the result is `None` if that
/// does not suffice to separate the roots.
///
/// A multiple root r mod ε is split by y → r + ε·y, as in Newton and Puiseux's method.
pub fn all_roots(jets: &Jets, f: &[Jet], known: usize, wanted: usize) -> Result<Option<Vec<Jet>>> {
    let k = jets.base();
    let polys = &jets.polys;
    // Divide by the power of ε that all coefficients share.
    let order = |c: &Jet| c.iter().position(|term| !k.is_zero(term));
    // A coefficient that is zero has no `order`, and counts as divisible by ε^known.
    let content = f.iter().filter_map(order).min().unwrap_or(known);
    if known < content + wanted.max(1) {
        return Ok(None);
    }
    let known = known - content;
    let f: Vec<Jet> = f.iter().map(|c| polys.truncate(&c[content.min(c.len())..], known)).collect();

    let reduced = polys.monic(&polys.map(&f, |c| polys.coefficient(c, 0)))?;
    let mut found = Vec::new();
    for root in finite::roots(k, &reduced)? {
        watch::checkpoint()?;
        let root = polys.constant(root);
        // The correction y is a multiple of ε, so y^known vanishes. One term more keeps the slope when known = 1.
        let shifted = taylor(jets, &f, &root, known + 1);
        let corrections = if let Ok(over_slope) = k.inv(&polys.coefficient(&shifted[1], 0)) {
            vec![root_above_zero(jets, &shifted, &over_slope, wanted)]
        } else {
            let scaled: Vec<_> =
                shifted.iter().enumerate().map(|(i, c)| polys.truncate(&polys.shift(c, i), known)).collect();
            let Some(inner) = all_roots(jets, &scaled, known, wanted.saturating_sub(1))? else { return Ok(None) };
            inner.iter().map(|y| polys.shift(y, 1)).collect()
        };
        for correction in &corrections {
            found.push(polys.truncate(&polys.add(&root, correction), wanted));
        }
    }
    Ok(Some(found))
}
