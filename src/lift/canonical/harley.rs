//! Harley's method for δ = e + L(δ), where L is linear over Z_p and 0 mod p.
//!
//! The low half of δ's digits solves the same equation at half the precision, and so does the high half,
//! with another e. Most calls are at a precision of a few bits.

use crate::algebra::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

/// L at one precision.
pub type Linear<'a> = Box<dyn Fn(&Packed) -> Result<Packed> + 'a>;

/// Whether the equation is solved a digit at a time on this rung.
pub fn is_leaf(rung: usize, ring: &Zq) -> bool {
    rung <= 1 || ring.n().is_short()
}

/// L on a ladder of precisions. Newton's method adds one rung in each step, and the lower ones stay right.
#[derive(Default)]
pub struct Solver<'a> {
    rungs: Vec<(Zq, Linear<'a>)>,
}

impl<'a> Solver<'a> {
    /// Adds a rung of at most twice the precision of the last.
    pub fn push(&mut self, ring: &Zq, map: Linear<'a>) {
        self.rungs.push((ring.clone(), map));
    }

    /// δ at the precision of the last rung.
    pub fn solve(&self, e: &Packed) -> Result<Packed> {
        let top = self.rungs.len() - 1;
        self.solve_on(top, e, self.rungs[top].0.precision())
    }

    /// δ on a rung, right to at least `digits` digits.
    fn solve_on(&self, rung: usize, e: &Packed, digits: u32) -> Result<Packed> {
        let (ring, map) = &self.rungs[rung];
        let n = ring.n();
        if is_leaf(rung, ring) {
            watch::checkpoint()?;
            // Each round gains a digit.
            return (1..digits).try_fold(e.clone(), |delta, _| Ok(n.add(e, &map(&delta)?)));
        }
        let half = &self.rungs[rung - 1].0;
        let k = half.precision();
        let low = ring.pad(&self.solve_on(rung - 1, &half.cast(e), k.min(digits))?);
        if digits <= k {
            return Ok(low);
        }
        let rest = half.shift_down(&n.sub(&n.add(e, &map(&low)?), &low), k);
        Ok(n.add(&low, &ring.shift_up(&self.solve_on(rung - 1, &rest, digits - k)?, k)))
    }
}
