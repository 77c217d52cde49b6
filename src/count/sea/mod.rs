//! The method of Schoof, Elkies and Atkin (Schoof 1995): the trace t of Frobenius over a field of q = p^d elements is
//! found modulo small primes ℓ, and then by a search among the values that remain. The method needs j ≠ 0, 1728 and a p
//! above those primes. Its time grows about as (log q)⁴.
//!
//! On the points of order ℓ, Frobenius satisfies φ² − t·φ + q = 0. A modular polynomial has a root for each subgroup of
//! order ℓ. No table of modular polynomials in two variables is stored: the polynomial of the given curve is computed
//! directly over its field.
//!
//! | Step | Files |
//! | --- | --- |
//! | The modular polynomial | `table.rs` for what depends only on p, `modular.rs`, `eisenstein.rs`, `jets.rs` |
//! | Does it have a root? | `prime.rs` |
//! | If so, an isogeny, and the eigenvalue of φ on its kernel, which gives t mod ℓ | `elkies.rs`, `eigenvalue.rs` |
//! | If not, the order of φ on the subgroups, which leaves some t mod ℓ | `atkin.rs` |
//! | Which primes to take, and when to stop | `schedule.rs`, `plan.rs`, `cost.rs` |
//! | The search | `sides.rs`, `listing.rs`, `search.rs` |
//!
//! A prime ℓ is called an Elkies prime if the polynomial has a root in the field, and an Atkin prime if not.
//! `subgroups.rs` uses the same polynomial to list the isogenies of a curve.

mod atkin;
mod cost;
mod eigenvalue;
mod eisenstein;
mod elkies;
mod jets;
mod listing;
mod modular;
mod plan;
mod prime;
mod schedule;
mod search;
mod sides;
mod subgroups;
mod table;

pub use subgroups::kernels;

use super::{Method, bsgs, candidates, enumerate, has_extra_automorphisms};
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;
use schedule::AbortTest;

/// The trace of Frobenius.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let always_wanted = |_, _| true;
    trace_or_abort(curve, &always_wanted)?.ok_or(Error::Internal("a curve was rejected without a sieve"))
}

/// The trace, unless `is_wanted` rejects the curve on learning whether some ℓ divides its number of points.
pub fn trace_or_abort(curve: &Curve<FiniteField>, is_wanted: AbortTest) -> Result<Option<Integer>> {
    let field = &curve.ring;
    if *field.p() <= 3 {
        return Method::Sea.refuse("a characteristic of at least 5");
    }
    if has_extra_automorphisms(curve) {
        return Method::Sea.refuse("a j other than 0 and 1728");
    }
    if field.q() < bsgs::LEAST_FIELD {
        return enumerate::trace(curve).map(Some);
    }
    let short = curve.short_model();
    let Some(plan) = watch::stage("small primes", || schedule::gather(&short, is_wanted))? else { return Ok(None) };
    let traces = watch::stage("match and sort", || search::candidates(&short, &plan))?;
    let trace = candidates::decide(&short, traces)?;
    candidates::confirm(curve, &trace)?;
    Ok(Some(trace))
}
