//! The exponential in Z_q, by Newton's method on the logarithm (`log.rs`).
//!
//! If y = exp(a)·(1 + ε), then y + y·(a − log y) = exp(a)·(1 − ε²/2 + …). So a step takes k correct digits to 2k, or to
//! 2k − 1 for p = 2, and all the steps together cost about two logarithms. In Z_p, `exp_balanced.rs` sums the series
//! instead.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `pad` lifts an
//! element to a higher precision with zero digits.

use super::{Zq, exp_balanced};
use crate::algebra::Ring;
use crate::error::Result;
use crate::kernel::Packed;

impl Zq {
    /// exp(a) for a ≡ 0 mod p, or a ≡ 0 mod 4 if p = 2.
    pub fn exp(&self, a: &Packed) -> Result<Packed> {
        let lost = u32::from(*self.p() == 2);
        if self.precision() <= 1 + lost {
            return Ok(self.one());
        }
        if self.degree() == 1 {
            return Ok(self.integer(&exp_balanced::exp(self, a.get(0))?));
        }
        let half = self.at((self.precision() + lost).div_ceil(2));
        let y = self.pad(&half.exp(&half.cast(a))?);
        let log_y = self.log(&y)?;
        Ok(formula!(self: y + y*(a - log_y)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::default_modulus::default_field;
    use crate::algebra::padic::zq::log_balanced;
    use crate::runtime::Rng;

    /// An extension sums one series, and takes its exponential by Newton's method.
    #[test]
    fn splitting_agrees_with_an_extension() {
        for (p, digits) in [(2, 300), (3, 128), (5, 129), (1009, 40)] {
            let ring = Zq::prime(p.into(), digits);
            let a = ring.times(if p == 2 { 4 } else { p }, &ring.random(&mut Rng::new(7)));
            let unit = ring.add(&ring.one(), &ring.times(p, &ring.random(&mut Rng::new(8))));
            let extension = default_field(&ring.at(1), 2).unwrap().at(digits);
            let exp = exp_balanced::exp(&ring, a.get(0)).unwrap();
            let log = log_balanced::log(&ring, unit.get(0)).unwrap();
            assert_eq!(exp, extension.exp(&a.slice(0..2)).unwrap().get(0));
            assert_eq!(log, extension.log(&unit.slice(0..2)).unwrap().get(0));
        }
    }
}
