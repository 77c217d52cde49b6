//! The unit root u of an ordinary curve: the root of x² − t·x + q that is a p-adic unit.
//!
//! The other root is q/u, so t = u + q/u. By Hasse's bound, u modulo a power of p above 4√q decides t. `lift.rs` and
//! `agm.rs` count in this way.

use super::hasse_bound;
use crate::algebra::{Ring, Zq};
use crate::error::{CurveError, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The bits beyond those that decide t. A wrong unit root passes Hasse's bound with a chance of about 2 to the minus
/// this.
const SPARE_BITS: u32 = 12;

/// The ring Z/p^N in which u decides the trace, with spare digits.
pub fn deciding_ring(field: &Zq) -> Zq {
    let width = (hasse_bound(field) * 2u32) << SPARE_BITS;
    let mut digits = field.degree() as u32 / 2 + 1;
    while field.p_power(digits) <= width {
        digits += 1;
    }
    field.scalars().at(digits)
}

/// The residue of u + q/u that is least in size.
pub fn trace(field: &Zq, ring: &Zq, u: &Packed) -> Result<Integer> {
    let other_root = ring.scale(&ring.inv(u)?, &field.q());
    Ok(ring.n().balanced(ring.add(u, &other_root).get(0)))
}

/// u in a `ring` of degree 1, by Newton's method from u ≡ t mod p.
pub fn unit_root(ring: &Zq, t: &Integer, q: &Integer) -> Result<Packed> {
    if t.is_divisible(ring.p()) {
        return Err(CurveError::Supersingular.into());
    }
    ring.newton(
        &ring.integer(t),
        |k, x| Ok(formula!(k: (x - k.integer(t))*x + k.integer(q))),
        |k, x| Ok(formula!(k: x + x - k.integer(t))),
    )
}
