//! The lift of Frobenius as a user asks for it (Carls, Theorem 3.1): the checks of the arguments, and the choice of
//! way.
//!
//! A p-adic curve with ordinary reduction has one lift, which `ordinary.rs` finds. With supersingular reduction, or
//! over a number field, the user names the kernel, as in the examples of Section 1. Then `subgroup/given.rs` and
//! `number_field.rs` check it, and `formulas/` gives the isogeny.

use super::formulas;
use super::number_field::PrimeOfReduction;
use super::ordinary::{ordinary_lift, require_ordinary};
use super::subgroup::GivenKernel;
use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Place};
use crate::curve::{Curve, Isogeny, small_p};
use crate::error::{LiftError, Result};
use crate::runtime::watch;

/// The isogeny with the given kernel, or for ordinary reduction with the one in the kernel of reduction. Only a number
/// field needs to be told the `prime`.
pub fn frobenius_lift(
    curve: &Curve<AnyRing>,
    kernel: Option<&GivenKernel>,
    prime: Option<PrimeOfReduction>,
) -> Result<Isogeny<AnyRing>> {
    let ring = &curve.ring;
    let given_p = prime.map(PrimeOfReduction::p);
    ring.require_own_prime(given_p.as_ref())?;
    if ring.is_finite() {
        return Err(LiftError::NotLifted.into());
    }
    match kernel {
        None if ring.is_global() => Err(LiftError::NeedsKernel.into()),
        None => watch::stage("Frobenius lift", || ordinary_lift(curve)),
        Some(kernel) => {
            let p = given_p.as_ref().or(ring.prime()).ok_or(LiftError::NeedsPrime)?;
            primes::require_prime(p)?;
            with_kernel(curve, kernel, small_p(p)?, prime)
        }
    }
}

fn with_kernel(
    curve: &Curve<AnyRing>,
    kernel: &GivenKernel,
    p: usize,
    prime: Option<PrimeOfReduction>,
) -> Result<Isogeny<AnyRing>> {
    let ring = &curve.ring;
    if p == 2 {
        return Err(LiftError::EvenKernel.into());
    }
    if ring.is_local() {
        curve.require_good_model(&Place::own(ring)?)?;
    }
    let v = watch::stage("checking the kernel", || kernel.kernel_polynomial(curve, p))?;
    // A kernel that passes is then the only one, and the ordinary way keeps all the digits.
    if ring.is_unramified() && require_ordinary(curve).is_ok() {
        return ordinary_lift(curve);
    }
    if let Some(prime) = prime
        && ring.is_global()
    {
        prime.require_frobenius(curve, &v[v.len() - 1])?;
    }
    let lift = formulas::isogeny(curve, &v, p)?;
    if matches!(kernel, GivenKernel::Polynomial(_)) && !lift.lands()? {
        return Err(LiftError::BadKernel(format!("its roots are not the points of one subgroup of order {p}")).into());
    }
    Ok(lift)
}
