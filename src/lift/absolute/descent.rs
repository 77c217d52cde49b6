//! The absolute Frobenius of a supersingular curve E over GF(p^d) that is isomorphic to a curve E_0 over GF(p).
//!
//! The absolute Frobenius is (x, y) → (x^q, y^q) with q = p^d. On E_0 it is the d-th power of the Frobenius over GF(p),
//! which `supersingular.rs` lifts to the ring Z_p\[u\] of `family.rs`. A lift of the isomorphism between E_0 and E
//! carries that endomorphism to a model which reduces to the equation of E.

use super::family::{SupersingularFamily, frobenius_ring};
use super::{SupersingularTrace, supersingular};
use crate::algebra::{AnyRing, Element};
use crate::curve::{Change, Curve, Isogeny, Origin};
use crate::error::{Error, LiftError, Result};
use rug::Integer;

/// E_0, and the change over the field of E that takes it to E.
fn model_over_prime_field(curve: &Curve<AnyRing>) -> Result<(Curve<AnyRing>, Change)> {
    let field = &curve.ring;
    // The `ground` of a ring is what is left when all its generators are removed. For a finite field it is GF(p).
    let prime_field = field.ground();
    let descend = |c: &Element| prime_field.convert(field, c);
    if let Ok(same_equation) = curve.general_model().map(prime_field, descend) {
        return Ok((same_equation, Change::identity(field)));
    }
    let j = descend(&curve.j_invariant()?).map_err(|_| LiftError::NoDescent)?;
    for twist in Curve::with_j(prime_field, &j)?.twists()? {
        if let Some(change) = twist.over(field)?.isomorphism(curve)? {
            return Ok((twist, change));
        }
    }
    Err(LiftError::NoDescent.into())
}

/// The endomorphism, to `digits` p-adic digits, as a chain of d equal isogenies of degree p.
pub fn endomorphism(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Isogeny<AnyRing>> {
    let (e0, change) = model_over_prime_field(curve)?;
    let trace = trace_of(&e0.finite()?)?.ok_or(Error::Internal("a twist of a supersingular curve is ordinary"))?;
    let ring = frobenius_ring(&curve.ring, digits, &trace)?;
    let over_zp = supersingular::endomorphism(&SupersingularFamily::new(&e0, &trace, digits)?)?;

    // Embed Z_p[u] in Z_q[u], coefficient by coefficient. The `base` of Z_q[u] is Z_q, the `ground` of Z_p[u] is Z_p,
    // and `compose` forms a polynomial in u from its coefficients.
    let small_ring = &over_zp.domain.ring;
    let unramified = ring.base().unwrap_or(&ring);
    let embed = |c: &Element| ring.compose(unramified.embed_all(small_ring.ground(), &small_ring.coefficients(c))?);
    let frobenius = over_zp.map(&ring, &embed)?;

    let change = change.map(|c| ring.lift(c))?;
    let model = frobenius.domain.changed(&change)?;
    let there = model.isomorphism_by(change.inverse(&ring)?, &frobenius.domain)?;
    let back = frobenius.domain.isomorphism_by(change, &model)?;
    let step = back.after(&frobenius)?.after(&there)?.with_origin(Origin::Maps);
    Isogeny::chain(&vec![step; curve.ring.absolute_degree()])
}
