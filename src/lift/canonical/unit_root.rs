//! The unit root u of Frobenius, from the point y of the canonical lift (`point.rs`). The trace of the curve is
//! u + q/u.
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
//! and at its image (Kohel 2003). In the last, −Φ_x/Φ_y is the derivative of the lift of Frobenius. This file gives
//! log(u), by log Norm = Tr log, and the caller finds the root of unity that the logarithm forgets.

use super::Linearisation;
use super::equation::has_genus_zero;
use super::hilbert90::{self, PrincipalUnit};
use super::point::{CanonicalPoint, NormPreparation};
use super::two_and_three::norm_unit;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl CanonicalPoint {
    /// The point above an ordinary j ≠ 0, 1728 from which [`CanonicalPoint::log_of_unit_root`] has `digits` digits.
    pub fn for_unit_root(field: &Zq, p: usize, j: &Packed, digits: u32) -> Result<Self> {
        let digits = match p {
            // log(u) is −4 or −3 times a value that has the digits of y.
            2 => digits - 2,
            3 => digits - 1,
            _ if has_genus_zero(p) => digits,
            // The division of Φ_x by p costs one.
            _ => digits + 1,
        };
        match hilbert90::lost_digits(p, field.degree()) {
            Some(lost) => Self::new(field, p, j, digits + lost, NormPreparation::Hilbert90),
            None => Self::new(field, p, j, digits, NormPreparation::Nothing),
        }
    }

    /// log(u), in a `ring` of degree 1.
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
            // The logarithm of the norm is 16 or 9 times that, and is −4·log(u) or −3·log(u).
            let factor = if p == 2 { -4 } else { -3 };
            return Ok(ring.integer(&(scaled_log * factor)));
        }
        if has_genus_zero(p) {
            return ring.unscale(&self.log_of_norm_power(ring, y)?, &12.into());
        }
        let Linearisation { phi_x, phi_y, .. } = self.relation.linearise(k, k, &top.tau(y)?, y)?;
        // Its sign does not change the logarithm.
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
