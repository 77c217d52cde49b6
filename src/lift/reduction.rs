//! The reduction of a p-adic curve.

use super::mestre;
use crate::algebra::{AnyRing, Error, Result, Ring, Zq};
use crate::curve::Curve;

/// The curve over the residue field. A curve over a finite field is its own reduction.
pub fn reduction(curve: &Curve<AnyRing>) -> Result<Curve<AnyRing>> {
    let ring = &curve.ring;
    if ring.is_finite() {
        return Ok(curve.clone());
    } else if !ring.is_local() {
        return Err(Error::Domain(format!("the curve is over {}, which is neither finite nor p-adic", ring.brief())));
    }
    let field = ring.residue_field()?;
    let integral = match &curve.legendre {
        Some(pair) if field.is_zero(&field.int(2)) => &mestre::integral_model(ring, pair)?,
        _ => curve,
    };
    integral.map(field, |c| ring.reduce(c)).and_then(Curve::checked).map_err(|error| match error {
        Error::Singular | Error::Domain(_) => Error::BadReduction,
        other => other,
    })
}

/// The [`reduction`] over a field on one modulus.
pub fn plain_reduction(curve: &Curve<AnyRing>) -> Result<Curve<Zq>> {
    let reduced = reduction(curve)?;
    let (field, embedding) = reduced.ring.flattened()?;
    reduced.map(field.finite()?, |c| Ok(embedding(c).packed().clone()))
}
