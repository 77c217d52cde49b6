//! The norm of a unit a of Z_q, by the logarithm (Satoh, Skjernaa and Taguchi 2003).
//!
//! On units that are 1 mod p, log Norm = Tr log. The unit a^p/σ(a) is such a unit, where σ is the Frobenius
//! automorphism, and it has the norm Norm(a)^(p − 1). So
//!
//! ```text
//! Norm(a) = ζ · exp(Tr log(a^p/σ(a)) / (p − 1)),
//! ```
//!
//! where ζ is a root of unity. For odd p, ζ is the Teichmüller lift of the norm mod p, and for p = 2 it is ±1. The cost
//! is that of one logarithm in Z_q (`log.rs`) and one σ (`frobenius.rs`).
//!
//! The exponential converges, since its argument is the logarithm of a unit of Z_p. That lies in p·Z_p, and for p = 2
//! in 4·Z_2.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. In the code, `unscale`
//! divides by an integer.

use super::Zq;
use crate::algebra::Ring;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
    /// The norm of a unit. `residue` is that norm modulo p.
    pub(super) fn norm_analytic(&self, a: &Packed, residue: &Integer) -> Result<Integer> {
        let scalars = self.scalars();
        let ratio = self.div(&self.pow(a, self.p())?, &self.frobenius(a, 1)?)?;
        let trace = scalars.integer(&self.trace(&self.log(&ratio)?));
        let log_of_norm = scalars.unscale(&trace, &Integer::from(self.p() - 1))?;
        let zeta = if *self.p() == 2 {
            // For p = 2 the ratio is 1 + 2c and has the same norm as a. That norm is 1 + Tr(2c) mod 4, and ζ = ±1 is
            // congruent to it mod 4.
            let is_negative = self.trace(&self.sub(&ratio, &self.one())).get_bit(1);
            scalars.int(if is_negative { -1 } else { 1 })
        } else {
            scalars.teichmuller(&scalars.integer(residue))?
        };
        Ok(scalars.mul(&zeta, &scalars.exp(&log_of_norm)?).get(0))
    }
}
