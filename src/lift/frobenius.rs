//! The lift of Frobenius as a user asks for it (Carls, Theorem 3.1): this file checks the arguments, and chooses the
//! method.
//!
//! A p-adic curve with ordinary reduction has one lift, which `ordinary.rs` finds. With supersingular reduction, or
//! over a number field, the user names the kernel, as in the examples of Section 1. Then `subgroup/given.rs` and
//! `number_field.rs` check that kernel, and `formulas/` gives the isogeny.
//!
//! In the code, `Place::own` is the one place of a p-adic ring; `is_local` says that a ring is p-adic.

use super::formulas;
use super::number_field::PrimeOfReduction;
use super::ordinary::{ordinary_lift, ordinary_prime};
use super::subgroup::GivenKernel;
use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Place};
use crate::curve::{Curve, Isogeny, small_p};
use crate::error::{LiftError, Result};
use crate::runtime::watch;

/// The lift of Frobenius with the given `kernel`. If none is given, the reduction must be ordinary, and the kernel is
/// the one subgroup of order p in the kernel of reduction. The `prime` is needed only over a number field.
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

/// The lift with a kernel that the user names, after that kernel has been checked.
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
    // With ordinary reduction only one kernel passes the check, and `ordinary_lift` finds it without losing digits.
    if ring.is_unramified() && ordinary_prime(curve).is_ok() {
        return ordinary_lift(curve);
    }
    if let Some(prime) = prime
        && ring.is_global()
    {
        let leading_coefficient = &v[v.len() - 1];
        prime.require_frobenius(curve, leading_coefficient)?;
    }
    let lift = formulas::isogeny(curve, &v, p)?;
    if matches!(kernel, GivenKernel::Polynomial(_)) && !lift.lands_on_codomain()? {
        return Err(LiftError::BadKernel(format!("its roots are not the points of one subgroup of order {p}")).into());
    }
    Ok(lift)
}
