//! The canonical lift, as the one solution of A(x) = B(σx) above the curve's own point, by Newton's method.
//!
//! The unknown is y = σ(x), and x = τ(y) with τ = σ^−1. With Φ(x, y) = 0 the equation without denominators,
//! a correction solves δ = e + a·τ(δ), where a = −Φ_x/Φ_y is 0 mod p.

mod deligne;
mod equation;
mod harley;
mod inverse_frobenius;
mod model;
mod relation;
mod teichmuller;

pub use model::canonical_lift;

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;
use equation::Equation;
use harley::Solver;
use inverse_frobenius::Workspace;
use relation::Relation;
use std::sync::Arc;

/// The point of the canonical lift, in the ring of its workspace.
pub struct Solution {
    relation: Relation,
    workspace: Arc<Workspace>,
    y: Packed,
    /// 1/Φ_y to half the digits.
    inverse: Option<Packed>,
}

/// 1/Φ_y, from its value to half the digits if that is known.
fn invert(ring: &Zq, slope: &Packed, known: Option<&Packed>) -> Result<Packed> {
    known.map_or_else(|| ring.inv(slope), |known| Ok(ring.refine_inverse(slope, known)))
}

impl Solution {
    /// Lifts an ordinary j ≠ 0, 1728 of a finite field of characteristic p to `digits` digits.
    pub fn new(field: &Zq, p: usize, j: &Packed, digits: u32) -> Result<Self> {
        watch::reserve(150.0 * field.bytes_at(digits.into()), "the lift")?;
        let relation = watch::stage("modular equation", || Relation::new(field, p, digits))?;
        let workspace = watch::stage("inverse of Frobenius", || Workspace::shared(field, p, digits))?;
        let (mut y, mut inverse) = (relation.start(field, j)?, None);
        watch::stage("Newton's method", || {
            let mut solver = Solver::default();
            for (rung, pair) in workspace.rings.windows(2).enumerate() {
                watch::progress(pair[0].precision() as usize, digits as usize)?;
                let (low, high, k) = (&pair[0], &pair[1], pair[0].precision());
                let padded = high.pad(&y);
                let x = workspace.tau(rung + 1, &padded)?;
                let [phi, phi_x, phi_y] = relation.linearised(low, high, &x, &padded)?;
                let reciprocal = inverse.insert(invert(low, &phi_y, inverse.as_ref())?);
                let factor = low.operand(&low.neg(reciprocal));
                solver.push(low, workspace.twisted(rung, &low.product(&factor, &low.operand(&phi_x))));
                let error = low.shift_down(&phi, k);
                let delta = low.reduce(&solver.solve(&low.product(&factor, &low.operand(&error)))?);
                y = high.add(&padded, &high.shift_up(&delta, k));
            }
            Ok(())
        })?;
        Ok(Self { relation, workspace, y, inverse })
    }

    /// The digits that a solution needs for [`Solution::log_of_unit_root`] to have `digits`.
    pub fn digits_for_unit_root(p: usize, digits: u32) -> u32 {
        match p {
            2 => digits - 2,
            3 => digits - 1,
            _ => digits + u32::from(!Equation::is_small(p)),
        }
    }

    /// The logarithm of the unit root u of Frobenius, in a `ring` of degree 1.
    ///
    /// Where the modular curve has genus 0, y is a quotient of values of Dedekind's η at the curve and at its image, so its
    /// norm is a power of u (Kohel). In general Norm(w) = u^−2, where p·w = −Φ_x/Φ_y is the derivative of the lift of Frobenius.
    pub fn log_of_unit_root(&self, ring: &Zq, p: usize) -> Result<Packed> {
        let rung = self.workspace.rings.len() - 1;
        let (top, y) = (&self.workspace.rings[rung], &self.y);
        let log_norm = |s: &Packed, v: u32| Ok(ring.integer(&top.trace(&top.scaled_log(s, v)?)));
        // (p − 1)/p times the logarithm of the norm of a unit, from τ(a)^p/a ≡ 1.
        let of_unit = |a: &Packed| {
            let ratio = top.div(&top.pow(&self.workspace.tau(rung, a)?, top.p())?, a)?;
            log_norm(&top.shift_down(&top.sub(&ratio, &top.one()), 1), 1)
        };
        match p {
            // Norm(1 + 16y) = u^−4.
            2 => log_norm(y, 4).map(|log| ring.times(-4, &log)),
            // Norm(1 + 9y + 27y²) = u^−3.
            3 => log_norm(&top.add(y, &top.times(3, &top.square(y))), 2).map(|log| ring.times(-3, &log)),
            // Norm(y)^(p − 1) = u^12.
            _ if Equation::is_small(p) => ring.unscale(&ring.times(p as i64, &of_unit(y)?), &12.into()),
            _ => {
                let [_, phi_x, phi_y] = self.relation.linearised(top, top, &self.workspace.tau(rung, y)?, y)?;
                let w = top.mul(&top.shift_down(&phi_x, 1), &invert(top, &phi_y, self.inverse.as_ref())?);
                ring.unscale(&ring.times(p as i64, &of_unit(&w)?), &(2 - 2 * p as i64).into())
            }
        }
    }

    /// The j-invariant, in a `ring` on the field's own modulus.
    fn j_invariant(&self, ring: &Zq) -> Result<Packed> {
        self.relation.j_invariant(ring, &self.workspace.export(ring, &self.y)?)
    }
}
