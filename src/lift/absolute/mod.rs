//! The lift of the absolute Frobenius x → x^q to an endomorphism.

pub mod supersingular;
use super::canonical::canonical_lift;
use super::frobenius_lift;
use crate::algebra::{AnyRing, Element, Field, FiniteField, Ring};
use crate::curve::{Change, Curve, Isogeny, Origin};
use crate::error::{Error, LiftError, Result};
use crate::runtime::watch;
use rug::Integer;
use supersingular::{Family, frobenius_ring};

/// A way to the trace of a supersingular curve, which gives nothing for an ordinary one.
pub type SupersingularTrace<'a> = &'a dyn Fn(&Curve<FiniteField>) -> Result<Option<Integer>>;

fn finite(curve: &Curve<AnyRing>) -> Result<Curve<FiniteField>> {
    if curve.ring.is_finite() { curve.finite() } else { Err(LiftError::NotFinite(curve.ring.brief()).into()) }
}

/// The d lifts of x → x^p from the canonical lift round its conjugates. The last one is led back to the first model.
fn ordinary(curve: &Curve<AnyRing>, digits: &Integer) -> Result<Isogeny<AnyRing>> {
    let (lift, d) = (canonical_lift(curve, digits)?, curve.ring.absolute_degree());
    let p = curve.finite()?.over_zq()?.small_p()?;
    watch::reserve_value(6.0 * (p * d) as f64 * lift.ring.bytes(&lift.discriminant()), "the lifts of Frobenius")?;
    let (mut steps, mut last) = (Vec::new(), frobenius_lift(&lift, None, None)?);
    for n in 1..d {
        watch::progress(n, d)?;
        let next = frobenius_lift(&last.codomain, None, None)?;
        steps.push(std::mem::replace(&mut last, next));
    }
    let change = last.codomain.change_towards(&lift, curve.free_coefficient()?)?;
    if !last.codomain.changed(&change)?.equals(&lift) {
        return Err(Error::Internal("the conjugates of the canonical lift do not close"));
    }
    steps.push(last.codomain.isomorphism_by(change, &lift)?.after(&last)?.with_origin(Origin::Maps));
    Isogeny::chain(&steps)
}

/// A curve over GF(p), and the change over the curve's own field that takes it to this one.
fn descent(curve: &Curve<AnyRing>) -> Result<(Curve<AnyRing>, Change)> {
    let (field, prime) = (&curve.ring, curve.ring.ground());
    let below = |c: &Element| prime.convert(field, c);
    if let Ok(own) = Curve::new(field, curve.coefficients().map(Clone::clone)).map(prime, below) {
        return Ok((own, Change::scaling(field, field.one())));
    }
    let j = below(&curve.j_invariant()?).map_err(|_| LiftError::NoDescent)?;
    for twist in Curve::with_j(prime, &j)?.twists()? {
        if let Some(change) = twist.over(field)?.isomorphism(curve)? {
            return Ok((twist, change));
        }
    }
    Err(LiftError::NoDescent.into())
}

/// The d-th power of the lift over GF(p), on a model that reduces to the curve's.
fn descended(curve: &Curve<AnyRing>, digits: &Integer, trace_of: SupersingularTrace) -> Result<Isogeny<AnyRing>> {
    let (small, change) = descent(curve)?;
    let trace = trace_of(&small.finite()?)?.ok_or(Error::Internal("a twist of a supersingular curve is ordinary"))?;
    let ring = frobenius_ring(&curve.ring, digits, &trace)?;
    let lift = Family::new(&small, &trace, digits)?.endomorphism()?;
    let (from, scalars) = (&lift.domain.ring, ring.base().unwrap_or(&ring));
    let widened = |c: &Element| ring.compose(scalars.embed_all(from.ground(), &from.coefficients(c))?);
    let (lift, change) = (lift.map(&ring, &widened)?, change.map(|c| ring.lift(c))?);
    let model = lift.domain.changed(&change)?;
    let (there, back) =
        (model.isomorphism_by(change.inverse(&ring)?, &lift.domain)?, lift.domain.isomorphism_by(change, &model)?);
    let step = back.after(&lift)?.after(&there)?.with_origin(Origin::Maps);
    Isogeny::chain(&vec![step; curve.ring.absolute_degree()])
}

/// An endomorphism of a lift of a curve over a finite field that reduces to its Frobenius.
pub fn absolute_frobenius_lift(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Isogeny<AnyRing>> {
    let reduced = finite(curve)?;
    watch::stage("absolute Frobenius", || match trace_of(&reduced)? {
        None => ordinary(curve, digits),
        Some(trace) if trace.clone().square() == reduced.ring.as_zq().q() * 4 => {
            let ring = curve.ring.unramified(digits)?;
            let lift = curve.general_model().map(&ring, |c| ring.lift(c))?;
            Ok(Isogeny::deferred_multiplication(&lift, &(trace / 2)))
        }
        Some(trace) if curve.ring.base().is_none() => Family::new(curve, &trace, digits)?.endomorphism(),
        Some(_) => descended(curve, digits, trace_of),
    })
}

/// The curves that approach the lift of a supersingular curve over GF(p).
pub fn frobenius_iterates(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Vec<Curve<AnyRing>>> {
    let trace = trace_of(&finite(curve)?)?.filter(|_| curve.ring.base().is_none()).ok_or(LiftError::NoIterates)?;
    watch::stage("absolute Frobenius", || Family::new(curve, &trace, digits)?.iterates())
}
