//! The method of Schoof, Elkies and Atkin: the trace modulo small primes ℓ, and then a search among what they leave.
//!
//! It needs no stored modular polynomials. `table.rs` has what depends only on p, and `modular.rs` makes from it the one
//! polynomial of the curve. A root of that gives an isogeny (`elkies.rs`), and the isogeny an eigenvalue of Frobenius
//! (`eigenvalue.rs`). Without a root, the order of Frobenius on the subgroups may still help (`atkin.rs`).

mod atkin;
mod eigenvalue;
mod elkies;
mod modular;
mod plan;
mod schedule;
mod search;
mod subgroups;
mod table;

pub use schedule::Sieve;
pub use subgroups::kernels;

use super::{Method, bsgs, candidates, enumerate, has_extra_automorphisms};
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The trace, unless `sieve` rejects the curve on learning whether some ℓ divides its number of points.
pub fn sifted_trace(curve: &Curve<FiniteField>, sieve: Sieve) -> Result<Option<Integer>> {
    let field = &curve.ring;
    if *field.p() <= 3 {
        return Method::Sea.refuse("a characteristic of at least 5");
    } else if has_extra_automorphisms(curve) {
        return Method::Sea.refuse("a j other than 0 and 1728");
    } else if field.q() < bsgs::LEAST_FIELD {
        return enumerate::trace(curve).map(Some);
    }
    let short = curve.short_model();
    let Some(plan) = watch::stage("small primes", || schedule::gather(&short, sieve))? else {
        return Ok(None);
    };
    let trace = candidates::decide(&short, watch::stage("match and sort", || search::candidates(&short, &plan))?)?;
    candidates::confirm(curve, &trace).map(|()| Some(trace))
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    sifted_trace(curve, &|_, _| true)?.ok_or(Error::Internal("a curve was rejected without a sieve"))
}
