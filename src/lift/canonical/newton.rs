//! Newton's method for Φ(τ(y), y) = 0 over Z_q (Harley 2002). Here τ is the inverse of the Frobenius automorphism σ,
//! and Φ(x, y) = 0 is the relation between a curve and its image under the lift of Frobenius (`relation.rs`). Φ_x and
//! Φ_y are its partial derivatives.
//!
//! If y is right to k digits, then y + p^k·δ is right to 2k digits, where
//!
//! ```text
//! δ = e + a·τ(δ),        e = −Φ/(p^k·Φ_y),        a = −Φ_x/Φ_y.
//! ```
//!
//! Φ_y is a unit and a is 0 mod p, because the lift of Frobenius reduces to x → x^p. `harley.rs` solves for δ. A step
//! evaluates Φ to 2k digits, and does everything else with k digits.
//!
//! In the code, `shift_up(a, k)` and `shift_down(a, k)` are a·p^k and a/p^k.

use super::Linearisation;
use super::harley::HarleySolver;
use super::inverse_frobenius::{ConjugatePair, TauRing};
use super::relation::FrobeniusRelation;
use crate::algebra::Ring;
use crate::error::Result;
use crate::kernel::Packed;

/// The iteration, which can stop at any precision and go on later.
pub struct HarleyNewton {
    /// The solution so far.
    pub y: Packed,
    /// 1/Φ_y to half the digits of y.
    pub phi_y_inverse: Option<Packed>,
    solver: HarleySolver,
    steps_done: usize,
}

impl HarleyNewton {
    /// Starts from the solution y mod p.
    pub fn new(y: Packed) -> Self {
        Self { y, phi_y_inverse: None, solver: HarleySolver::default(), steps_done: 0 }
    }

    /// Takes the steps that remain up to the last of the `rings`, which begin at one digit.
    pub fn advance(&mut self, relation: &FrobeniusRelation, rings: &[TauRing]) -> Result<()> {
        for pair in rings.windows(2).skip(self.steps_done) {
            self.step(relation, &pair[0], &pair[1])?;
            self.steps_done += 1;
        }
        Ok(())
    }

    /// One step, from the precision of the ring `below` to that of the ring `above`.
    fn step(&mut self, relation: &FrobeniusRelation, below: &TauRing, above: &TauRing) -> Result<()> {
        let low = &below.ring;
        let high = &above.ring;
        let k = low.precision();
        let ConjugatePair { x, y } = above.pair_above(below, &self.y)?;
        let Linearisation { phi, phi_x, phi_y } = relation.linearise(low, high, &x, &y)?;
        let inverse = low.refine_inverse(&phi_y, self.phi_y_inverse.as_ref())?;
        let minus_inverse = low.operand(&low.neg(&inverse));
        self.phi_y_inverse = Some(inverse);
        let a = low.product(&minus_inverse, &low.operand(&phi_x));
        let e = low.product(&minus_inverse, &low.operand(&low.shift_down(&phi, k)));
        // The solver's transforms take much memory, so these values are freed first.
        drop((x, phi, phi_x, phi_y, minus_inverse));

        self.solver.push(low, below.times_tau(&a));
        let delta = low.reduce(&self.solver.solve(&e, high.precision() - k)?);
        self.y = high.add(&y, &high.shift_up(&delta, k));
        Ok(())
    }
}
