//! The logarithm in a ring of degree above 1: some p-th powers, and then the series by baby steps and giant steps.
//!
//! A unit 1 + p^v·s is held as s, so that every product is in one ring, and none has digits that are known to be zero.

use super::{Factor, Zq};
use crate::algebra::Ring;
use crate::algebra::integer::primes;
use crate::algebra::padic::newton_precisions;
use crate::algebra::padic::splitting;
use crate::algebra::series::hypergeometric;
use crate::error::Result;
use crate::kernel::{Matrix, Packed};
use crate::runtime::watch;
use rug::Integer;

/// The most memory that the baby steps take, unless that is too few for a reasonable time.
const TABLE_BYTES: f64 = 64e6;

/// A baby step and a giant step, in products. Both have a kept factor, and a giant step has fewer digits.
const STEP_COSTS: [f64; 2] = [0.75, 0.6];

/// The giant steps that repay a ring of half the digits.
const TAPERED_STEPS: usize = 2;

/// Σ p^(v(i − 1))·t^i/i for i from 1 to `terms`, cut into blocks of `rows` terms.
struct Series {
    v: u32,
    terms: usize,
    rows: usize,
    /// The most factors p in an index.
    slack: u32,
}

impl Series {
    fn new(ring: &Zq, v: u32) -> Self {
        let slack = hypergeometric::guard_digits(ring.p(), 2 * ring.precision() as usize + 8);
        let terms = (ring.precision() + slack).div_ceil(v) as usize;
        let balanced = (terms as f64 * STEP_COSTS[1] / STEP_COSTS[0]).sqrt();
        let room = TABLE_BYTES / ring.bytes_at(ring.precision().into());
        Self { v, terms, rows: balanced.min(room.max(balanced / 3.0)).round().max(1.0) as usize, slack }
    }

    fn cost(&self) -> f64 {
        STEP_COSTS[0] * (self.rows - 1) as f64 + STEP_COSTS[1] * (self.terms as f64 / self.rows as f64 - 1.0)
    }

    /// The exponent of a power of p that divides a block and all after it.
    fn order(&self, block: usize) -> u32 {
        (self.v * (block * self.rows) as u32).saturating_sub(self.slack)
    }

    /// The coefficients of a block over its power of p, times the `common` denominator. They are short integers.
    fn scalars(&self, ring: &Zq, block: usize, common: &Integer) -> Packed {
        let indices = block * self.rows + 1..self.terms.min((block + 1) * self.rows) + 1;
        let scalar = |i: usize| {
            let (lost, rest) = primes::split(&i.into(), ring.p());
            ring.p_power(self.v * (i as u32 - 1) - lost - self.order(block))
                * Integer::from(common.div_exact_ref(&rest))
        };
        ring.n().pack(indices.len(), indices.map(scalar))
    }

    /// t to t^rows, and the last of them.
    fn babies(&self, ring: &Zq, t: &Packed) -> Result<(Matrix, Packed)> {
        watch::reserve(self.rows as f64 * t.bytes() as f64, "a table of powers")?;
        let (mut table, mut power) = (Matrix::new(ring.n(), self.rows, t.len()), t.clone());
        table.set_row(0, t);
        let factor = ring.factor(t, self.rows - 1);
        for row in 1..self.rows {
            watch::checkpoint()?;
            power = if row == 1 { ring.square_of(&factor) } else { ring.times_factor(&factor, &power) };
            table.set_row(row, &power);
        }
        Ok((table, power))
    }

    /// Horner's rule on the blocks. Each is summed in the least ring of a ladder that has the digits which count.
    fn sum(&self, ring: &Zq, t: &Packed) -> Result<Packed> {
        let (babies, giant) = self.babies(ring, t)?;
        let common = (1..=self.terms).fold(Integer::from(1), |common, i| common.lcm(&i.into()));
        let common = primes::split(&common, ring.p()).1;
        let blocks = self.terms.div_ceil(self.rows);
        let steps_below = |digits: u32| blocks * digits as usize / ring.precision() as usize;
        let mut rungs = newton_precisions(ring.precision());
        rungs.retain(|&rung| rung == ring.precision() || steps_below(rung) >= TAPERED_STEPS);
        let rung_of = |block| rungs.iter().find(|&&rung| rung + self.order(block) >= ring.precision()).copied();
        let (mut carried, mut factor): (Option<Packed>, Option<(u32, Factor)>) = (None, None);
        for block in (0..blocks).rev() {
            watch::checkpoint()?;
            let low = ring.at(rung_of(block).unwrap_or(ring.precision()));
            let scalars = self.scalars(&low, block, &common);
            let mut value = babies.combine(low.n(), &scalars, 0..scalars.len());
            if let Some(carried) = &carried {
                value = low.add(&value, &low.shift_up(carried, self.order(block + 1) - self.order(block)));
            }
            if block == 0 {
                return ring.unscale(&value, &common);
            }
            let kept = factor.take().filter(|kept| kept.0 == low.precision());
            let uses = (1..=block).filter(|&later| rung_of(later) == rung_of(block)).count();
            let kept = factor.insert(kept.unwrap_or_else(|| (low.precision(), low.factor(&low.cast(&giant), uses))));
            carried = Some(low.times_factor(&kept.1, &value));
        }
        Ok(ring.zero())
    }
}

impl Zq {
    /// The s′ with (1 + p^v·s)^p = 1 + p^(v+1)·s′.
    pub fn raised(&self, s: &Packed, v: u32) -> Result<Packed> {
        if *self.p() == 2 {
            return Ok(self.add(s, &self.shift_up(&self.square(s), v - 1)));
        }
        let (wide, p) = (self.at(self.precision() + 1), self.p());
        let (first, kept) = (wide.pad(s), self.operand(s));
        let mut power = first.clone();
        for bit in (0..p.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            let square = if power == first { self.product(&kept, &kept) } else { self.square(&self.cast(&power)) };
            power = wide.add(&wide.add(&power, &power), &wide.shift_up(&square, v));
            if p.get_bit(bit) {
                let product = self.product(&kept, &self.operand(&self.cast(&power)));
                power = wide.add(&wide.add(&power, &first), &wide.shift_up(&product, v));
            }
        }
        Ok(self.shift_down(&power, 1))
    }

    /// log(1 + p^v·s)/p^v for v ≥ 1, to all the digits of s.
    pub fn scaled_log(&self, s: &Packed, v: u32) -> Result<Packed> {
        let power = f64::from(self.p().significant_bits() + self.p().count_ones().unwrap_or(0) - 2);
        let cost = |k: u32| f64::from(k) * power + Series::new(self, v + k).cost();
        let raisings = (0..=2 * self.precision().isqrt()).min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap_or(0);
        let s = (0..raisings).try_fold(s.clone(), |s, k| watch::checkpoint().and_then(|()| self.raised(&s, v + k)))?;
        Ok(self.neg(&Series::new(self, v + raisings).sum(self, &self.neg(&s))?))
    }

    /// log(a) for a ≡ 1 mod p.
    pub fn log(&self, a: &Packed) -> Result<Packed> {
        let rest = self.sub(a, &self.one());
        let Some(v) = self.valuation(&rest) else { return Ok(self.zero()) };
        if self.degree() == 1 {
            return Ok(self.integer(&splitting::log(self, a.get(0))?));
        }
        let inner = self.at(self.precision() - v);
        Ok(self.shift_up(&inner.scaled_log(&inner.shift_down(&rest, v), v)?, v))
    }
}
