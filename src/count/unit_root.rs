//! The unit root u of an ordinary curve: the root of x² − t·x + q that is a p-adic unit.
//!
//! Here t is the trace of Frobenius over a field of q = p^d elements. The other root is q/u, so t = u + q/u. By Hasse's
//! bound, u modulo a power of p above 4√q determines t. `lift.rs` and `agm.rs` count in this way.
//!
//! In the code, `ring.at(m)` is the same ring modulo p^m; `scalars()` is the subring Z/p^m; `n()` is the arithmetic of
//! plain vectors and polynomials modulo the same power of p.

use super::hasse_bound;
use crate::algebra::{Ring, Zq};
use crate::error::{CurveError, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The bits of u that are computed beyond those that determine t. A wrong u then gives a trace within Hasse's bound
/// with a chance of about 2^−SPARE_BITS.
const SPARE_BITS: u32 = 12;

/// The ring Z/p^N in which u is computed: p^N exceeds the width of Hasse's interval by the [`SPARE_BITS`].
pub fn ring_of_unit_root(field: &Zq) -> Zq {
    let width = (hasse_bound(field) * 2u32) << SPARE_BITS;
    let mut digits = field.degree() as u32 / 2 + 1;
    while field.p_power(digits) <= width {
        digits += 1;
    }
    field.scalars().at(digits)
}

/// The trace t: the residue of u + q/u in `ring` = Z/p^N that has the least absolute value.
pub fn trace(field: &Zq, ring: &Zq, u: &Packed) -> Result<Integer> {
    let other_root = ring.scale(&ring.inv(u)?, &field.q());
    Ok(ring.n().balanced(ring.add(u, &other_root).get(0)))
}

/// The unit root u in a `ring` Z/p^N, by Newton's method from u ≡ t mod p.
pub fn unit_root(ring: &Zq, t: &Integer, q: &Integer) -> Result<Packed> {
    if t.is_divisible(ring.p()) {
        return Err(CurveError::Supersingular.into());
    }
    let polynomial = |k: &Zq, x: &Packed| Ok(formula!(k: (x - k.integer(t))*x + k.integer(q)));
    let derivative = |k: &Zq, x: &Packed| Ok(formula!(k: x + x - k.integer(t)));
    ring.newton(&ring.integer(t), polynomial, derivative)
}
