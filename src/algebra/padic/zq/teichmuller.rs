//! The Teichmüller lift of an element a of F_q: the root of x^q = x in Z_q that reduces to a modulo p.
//!
//! At a nonzero root the derivative of x^q − x is q − 1, so Newton's step is x → (x^q − q·x)/(1 − q). A step doubles
//! the number of correct digits, and costs a q-th power. It also fixes the root 0.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k, so that `at(1)` is the residue field; `cast` brings an element
//! to a ring's precision; `pad` lifts an element to a higher precision with zero digits; `unscale` divides by an
//! integer.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::newton_precisions;
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
    /// The root of x^q = x that is `a` mod p.
    pub fn teichmuller(&self, a: &Packed) -> Result<Packed> {
        let q = self.q();
        let denominator = Integer::from(1 - &q);
        let mut x = self.at(1).cast(a);
        for &digits in &newton_precisions(self.precision())[1..] {
            let ring = self.at(digits);
            x = ring.pad(&x);
            let numerator = ring.sub(&ring.pow(&x, &q)?, &ring.scale(&x, &q));
            x = ring.unscale(&numerator, &denominator)?;
        }
        Ok(x)
    }
}
