//! Harley's method for δ = e + L(δ), where L is linear over Z_p, and is 0 mod p or has a known solution there.
//!
//! The low half of δ's digits solves the same equation at half the precision, and so does the high half,
//! with another e. Most calls are at a precision of a few bits.

use crate::algebra::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

/// L at one precision.
pub type Linear = Box<dyn Fn(&Packed) -> Result<Packed> + Send>;

/// Whether an L that is 0 mod p is iterated in this ring, for a digit at a time.
pub fn is_leaf(ring: &Zq) -> bool {
    ring.precision() <= 2 || ring.n().is_short()
}

/// The bits by which the arguments of L fall short of the ring's residues. Above the leaves they have half the digits.
pub fn saved_bits(ring: &Zq) -> f64 {
    if is_leaf(ring) { 0.0 } else { f64::from(ring.precision() / 2) * ring.p().to_f64().log2() }
}

/// L on a ladder of precisions. Newton's method adds one rung in each step, and the lower ones stay right.
#[derive(Default)]
pub struct Solver {
    rungs: Vec<(Zq, Linear)>,
    /// The solution mod p, unless L is 0 there.
    base: Option<Linear>,
}

impl Solver {
    /// For an L that is not 0 mod p.
    pub fn with_base(base: Linear) -> Self {
        Self { rungs: Vec::new(), base: Some(base) }
    }

    /// Adds a rung of at most twice the precision of the last.
    pub fn push(&mut self, ring: &Zq, map: Linear) {
        self.rungs.push((ring.clone(), map));
    }

    /// δ in the ring of the last rung, right to at least `digits` digits.
    pub fn solve(&self, e: &Packed, digits: u32) -> Result<Packed> {
        self.solve_on(self.rungs.len() - 1, e, digits)
    }

    /// δ on a rung, right to at least `digits` digits.
    fn solve_on(&self, rung: usize, e: &Packed, digits: u32) -> Result<Packed> {
        let (ring, map) = &self.rungs[rung];
        let n = ring.n();
        watch::checkpoint()?;
        match &self.base {
            Some(base) if rung == 0 => return base(e),
            // Each round gains a digit.
            None if is_leaf(ring) => return (1..digits).try_fold(e.clone(), |delta, _| Ok(n.add(e, &map(&delta)?))),
            _ => {}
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
