//! Counting from the canonical lift, on which a norm gives the logarithm of the unit root u.
//!
//! The root of unity in u comes from the curve mod p, and carries the twist.

use super::{Method, has_extra_automorphisms, unit_root};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::lift::canonical::CanonicalPoint;
use crate::runtime::watch;
use rug::Integer;

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    let (field, p, hasse) = (&curve.ring, curve.small_p()?, curve.require_ordinary()?);
    if has_extra_automorphisms(curve) {
        return Method::Lift.refuse("a j other than 0 and 1728");
    }
    let ring = unit_root::deciding_ring(field);
    let solution = CanonicalPoint::for_unit_root(field, p, &curve.j_invariant()?, ring.precision())?;
    watch::stage("norm", || {
        let log = solution.log_of_unit_root(&ring, p)?;
        let root_of_unity = match p {
            2 => ring.int(curve.twist_class()?.into()),
            _ => ring.teichmuller(&ring.integer(&field.field_norm(&hasse)?))?,
        };
        unit_root::trace(field, &ring, &ring.mul(&root_of_unity, &ring.exp(&log)?))
    })
}
