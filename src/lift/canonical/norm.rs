//! The logarithm of the norm of a unit a = 1 + p^v·s, in a large ring on the Teichmüller modulus.
//!
//! By Hilbert's Theorem 90, a is c·b/σ(b) for a constant c. Newton's method finds b and c to a small part of the digits.
//! Then a·σ(b)/(c·b) has the norm of a over c^d, and is so near 1 that a few terms give its logarithm.

use super::harley::Solver;
use super::inverse_frobenius::{Rung, Workspace};
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::watch;
use rug::Integer;

/// Below this degree the series alone is faster.
const LEAST_DEGREE: usize = 700;

/// b has the digits of the rung that is this far below the top.
const DEPTH: usize = 4;

/// The factors p of the degree, if the degree repays this method. The d-th root c costs that many digits, and up to as many
/// p-th powers.
pub fn lost_digits(p: usize, degree: usize) -> Option<u32> {
    let lost = (1..).take_while(|&k| degree % p.pow(k) == 0).count();
    (p <= 3 && degree >= LEAST_DEGREE * lost.saturating_sub(2).max(1)).then_some(lost as u32)
}

/// Tr log(1 + p^v·s)/p^v, by the series alone.
fn by_series(ring: &Zq, s: &Packed, v: u32) -> Result<Integer> {
    Ok(ring.trace(&ring.scaled_log(s, v)?))
}

/// The units a = 1 + p^v·s and c = 1 + p^v·γ.
struct Units {
    v: u32,
    s: Packed,
    gamma: Integer,
}

impl Units {
    /// The e in the ring `low` with a·σ(b)/(c·b) = 1 + p^(v + k)·e, where b = 1 + p^v·β is right to k digits of β.
    fn excess(&self, high: &Rung, low: &Zq, beta: &Packed, k: u32) -> Result<Packed> {
        let (ring, c) = (&high.ring, low.p_power(self.v) * &self.gamma + 1);
        let (s, image) = (ring.cast(&self.s), high.sigma(beta));
        let above = ring.add(&ring.add(&s, &image), &ring.shift_up(&ring.mul(&s, &image), self.v));
        let below = ring.add(&ring.integer(&self.gamma), &ring.scale(beta, &c));
        let difference = ring.sub(&above, &below);
        drop((s, image, above, below));
        if !ring.at(k).cast(&difference).is_zero() {
            return Err(Error::Internal("the norm's cocycle does not split"));
        }
        let b = low.add(&low.one(), &low.shift_up(beta, self.v));
        low.unscale(&low.div(&low.shift_down(&difference, k), &b)?, &c)
    }

    /// β to the digits of a rung. Each step multiplies b by 1 + p^(v + k)·δ, where δ = e + σ(δ).
    fn beta(&self, workspace: &Workspace, rungs: &[Rung]) -> Result<Packed> {
        let base = workspace.artin_schreier()?;
        let field = &rungs[0].ring;
        let mut beta = base(&field.sub(&field.cast(&self.s), &field.integer(&self.gamma)))?;
        let mut solver = Solver::with_base(base);
        for pair in rungs.windows(2) {
            let (rung, low, high, k) = (pair[0].clone(), &pair[0].ring, &pair[1].ring, pair[0].ring.precision());
            solver.push(low, Box::new(move |delta| Ok(rung.sigma(delta))));
            let padded = high.pad(&beta);
            let delta = solver.solve(&self.excess(&pair[1], low, &padded, k)?, high.precision() - k)?;
            let step = low.add(&delta, &low.shift_up(&low.mul(&delta, &beta), self.v));
            beta = high.add(&padded, &high.shift_up(&step, k));
        }
        Ok(beta)
    }
}

/// Tr log(1 + p^v·s)/p^v for v ≥ 2, to the digits of the top rung less the [`lost_digits`].
pub fn trace_of_log(workspace: &Workspace, p: usize, s: &Packed, v: u32) -> Result<Integer> {
    let (top, ring) = (workspace.top(), &workspace.top().ring);
    let rungs = &workspace.rungs[..workspace.rungs.len().saturating_sub(DEPTH)];
    let (Some(lost), Some(Rung { ring: low, .. })) = (lost_digits(p, ring.degree()), rungs.last()) else {
        return by_series(ring, s, v);
    };
    // A p-th power has the same scaled logarithm. The d-th root of its norm must be 1 mod p².
    let raisings = (lost + 2).saturating_sub(v);
    let s = (0..raisings).try_fold(s.clone(), |s, k| ring.raised(&s, v + k))?;
    let (v, k) = (v + raisings - lost, low.precision());
    let estimate = by_series(low, &low.cast(&s), v + lost)?;
    let scalars = ring.scalars().at(ring.precision() + v);
    let cofactor = Integer::from(ring.degree()) / ring.p_power(lost);
    let log_c = scalars.shift_up(&scalars.unscale(&scalars.integer(&estimate), &cofactor)?, v);
    let gamma = (scalars.exp(&log_c)?.get(0) - 1) / ring.p_power(v);
    let units = Units { v, s: ring.shift_up(&s, lost), gamma };
    drop(s);
    let beta = units.beta(workspace, rungs)?;
    watch::progress(1, 4)?;
    let excess = units.excess(top, ring, &ring.pad(&beta), k)?;
    drop(units);
    watch::progress(2, 3)?;
    Ok(estimate + by_series(ring, &excess, v + k)? * ring.p_power(k - lost))
}
