//! The logarithm in Z_q of a unit that is 1 mod p.
//!
//! log(a) = log(a^(p^k))/p^k, and each p-th power raises the valuation of a − 1 by at least one, which shortens the
//! series (Satoh, Skjernaa and Taguchi 2003). This file chooses k and takes the powers, and `log_rectangular.rs` sums
//! the series. In degree 1, `log_balanced.rs` computes the whole logarithm instead.
//!
//! A unit 1 + p^v·s is held as s and v. So no product has digits that are known to be zero, and the division by p^k
//! needs no guard digits.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(j)` is the same ring modulo p^j; `cast` brings an element to a ring's precision; `pad` lifts an
//! element to a higher precision with zero digits; `shift_up` and `shift_down` multiply and divide by a power of p.

use super::log_rectangular::LogSeries;
use super::{Zq, log_balanced};
use crate::algebra::Ring;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

impl Zq {
    /// log(a) for a ≡ 1 mod p.
    pub fn log(&self, a: &Packed) -> Result<Packed> {
        let a_less_one = self.sub(a, &self.one());
        // There is no valuation if a = 1, and log(1) = 0.
        let Some(v) = self.valuation(&a_less_one) else { return Ok(self.zero()) };
        if self.degree() == 1 {
            return Ok(self.integer(&log_balanced::log(self, a.get(0))?));
        }
        let inner = self.at(self.precision() - v);
        let s = inner.shift_down(&a_less_one, v);
        Ok(self.shift_up(&inner.scaled_log(&s, v)?, v))
    }

    /// log(1 + p^v·s)/p^v for v ≥ 1, to all the digits of s. It does not change when s and v are replaced by the s′ and
    /// v + 1 of the p-th power.
    pub fn scaled_log(&self, s: &Packed, v: u32) -> Result<Packed> {
        let power_cost = self.pth_power_cost() as f64;
        let cost = |k: u32| f64::from(k) * power_cost + LogSeries::new(self, v + k).cost();
        let k = (0..=2 * self.precision().isqrt()).min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap_or(0);
        let mut s = s.clone();
        for done in 0..k {
            watch::checkpoint()?;
            s = self.scaled_pth_power(&s, v + done)?;
        }
        Ok(self.neg(&LogSeries::new(self, v + k).sum(self, &self.neg(&s))?))
    }

    /// The s′ with (1 + p^v·s)^p = 1 + p^(v+1)·s′.
    pub fn scaled_pth_power(&self, s: &Packed, v: u32) -> Result<Packed> {
        let p = self.p();
        if *p == 2 {
            return Ok(self.add(s, &self.shift_up(&self.square(s), v - 1)));
        }
        // Square and multiply, by (1 + p^v·t)·(1 + p^v·s) = 1 + p^v·(t + s + p^v·t·s). The sums keep one guard digit
        // for the last division by p. The products need no guard digit, because they are multiplied by p^v.
        let wide = self.at(self.precision() + 1);
        let s_operand = self.operand(s);
        let s = wide.pad(s);
        let mut t = s.clone();
        for bit in (0..p.significant_bits() - 1).rev() {
            watch::checkpoint()?;
            let square = if t == s { self.product(&s_operand, &s_operand) } else { self.square(&self.cast(&t)) };
            t = formula!(wide: t + t + wide.shift_up(&square, v));
            if p.get_bit(bit) {
                let product = self.product(&s_operand, &self.operand(&self.cast(&t)));
                t = formula!(wide: t + s + wide.shift_up(&product, v));
            }
        }
        Ok(self.shift_down(&t, 1))
    }
}
