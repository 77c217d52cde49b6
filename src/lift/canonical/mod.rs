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
use harley::Solver;
use inverse_frobenius::Workspace;
use relation::Relation;
use rug::Integer;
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
        let (mut y, mut inverse) = (relation.start(field, j), None);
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

    /// The logarithm of Norm(w), where w = −Φ_x/(p·Φ_y) is the derivative of the lift of Frobenius over p.
    ///
    /// It has one digit less than the solution.
    pub fn log_norm_of_derivative(&self) -> Result<Integer> {
        let top = self.workspace.rings.len() - 1;
        let (ring, x, y) = (&self.workspace.rings[top], &self.workspace.tau(top, &self.y)?, &self.y);
        let [_, phi_x, phi_y] = self.relation.linearised(ring, ring, x, y)?;
        let above = ring.neg(&ring.shift_down(&phi_x, 1));
        // The logarithm takes a value that is 1 mod p, whose norm is a known power of w's.
        let (near_one, power) = if *ring.p() <= 3 {
            // Here w ≡ y/x, which has norm 1.
            (ring.div(&ring.mul(&above, x), &ring.mul(&phi_y, y))?, Integer::from(1))
        } else {
            let w = ring.mul(&above, &invert(ring, &phi_y, self.inverse.as_ref())?);
            (ring.div(&ring.pow(&self.workspace.tau(top, &w)?, ring.p())?, &w)?, ring.p().clone() - 1)
        };
        let scalars = ring.scalars().at(ring.precision() - 1);
        Ok(scalars.unscale(&scalars.integer(&ring.trace(&ring.log(&near_one)?)), &power)?.get(0))
    }

    /// The j-invariant, in a `ring` on the field's own modulus.
    fn j_invariant(&self, ring: &Zq) -> Result<Packed> {
        self.relation.j_invariant(ring, &self.workspace.export(ring, &self.y)?)
    }
}
