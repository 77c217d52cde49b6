//! The unit root u of Frobenius, which gives the trace as u + q/u.

use super::hasse_bound;
use crate::algebra::{Ring, Zq};
use crate::error::{CurveError, Result};
use crate::kernel::Packed;
use rug::Integer;

/// A wrong unit root passes Hasse's bound with a chance of at most 2 to the minus this.
const SPARE_BITS: u32 = 12;

/// The ring Z/p^N in which u decides the trace, with spare digits.
pub fn deciding_ring(field: &Zq) -> Zq {
    let (width, mut digits) = (hasse_bound(field) << (SPARE_BITS + 1), field.degree() as u32 / 2 + 1);
    while field.p_power(digits) <= width {
        digits += 1;
    }
    field.scalars().at(digits)
}

/// The balanced residue of u + q/u.
pub fn trace(field: &Zq, ring: &Zq, u: &Packed) -> Result<Integer> {
    Ok(ring.n().balanced(ring.add(u, &ring.scale(&ring.inv(u)?, &field.q())).get(0)))
}

/// The root of x² − t·x + q that is a unit, in a `ring` of degree 1.
pub fn unit_root(ring: &Zq, t: &Integer, q: &Integer) -> Result<Packed> {
    if t.is_divisible(ring.p()) {
        return Err(CurveError::Supersingular.into());
    }
    ring.newton(
        &ring.integer(t),
        |r, x| Ok(r.add(&r.mul(&r.sub(x, &r.integer(t)), x), &r.integer(q))),
        |r, x| Ok(r.sub(&r.add(x, x), &r.integer(t))),
    )
}
