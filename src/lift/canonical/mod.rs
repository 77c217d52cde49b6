//! The canonical lift, as the one solution of A(x) = B(σx) above the curve's own point, by Newton's method.
//!
//! The unknown is y = σ(x), and x = τ(y) with τ = σ^−1. With Φ(x, y) = 0 the equation without denominators,
//! a correction solves δ = e + a·τ(δ), where a = −Φ_x/Φ_y is 0 mod p.

mod deligne;
mod equation;
mod harley;
mod inverse_frobenius;
mod model;
mod norm;
mod relation;
mod teichmuller;

pub use model::canonical_lift;

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;
use equation::Equation;
use harley::Solver;
use inverse_frobenius::{Rung, Workspace};
use norm::Splitting;
use relation::Relation;
use std::sync::Arc;

/// The point of the canonical lift, in the ring of its workspace.
pub struct CanonicalPoint {
    relation: Relation,
    workspace: Arc<Workspace>,
    y: Packed,
    /// 1/Φ_y to half the digits.
    inverse: Option<Packed>,
    splitting: Option<Splitting>,
}

/// For p ≤ 3, the s and v of the unit 1 + p^v·s whose norm is a power of u: 1 + 16y has the norm u^−4, and 1 + 9y + 27y²
/// has u^−3.
fn unit_of(ring: &Zq, y: &Packed) -> (Packed, u32) {
    let y = ring.cast(y);
    if *ring.p() == 2 { (y, 4) } else { (ring.add(&y, &ring.times(3, &ring.square(&y))), 2) }
}

/// Newton's method on its way up the rungs.
struct Climb {
    y: Packed,
    inverse: Option<Packed>,
    solver: Solver,
    steps: usize,
}

impl Climb {
    /// Takes the steps that remain up to the last of the rungs.
    fn ascend(&mut self, relation: &Relation, rungs: &[Rung]) -> Result<()> {
        rungs.windows(2).skip(self.steps).try_for_each(|pair| self.step(relation, &pair[0], &pair[1]))
    }

    fn step(&mut self, relation: &Relation, below: &Rung, above: &Rung) -> Result<()> {
        let (low, high, k) = (&below.ring, &above.ring, below.ring.precision());
        let [x, y] = above.pair_above(below, &self.y)?;
        let [phi, phi_x, phi_y] = relation.linearised(low, high, &x, &y)?;
        let inverse = self.inverse.insert(low.refine_inverse(&phi_y, self.inverse.as_ref())?);
        let factor = low.operand(&low.neg(inverse));
        let [a, e] = [phi_x, low.shift_down(&phi, k)].map(|part| low.product(&factor, &low.operand(&part)));
        drop((x, phi, phi_y, factor));
        self.solver.push(low, below.twisted(&a));
        let delta = low.reduce(&self.solver.solve(&e, high.precision() - k)?);
        (self.y, self.steps) = (high.add(&y, &high.shift_up(&delta, k)), self.steps + 1);
        Ok(())
    }
}

impl CanonicalPoint {
    /// Lifts an ordinary j ≠ 0, 1728 of a finite field of characteristic p to `digits` digits.
    pub fn new(field: &Zq, p: usize, j: &Packed, digits: u32) -> Result<Self> {
        Self::lift(field, p, j, digits, false)
    }

    /// The solution from which [`CanonicalPoint::log_of_unit_root`] has `digits` digits.
    pub fn for_unit_root(field: &Zq, p: usize, j: &Packed, digits: u32) -> Result<Self> {
        let lost = norm::lost_digits(p, field.degree());
        let digits = match p {
            2 => digits - 2,
            3 => digits - 1,
            _ => digits + u32::from(!Equation::is_small(p)),
        };
        Self::lift(field, p, j, digits + lost.unwrap_or(0), lost.is_some())
    }

    /// A [`Splitting`] that is wanted is found beside the last step, which does not change the digits that it needs.
    fn lift(field: &Zq, p: usize, j: &Packed, digits: u32, is_split: bool) -> Result<Self> {
        let live_elements = (40 * p).min(150) as f64;
        watch::reserve(live_elements * field.bytes_at(digits.into()), "the lift")?;
        let relation = watch::stage("modular equation", || Relation::new(field, p, digits))?;
        let mut climb = Climb { y: relation.start(field, j)?, inverse: None, solver: Solver::default(), steps: 0 };
        let workspace = watch::stage("inverse of Frobenius", || {
            Workspace::shared(field, p, digits, &mut |rungs| climb.ascend(&relation, rungs))
        })?;
        let splitting = watch::stage("Newton's method", || {
            let rungs = &workspace.rungs;
            for last in 1..rungs.len() - usize::from(is_split) {
                watch::progress(rungs[last - 1].ring.precision() as usize, digits as usize)?;
                climb.ascend(&relation, &rungs[..=last])?;
            }
            if !is_split {
                return Ok(None);
            }
            let y = climb.y.clone();
            let split = || Splitting::new(&workspace, p, |ring| unit_of(ring, &y));
            let (climbed, splitting) = watch::join(|| climb.ascend(&relation, rungs), split);
            climbed.and(splitting)
        })?;
        Ok(Self { relation, workspace, y: climb.y, inverse: climb.inverse, splitting })
    }

    /// The logarithm of the unit root u of Frobenius, in a `ring` of degree 1.
    ///
    /// Where the modular curve has genus 0, y is a quotient of values of Dedekind's η at the curve and at its image, so its
    /// norm is a power of u (Kohel). In general Norm(w) = u^−2, where p·w = −Φ_x/Φ_y is the derivative of the lift of Frobenius.
    pub fn log_of_unit_root(&self, ring: &Zq, p: usize) -> Result<Packed> {
        let (rung, y) = (self.workspace.top(), &self.y);
        let top = &rung.ring;
        // (p − 1)/p times the logarithm of the norm of a unit, from τ(a)^p/a ≡ 1.
        let of_unit = |a: &Packed| {
            let ratio = top.div(&top.pow(&rung.tau(a)?, top.p())?, a)?;
            norm::by_series(top, &top.shift_down(&top.sub(&ratio, &top.one()), 1), 1).map(|log| ring.integer(&log))
        };
        match p {
            2 | 3 => {
                let (s, v) = unit_of(top, y);
                let log = match &self.splitting {
                    Some(splitting) => splitting.trace_of_log(rung, s, v)?,
                    None => norm::by_series(top, &s, v)?,
                };
                Ok(ring.integer(&(log * if p == 2 { -4 } else { -3 })))
            }
            // Norm(y)^(p − 1) = u^12.
            _ if Equation::is_small(p) => ring.unscale(&ring.times(p as i64, &of_unit(y)?), &12.into()),
            _ => {
                let [_, phi_x, phi_y] = self.relation.linearised(top, top, &rung.tau(y)?, y)?;
                let w = top.mul(&top.shift_down(&phi_x, 1), &top.refine_inverse(&phi_y, self.inverse.as_ref())?);
                ring.unscale(&ring.times(p as i64, &of_unit(&w)?), &(2 - 2 * p as i64).into())
            }
        }
    }

    /// The j-invariant, in a `ring` on the field's own modulus.
    fn j_invariant(&self, ring: &Zq) -> Result<Packed> {
        self.relation.j_invariant(ring, &self.workspace.export(ring, &self.y)?)
    }
}
