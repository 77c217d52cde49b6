//! The unit root u of Frobenius, which is its eigenvalue that is a p-adic unit. The trace of the curve over F_q is
//! u + q/u. It is computed from the point y of the modular curve that represents the canonical lift (`point.rs`). That
//! point solves Φ(x, y) = 0 with x = τ(y), where τ is the inverse of the Frobenius automorphism of Z_q.
//!
//! A power of u is the norm from Z_q to Z_p of a unit:
//!
//! | p | Unit | Its norm |
//! | --- | --- | --- |
//! | 2 | 1 + 16y | u^−4 |
//! | 3 | 1 + 9y + 27y² | u^−3 |
//! | 5, 7, 13 | y^(p − 1) | u^12 |
//! | Any other | −Φ_x/(p·Φ_y) | u^−2 |
//!
//! In the first three rows the modular curve has genus 0, and y is a quotient of values of Dedekind's η at the curve
//! and at its image (Kohel 2003). In the last row y is the j-invariant, and −Φ_x/Φ_y is the derivative of the lift of
//! Frobenius. This file gives log(u), by log Norm = Tr log, and the caller finds the root of unity that the logarithm
//! forgets.
//!
//! In the code, `shift_down(a, k)` is a/p^k; `unscale(a, n)` is a divided by the integer n.

use super::Linearisation;
use super::equation::has_genus_zero;
use super::hilbert90::{self, PrincipalUnit};
use super::point::{CanonicalModularPoint, NormPreparation};
use super::two_and_three::norm_unit;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl CanonicalModularPoint {
    /// The point of the canonical lift of an ordinary j ≠ 0, 1728, with enough precision for
    /// [`CanonicalModularPoint::log_of_unit_root`] to have `digits` digits, which must be at least 3.
    pub fn for_unit_root(field: &Zq, p: usize, j: &Packed, digits: u32) -> Result<Self> {
        let digits = match p {
            // log(u) is −4 or −3 times a value that has the digits of y.
            2 => digits - 2,
            3 => digits - 1,
            _ if has_genus_zero(p) => digits,
            // The division of Φ_x by p loses one digit.
            _ => digits + 1,
        };
        match hilbert90::lost_digits(p, field.degree()) {
            Some(lost) => Self::new(field, p, j, digits + lost, NormPreparation::Hilbert90),
            None => Self::new(field, p, j, digits, NormPreparation::Nothing),
        }
    }

    /// log(u), in a `ring` Z/p^m.
    pub fn log_of_unit_root(&self, ring: &Zq, p: usize) -> Result<Packed> {
        let top = self.rings.top();
        let k = &top.ring;
        let y = &self.y;
        if p <= 3 {
            let unit = norm_unit(k, y);
            let scaled_log = match &self.hilbert90 {
                Some(prepared) => prepared.scaled_log_of_norm(top, unit)?,
                None => unit.scaled_log_of_norm(k)?,
            };
            // The logarithm of the norm is 16·scaled_log = −4·log(u) for p = 2, and 9·scaled_log = −3·log(u) for p = 3.
            let factor = if p == 2 { -4 } else { -3 };
            return Ok(ring.integer(&(scaled_log * factor)));
        }
        if has_genus_zero(p) {
            return ring.unscale(&self.log_of_norm_power(ring, y)?, &12.into());
        }
        let Linearisation { phi_x, phi_y, .. } = self.relation.linearise(k, k, &top.tau(y)?, y)?;
        // The unit of the table is the negative of this one, which has the same logarithm.
        let unit = k.mul(&k.shift_down(&phi_x, 1), &k.refine_inverse(&phi_y, self.phi_y_inverse.as_ref())?);
        ring.unscale(&self.log_of_norm_power(ring, &unit)?, &Integer::from(-2 * (p as i64 - 1)))
    }

    /// log(Norm(a)^(p − 1)) for any unit a. That power is the norm of τ(a)^p/a, which is 1 mod p.
    fn log_of_norm_power(&self, ring: &Zq, a: &Packed) -> Result<Packed> {
        let top = self.rings.top();
        let k = &top.ring;
        let ratio = k.div(&k.pow(&top.tau(a)?, k.p())?, a)?;
        let unit = PrincipalUnit { s: k.shift_down(&k.sub(&ratio, &k.one()), 1), v: 1 };
        Ok(ring.scale(&ring.integer(&unit.scaled_log_of_norm(k)?), k.p()))
    }
}
