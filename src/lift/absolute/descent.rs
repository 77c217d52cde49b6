//! The absolute Frobenius of a supersingular curve E over GF(p^d) that is isomorphic to a curve E_0 over GF(p).
//!
//! The Frobenius of E_0 over GF(p^d) is the d-th power of its Frobenius over GF(p), which `supersingular.rs` lifts. A
//! lift of the isomorphism carries that to a model which reduces to the equation of E.

use super::family::{SupersingularFamily, frobenius_ring};
use super::{SupersingularTrace, supersingular};
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::{Change, Curve, Isogeny, Origin};
use crate::error::{Error, LiftError, Result};
use rug::Integer;

/// E_0, and the change over the field of E that takes it to E.
fn model_over_prime_field(curve: &Curve<AnyRing>) -> Result<(Curve<AnyRing>, Change)> {
    let field = &curve.ring;
    let prime_field = field.ground();
    let descend = |c: &Element| prime_field.convert(field, c);
    if let Ok(same_equation) = curve.general_model().map(prime_field, descend) {
        return Ok((same_equation, Change::scaling(field, field.one())));
    }
    let j = descend(&curve.j_invariant()?).map_err(|_| LiftError::NoDescent)?;
    for twist in Curve::with_j(prime_field, &j)?.twists()? {
        if let Some(change) = twist.over(field)?.isomorphism(curve)? {
            return Ok((twist, change));
        }
    }
    Err(LiftError::NoDescent.into())
}

/// The endomorphism, as a chain of d equal isogenies of degree p.
pub fn endomorphism(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Isogeny<AnyRing>> {
    let (e0, change) = model_over_prime_field(curve)?;
    let trace = trace_of(&e0.finite()?)?.ok_or(Error::Internal("a twist of a supersingular curve is ordinary"))?;
    let ring = frobenius_ring(&curve.ring, digits, &trace)?;
    let over_zp = supersingular::endomorphism(&SupersingularFamily::new(&e0, &trace, digits)?)?;

    // From Z_p[u] to Z_q[u], coefficient by coefficient.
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
