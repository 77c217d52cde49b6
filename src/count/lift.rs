//! Counting from the canonical lift (Satoh 2000; Harley 2002), for an ordinary curve with j ≠ 0, 1728 and a small p.
//!
//! The unit root of `unit_root.rs` is u = ζ·exp(log u), where ζ is a root of unity. `lift/canonical/` finds the lift of
//! j by Newton's method, and from a norm there log u, which depends on j alone. ζ comes from the curve mod p, and
//! carries the twist: for odd p it lifts the norm of the Hasse invariant, which is u mod p, and for p = 2 it is a sign.
//!
//! The cost is about quadratic in d, and linear in p.

use super::{Method, has_extra_automorphisms, unit_root};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::lift::canonical::CanonicalPoint;
use crate::runtime::watch;
use rug::Integer;

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    let field = &curve.ring;
    let p = curve.small_p()?;
    let hasse = curve.require_ordinary()?;
    if has_extra_automorphisms(curve) {
        return Method::Lift.refuse("a j other than 0 and 1728");
    }
    let ring = unit_root::deciding_ring(field);
    let lift = CanonicalPoint::for_unit_root(field, p, &curve.j_invariant()?, ring.precision())?;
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
