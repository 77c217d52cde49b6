//! The exponential and the norm.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::splitting;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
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
