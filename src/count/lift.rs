//! Counting from the canonical lift (Satoh 2000; Harley 2002), for an ordinary curve with j ≠ 0, 1728 and a small p.
//!
//! The field has q = p^d elements. The trace is u + q/u, where u is the eigenvalue of Frobenius that is a p-adic unit
//! (`unit_root.rs`). Write u = ζ·exp(log u), where ζ is a root of unity. The two factors are found separately.
//!
//! - log u depends on j alone. `lift/canonical/` finds the canonical lift of j by Newton's method, as a point of a
//!   modular curve, and then computes log u from the norm of a unit that is a function of that point.
//! - ζ is read from the curve over the finite field, and distinguishes it from its twist. For odd p the norm of the
//!   Hasse invariant is u mod p, and ζ is the Teichmüller lift of that norm. For p = 2, ζ is the sign `twist_class`.
//!
//! The cost is about quadratic in d, and linear in p.

use super::{Method, has_extra_automorphisms, unit_root};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::lift::canonical::CanonicalModularPoint;
use crate::runtime::watch;
use rug::Integer;

/// The trace of Frobenius. The curve is over a finite field, which is given as Z_q modulo p.
pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    let field = &curve.ring;
    let p = curve.small_p()?;
    let hasse = curve.nonzero_hasse_invariant()?;
    if has_extra_automorphisms(curve) {
        return Method::Lift.refuse("a j other than 0 and 1728");
    }
    let ring = unit_root::ring_of_unit_root(field);
    let lift = CanonicalModularPoint::for_unit_root(field, p, &curve.j_invariant()?, ring.precision())?;
    watch::stage("norm", || {
        let log = lift.log_of_unit_root(&ring, p)?;
        let zeta = match p {
            2 => ring.int(curve.twist_class()?.into()),
            _ => ring.teichmuller(&ring.integer(&field.field_norm(&hasse)?))?,
        };
        let u = ring.mul(&zeta, &ring.exp(&log)?);
        unit_root::trace(field, &ring, &u)
    })
}
