//! The series of the logarithm in Z_q, by baby steps and giant steps (Paterson and Stockmeyer 1973):
//!
//! ```text
//! −log(1 − p^v·t)/p^v = Σ_(i=1..N) p^(v(i − 1))·t^i/i.
//! ```
//!
//! Here t lies in Z_q, v ≥ 1, and N is the number of terms that can be nonzero modulo p^m. With a table of t, …, t^r, a
//! block of r terms takes only products by integers, and Horner's rule in t^r joins the blocks. That is about 2√N
//! products in Z_q. A late block is divisible by a high power of p, so it is summed with fewer digits. `log.rs` first
//! makes v large, which makes N small. The constants here are for tuning, and the part `counts` of the benchmark
//! exercises them.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `shift_up`
//! multiplies by a power of p; `unscale` divides by an integer; `primes::split` gives the exponent of p in an integer
//! and the cofactor.

use super::Zq;
use super::mul::FixedFactor;
use crate::algebra::Ring;
use crate::algebra::integer::primes;
use crate::algebra::padic::newton_precisions;
use crate::algebra::series::integration_loss;
use crate::error::Result;
use crate::kernel::{Matrix, Packed};
use crate::runtime::watch;
use rug::Integer;

/// The most bytes that the table of powers may take. The table still gets a third of the fastest number of rows, even
/// if that takes more.
const TABLE_BYTES: f64 = 64e6;

/// The cost of a baby step, in products in Z_q. It is below 1 because the factor t is prepared once.
const BABY_STEP_COST: f64 = 0.75;

/// The cost of a giant step, in products in Z_q. The factor t^r is prepared once too, and the step has on average fewer
/// digits.
const GIANT_STEP_COST: f64 = 0.6;

/// The fewest giant steps for which it pays to set up a ring of fewer digits.
const STEPS_FOR_A_RING: usize = 2;

/// The parameters of the sum.
pub struct LogSeries {
    v: u32,
    /// The number N of terms.
    terms: usize,
    /// The number r of terms in a block.
    block_len: usize,
    /// An upper bound on the exponent of p in a denominator i.
    loss: u32,
}

impl LogSeries {
    /// The parameters for log(1 − p^v·t)/p^v at the precision of `ring`.
    pub fn new(ring: &Zq, v: u32) -> Self {
        // Term i has a valuation of at least i − 1 − log2(i), so it vanishes modulo p^m if i > 2m + 8. Up to there,
        // `loss` bounds the exponent of p in i, and term i vanishes once v·(i − 1) − loss ≥ m.
        let loss = integration_loss(ring.p(), 2 * ring.precision() as usize + 8);
        let terms = (ring.precision() + loss).div_ceil(v) as usize;
        let fastest = (terms as f64 * GIANT_STEP_COST / BABY_STEP_COST).sqrt();
        let room = TABLE_BYTES / ring.bytes_at(ring.precision().into());
        let block_len = fastest.min(room.max(fastest / 3.0)).round().max(1.0) as usize;
        Self { v, terms, block_len, loss }
    }

    /// The cost of the sum, in products.
    pub fn cost(&self) -> f64 {
        let blocks = self.terms as f64 / self.block_len as f64;
        BABY_STEP_COST * (self.block_len - 1) as f64 + GIANT_STEP_COST * (blocks - 1.0)
    }

    /// The exponent of a power of p that divides a block and all after it.
    fn valuation(&self, block: usize) -> u32 {
        (self.v * (block * self.block_len) as u32).saturating_sub(self.loss)
    }

    /// The part prime to p of lcm(1, …, N).
    fn common_denominator(&self, p: &Integer) -> Integer {
        let lcm = (1..=self.terms).fold(Integer::from(1), |lcm, i| lcm.lcm(&i.into()));
        primes::split(&lcm, p).1
    }

    /// The coefficients p^(v(i − 1))/i of one block, divided by the power of p that [`Self::valuation`] gives, and
    /// multiplied by the common denominator. They are integers, and usually much smaller than p^m.
    fn coefficients(&self, ring: &Zq, block: usize, denominator: &Integer) -> Packed {
        let indices = block * self.block_len + 1..self.terms.min((block + 1) * self.block_len) + 1;
        let coefficient = |i: usize| {
            let (factors_p, rest) = primes::split(&i.into(), ring.p());
            let exponent = self.v * (i as u32 - 1) - factors_p - self.valuation(block);
            ring.p_power(exponent) * Integer::from(denominator.div_exact_ref(&rest))
        };
        ring.n().pack(indices.len(), indices.map(coefficient))
    }

    /// The table of t, …, t^r, and t^r again.
    fn baby_steps(&self, ring: &Zq, t: &Packed) -> Result<(Matrix, Packed)> {
        watch::reserve(self.block_len as f64 * t.bytes() as f64, "a table of powers")?;
        let mut table = Matrix::new(ring.n(), self.block_len, t.len());
        table.set_row(0, t);
        let factor = ring.fixed_factor(t, self.block_len - 1);
        let mut power = t.clone();
        for row in 1..self.block_len {
            watch::checkpoint()?;
            power = if row == 1 { ring.square_fixed(&factor) } else { ring.mul_fixed(&factor, &power) };
            table.set_row(row, &power);
        }
        Ok((table, power))
    }

    /// The precision in which each block is summed. It is the least of m, m/2, m/4, … that still determines the block
    /// modulo p^m, once the block is multiplied by its power of p.
    fn block_precisions(&self, m: u32) -> Vec<u32> {
        let blocks = self.terms.div_ceil(self.block_len);
        let mut choices = newton_precisions(m);
        choices.retain(|&digits| digits == m || blocks * digits as usize / m as usize >= STEPS_FOR_A_RING);
        let least = |block| choices.iter().copied().find(|digits| digits + self.valuation(block) >= m).unwrap_or(m);
        (0..blocks).map(least).collect()
    }

    /// The sum at t.
    pub fn sum(&self, ring: &Zq, t: &Packed) -> Result<Packed> {
        let (baby_steps, giant_step) = self.baby_steps(ring, t)?;
        let denominator = self.common_denominator(ring.p());
        let precisions = self.block_precisions(ring.precision());
        // t^r times the sum of the later blocks, divided by the power of p that they share.
        let mut later: Option<Packed> = None;
        // t^r in the ring of the current block.
        let mut factor: Option<FixedFactor> = None;
        for (block, &digits) in precisions.iter().enumerate().rev() {
            watch::checkpoint()?;
            let low = ring.at(digits);
            let coefficients = self.coefficients(&low, block, &denominator);
            let mut sum = baby_steps.combine(low.n(), &coefficients, 0..coefficients.len());
            if let Some(later) = &later {
                sum = low.add(&sum, &low.shift_up(later, self.valuation(block + 1) - self.valuation(block)));
            }
            if block == 0 {
                return ring.unscale(&sum, &denominator);
            }
            if precisions.get(block + 1) != Some(&digits) {
                factor = None;
            }
            let uses = precisions[1..=block].iter().filter(|&&other| other == digits).count();
            let factor = factor.get_or_insert_with(|| low.fixed_factor(&low.cast(&giant_step), uses));
            later = Some(low.mul_fixed(factor, &sum));
        }
        Ok(ring.zero())
    }
}
