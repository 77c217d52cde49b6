//! All the rational subgroups of a prime order, from the roots of the modular polynomial.
//!
//! Subgroups can share a root, as they do at j = 0 and 1728 and on supersingular curves. But each moves with the curve in
//! its own way, so the roots that are series in ε over the field are just the rational subgroups.

use super::elkies::{Image, Jet, ORDER, flow, taylor};
use super::modular::{Forms, Jets, Modular};
use super::table::Table;
use crate::algebra::any::elements;
use crate::algebra::factor::finite;
use crate::algebra::{AnyRing, Element, Field, FiniteField, Polys, Ring, Scalar};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;

/// The lengths of the series that are tried.
const ORDERS: [usize; 3] = [ORDER, 10, 24];

/// The roots of `f`, whose coefficients are right to `known` terms, each to `wanted` terms, unless that is too few to
/// tell them apart. A multiple root r mod ε is split by y → r + ε·y.
fn series_roots(jets: &Jets, f: &[Jet], known: usize, wanted: usize) -> Result<Option<Vec<Jet>>> {
    let (k, polys, outer) = (jets.base(), &jets.polys, Polys(jets.clone()));
    let content = f.iter().filter_map(|c| c.iter().position(|term| !k.is_zero(term))).min().unwrap_or(known);
    let Some(known) = known.checked_sub(content).filter(|&known| known >= wanted.max(1)) else { return Ok(None) };
    let f: Vec<Jet> = f.iter().map(|c| polys.truncate(&c[content.min(c.len())..], known)).collect();
    let mut found = Vec::new();
    for root in finite::roots(k, &polys.monic(&polys.map(&f, |c| polys.coefficient(c, 0)))?)? {
        watch::checkpoint()?;
        let (root, moved) = (polys.constant(root.clone()), taylor(jets, &f, &polys.constant(root), known + 1));
        let rests = if let Ok(inverse) = k.inv(&polys.coefficient(&moved[1], 0)) {
            vec![
                (1..wanted)
                    .fold(jets.zero(), |y, _| jets.sub(&y, &polys.scalar_mul(&outer.evaluate(&moved, &y), &inverse))),
            ]
        } else {
            let scaled: Vec<_> =
                moved.iter().enumerate().map(|(i, c)| polys.truncate(&polys.shift(c, i), known)).collect();
            let Some(inner) = series_roots(jets, &scaled, known, wanted.saturating_sub(1))? else { return Ok(None) };
            inner.iter().map(|y| polys.shift(y, 1)).collect()
        };
        found.extend(rests.iter().map(|rest| polys.truncate(&polys.add(&root, rest), wanted)));
    }
    Ok(Some(found))
}

/// The kernels on y² = x³ + A·x + B for 5 ≤ ℓ < p − 1, unless the series do not tell them apart.
fn short_kernels(curve: &Curve<FiniteField>, l: usize) -> Result<Option<Vec<Vec<Scalar>>>> {
    let (k, polys, forms) = (&curve.ring, Polys(curve.ring.clone()), Forms::of(curve)?);
    let (modular, (e2, short)) = (Modular::new(&forms, l, &*Table::shared(k.p(), l..l + 1)?)?, flow(&forms, ORDER)?);
    for order in ORDERS.into_iter().filter(|&order| *k.p() > order) {
        let moving = flow(&forms, order)?.1;
        let parts = modular.moving(&moving)?;
        let u: Vec<Jet> = (0..=l + 1).map(|i| polys.map(&parts, |part| polys.coefficient(part, i))).collect();
        if let Some(roots) = series_roots(&moving.ring, &u, order, ORDER)? {
            return roots
                .iter()
                .map(|h| Image::at(&short.ring, l as i64, &e2, h)?.kernel(curve, l))
                .collect::<Result<_>>()
                .map(Some);
        }
    }
    Ok(None)
}

/// The polynomials of the rational subgroups of a prime order ℓ, over a finite field, QQ or a number field.
pub fn kernels(curve: &Curve<AnyRing>, l: usize) -> Result<Vec<Vec<Element>>> {
    if l >= 5 && curve.ring.is_finite() && curve.ring.prime().is_some_and(|p| *p > l + 1) {
        let finite = curve.finite()?;
        let (k, polys) = (&finite.ring, Polys(finite.ring.clone()));
        // The short model has 36x + 3·b2 for x.
        let line = vec![k.times(3, &finite.b_invariants().b2), k.int(36)];
        if let Some(found) = short_kernels(&finite.short_model(), l)? {
            return found.iter().map(|kernel| Ok(elements(polys.monic(&polys.compose(kernel, &line)?)?))).collect();
        }
    }
    curve.kernels_by_division(l)
}
