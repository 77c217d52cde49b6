//! The logarithm, the exponential and the norm.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::hypergeometric::{self, Ratio};
use crate::algebra::padic::splitting;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
    /// How many p-th powers to take before the series of the logarithm: each shortens it, and costs products.
    fn log_powerings(&self) -> u32 {
        let (m, p) = (f64::from(self.precision()), self.p());
        let power = f64::from(p.significant_bits() + p.count_ones().unwrap_or(0) - 2);
        // A term costs a scalar multiple, which is a fraction of a product that grows with the width.
        let term = (self.n().width() as f64 / 400.0).clamp(0.02, 0.5);
        let cost = |k: u32| {
            let terms = m / f64::from(k + 1);
            f64::from(k) * power + 2.0 * terms.sqrt() + terms * term
        };
        (0..=self.precision().isqrt() * 2).min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap_or(0)
    }

    /// log(a) for a ≡ 1 mod p. With a^(p^k) = 1 + p^(k+1)·s, it is p·Σ ±p^((k+1)(i−1))·s^i / i.
    pub fn log(&self, a: &Packed) -> Result<Packed> {
        if self.precision() == 1 {
            return Ok(self.zero());
        } else if self.degree() == 1 {
            return Ok(self.integer(&splitting::log(self, a.get(0))?));
        }
        let k = self.log_powerings();
        let (wide, inner) = (self.at(self.precision() + k), self.at(self.precision() - 1));
        let power = (0..k).try_fold(wide.pad(a), |power, _| wide.pow(&power, self.p()))?;
        let s = inner.shift_down(&wide.sub(&power, &wide.one()), k + 1);
        let slack = hypergeometric::guard_digits(self.p(), 2 * self.precision() as usize + 8);
        let terms = (inner.precision() + slack).div_ceil(k + 1) as usize;
        let ratio = |i: i128| Ratio { above: -(i + 1), below: i + 2, shift: i64::from(k + 1) };
        let coefficients = hypergeometric::terms(&inner, terms, 0, ratio)?.shifted(1, terms + 1);
        Ok(self.shift_up(&inner.compose(&coefficients, &s)?, 1))
    }

    /// exp(a) for a ≡ 0 mod p, or mod 4 where p = 2, by Newton's method on the logarithm.
    pub fn exp(&self, a: &Packed) -> Result<Packed> {
        // The error ε becomes ε²/2.
        let lost = u32::from(*self.p() == 2);
        if self.precision() <= 1 + lost {
            return Ok(self.one());
        } else if self.degree() == 1 {
            return Ok(self.integer(&splitting::exp(self, a.get(0))?));
        }
        let half = self.at((self.precision() + lost).div_ceil(2));
        let y = self.pad(&half.exp(&half.cast(a))?);
        Ok(self.add(&y, &self.mul(&y, &self.sub(a, &self.log(&y)?))))
    }

    /// The norm of a unit to Z/p^m, from Norm(a)^(p−1) = exp Tr log(a^p / σ(a)) and its value mod p.
    pub fn norm(&self, a: &Packed) -> Result<Integer> {
        let (field, scalars) = (self.at(1), self.scalars());
        let residue = field.field_norm(&field.cast(a))?;
        if self.degree() == 1 || self.precision() == 1 {
            return Ok(if self.degree() == 1 { a.get(0) } else { residue });
        }
        let ratio = self.div(&self.pow(a, self.p())?, &self.frobenius(a, 1)?)?;
        let log = scalars.unscale(&scalars.integer(&self.trace(&self.log(&ratio)?)), &(self.p().clone() - 1))?;
        // For p = 2 the logarithm forgets a sign. The norm of 1 + 2c is 1 + 2·Tr(c) mod 4.
        let root_of_unity = match *self.p() == 2 {
            true => scalars.int(if self.trace(&self.sub(&ratio, &self.one())).get_bit(1) { -1 } else { 1 }),
            false => scalars.teichmuller(&scalars.integer(&residue))?,
        };
        Ok(scalars.mul(&root_of_unity, &scalars.exp(&log)?).get(0))
    }
}
