//! All the rational subgroups of a prime order ℓ, from the roots of the modular polynomial (`modular.rs`, `elkies.rs`).
//!
//! Subgroups can share a root, as they do at j = 0 and 1728 and on supersingular curves. But when the curve is deformed
//! with a parameter ε (`eisenstein.rs`), the root of each subgroup becomes a different series in ε. These series are
//! computed as jets, that is, to a few terms. Those whose coefficients lie in the field belong exactly to the rational
//! subgroups.
//!
//! That method needs a finite field of characteristic p with 5 ≤ ℓ < p − 1, and jets that are long enough. Otherwise
//! the division polynomial is factored, whose degree is about ℓ²/2 and not ℓ + 1.

use super::eisenstein::EisensteinValues;
use super::elkies::{ElkiesImage, JET_TERMS};
use super::jets::{all_roots, transposed};
use super::modular::ModularPolynomial;
use super::table::ModularTable;
use crate::algebra::any::elements;
use crate::algebra::{AnyRing, Element, Field, FiniteField, Polys, Ring, Scalar};
use crate::curve::Curve;
use crate::error::Result;

/// The lengths of the jets that are tried in turn. The first suffices for simple roots. Separating a shared root uses
/// up further terms.
const JET_LENGTHS: [usize; 3] = [JET_TERMS, 10, 24];

/// The polynomials of the rational subgroups of a prime order ℓ, over a finite field, QQ or a number field.
pub fn kernels(curve: &Curve<AnyRing>, l: usize) -> Result<Vec<Vec<Element>>> {
    if l >= 5 && curve.ring.is_finite() && curve.ring.prime().is_some_and(|p| *p > l + 1) {
        let finite = curve.finite()?;
        if let Some(found) = kernels_on_short_model(&finite.short_model(), l)? {
            let k = &finite.ring;
            let polys = Polys(k.clone());
            // The short model has 36x + 3·b2 for x.
            let short_x = vec![formula!(k: 3*finite.b_invariants().b2), k.int(36)];
            return found.iter().map(|kernel| Ok(elements(polys.monic(&polys.compose(kernel, &short_x)?)?))).collect();
        }
    }
    curve.kernels_by_division(l)
}

/// The kernels on y² = x³ + A·x + B for 5 ≤ ℓ < p − 1, unless the jets do not tell them apart.
fn kernels_on_short_model(curve: &Curve<FiniteField>, l: usize) -> Result<Option<Vec<Vec<Scalar>>>> {
    let p = curve.ring.p();
    let values = EisensteinValues::of(curve)?;
    let table = ModularTable::shared(p, l..l + 1)?;
    let modular = ModularPolynomial::new(&values, l, &table)?;
    // Term n of a jet needs a division by n, so p bounds the length.
    for len in JET_LENGTHS.into_iter().filter(|&len| *p > len) {
        let long = values.moving(len)?.values;
        // The modular polynomial has ℓ + 2 coefficients, each of which is now a jet.
        let u = transposed(&long.ring.polys, &modular.moving(&long)?, l + 2);
        let Some(roots) = all_roots(&long.ring, &u, len, JET_TERMS)? else { continue };
        let moving = values.moving(JET_TERMS)?;
        let mut kernels = Vec::new();
        for h in &roots {
            kernels.push(ElkiesImage::at(&moving, l, h)?.kernel(curve, l)?);
        }
        return Ok(Some(kernels));
    }
    Ok(None)
}
