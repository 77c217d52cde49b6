//! Carls, Section 7: a lift of the absolute Frobenius (x, y) → (x^q, y^q) of a curve over GF(q) to an endomorphism.
//!
//! With q = p^d and the trace t, there are four cases:
//!
//! | Curve | The lift | File |
//! | --- | --- | --- |
//! | Ordinary | The d lifts of x → x^p round the conjugates of the canonical lift | `ordinary.rs` |
//! | t² = 4q | Multiplication by t/2, on any lift of the curve | Here |
//! | Supersingular over GF(p) | A fixed point in a family of lifts | `supersingular.rs`, `family.rs` |
//! | Supersingular with a model over GF(p) | The d-th power of the lift of that model | `descent.rs` |

mod descent;
mod family;
mod ordinary;
mod supersingular;

use crate::algebra::{AnyRing, Field, FiniteField};
use crate::curve::{Curve, Isogeny};
use crate::error::{LiftError, Result};
use crate::runtime::watch;
use family::SupersingularFamily;
use rug::Integer;

/// A function that returns the trace of a supersingular curve, and `None` for an ordinary one. The module `count`
/// depends on this one, so the caller passes the function in.
pub type SupersingularTrace<'a> = &'a dyn Fn(&Curve<FiniteField>) -> Result<Option<Integer>>;

/// For a curve over a finite field, an endomorphism of a p-adic lift that reduces to the curve's Frobenius. It has
/// `digits` p-adic digits.
pub fn absolute_frobenius_lift(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Isogeny<AnyRing>> {
    let finite = require_finite(curve)?;
    let q = finite.ring.as_zq().q();
    watch::stage("absolute Frobenius", || match trace_of(&finite)? {
        None => ordinary::endomorphism(curve, digits),
        Some(trace) if trace.clone().square() == q * 4 => {
            let ring = curve.ring.unramified(digits)?;
            let lift = curve.general_model().map(&ring, |c| ring.lift(c))?;
            Ok(Isogeny::deferred_multiplication(&lift, &(trace / 2)))
        }
        Some(trace) if is_over_prime_field(curve) => {
            supersingular::endomorphism(&SupersingularFamily::new(curve, &trace, digits)?)
        }
        Some(_) => descent::endomorphism(curve, digits, trace_of),
    })
}

/// The curves that approach the lift of a supersingular curve over GF(p).
pub fn frobenius_iterates(
    curve: &Curve<AnyRing>,
    digits: &Integer,
    trace_of: SupersingularTrace,
) -> Result<Vec<Curve<AnyRing>>> {
    let trace = match trace_of(&require_finite(curve)?)? {
        Some(trace) if is_over_prime_field(curve) => trace,
        _ => return Err(LiftError::NoIterates.into()),
    };
    watch::stage("absolute Frobenius", || supersingular::iterates(&SupersingularFamily::new(curve, &trace, digits)?))
}

fn require_finite(curve: &Curve<AnyRing>) -> Result<Curve<FiniteField>> {
    if curve.ring.is_finite() { curve.finite() } else { Err(LiftError::NotFinite(curve.ring.brief()).into()) }
}

/// Whether the field is GF(p), which is the one finite field that is not an extension of a `base`.
fn is_over_prime_field(curve: &Curve<AnyRing>) -> bool {
    curve.ring.base().is_none()
}
