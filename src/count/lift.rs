//! Counting from the derivative of the lift of Frobenius at the canonical lift: Norm(φ′/p) = u^−2.
//!
//! The root of unity in u comes from the curve mod p, and carries the twist.

use super::{Method, has_extra_automorphisms, unit_root};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::Result;
use crate::lift::canonical::Solution;
use crate::runtime::watch;
use rug::Integer;

pub fn trace(curve: &Curve<Zq>) -> Result<Integer> {
    let (field, p, hasse) = (&curve.ring, curve.small_p()?, curve.require_ordinary()?);
    if has_extra_automorphisms(curve) {
        return Method::Lift.refuse("a j other than 0 and 1728");
    }
    // The derivative has one digit less than the lift, and for p = 2 halving its logarithm costs another.
    let ring = unit_root::deciding_ring(field);
    let wide = ring.at(ring.precision() + u32::from(p == 2));
    let solution = Solution::new(field, p, &curve.j_invariant()?, wide.precision() + 1)?;
    watch::stage("norm", || {
        let log = wide.unscale(&wide.integer(&solution.log_norm_of_derivative()?), &(-2).into())?;
        let root_of_unity = match p {
            2 => ring.int(curve.twist_class()?.into()),
            _ => ring.teichmuller(&ring.integer(&field.field_norm(&hasse)?))?,
        };
        unit_root::trace(field, &ring, &ring.mul(&root_of_unity, &ring.exp(&ring.cast(&log))?))
    })
}
