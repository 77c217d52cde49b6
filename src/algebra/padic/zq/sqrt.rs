//! The square root of a unit a of Z_q, from a root s mod p and Newton's method (`newton.rs`).
//!
//! For odd p, s is a simple root of x² − a. For p = 2, s is a double root mod 2, so Newton's method does not apply
//! directly. In that case a root has the form s·(1 + 2t), so a square is a = s²·(1 + 4c), where t² + t = c. The
//! roots of this last equation are simple mod 2.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k, so that `at(1)` is the residue field; `cast` brings an element
//! to a ring's precision; `pad` lifts an element to a higher precision with zero digits; `shift_up` and `shift_down`
//! multiply and divide by a power of p.

use super::Zq;
use crate::algebra::{Ring, Roots};
use crate::error::{Error, Result};
use crate::kernel::Packed;

impl Zq {
    /// A square root of a unit. For p = 2 the ring must have at least three digits, and the root is determined only
    /// modulo 2^(m − 1). The root of an a ≡ 1 mod 8 is 1 mod 4.
    ///
    /// Of the two roots, it is the one for which s, or t if p = 2, is the smaller root mod p in the order of [`Roots`].
    pub fn sqrt(&self, a: &Packed) -> Result<Packed> {
        let field = self.at(1);
        let s = field.square_root(&field.cast(a))?;
        if *self.p() == 2 {
            return self.dyadic_sqrt(a, &self.pad(&s));
        }
        let equation = |ring: &Zq, x: &Packed| Ok(formula!(ring: x^2 - ring.cast(a)));
        let derivative = |ring: &Zq, x: &Packed| Ok(formula!(ring: x + x));
        self.newton(&s, equation, derivative)
    }

    /// The square root s·(1 + 2t) for p = 2, where s² ≡ a mod 2.
    fn dyadic_sqrt(&self, a: &Packed, s: &Packed) -> Result<Packed> {
        let four_c = self.sub(&self.div(a, &self.square(s))?, &self.one());
        if self.valuation(&four_c).is_some_and(|v| v < 2) {
            return Err(Error::NotSquare);
        }
        if self.precision() < 3 {
            return Err(Error::precision("cannot tell whether a 2-adic unit is a square", 3));
        }
        // Dividing by 4 loses two digits, so c and t are known modulo 2^(m − 2). Then 2t is known modulo 2^(m − 1).
        let inner = self.at(self.precision() - 2);
        let field = self.at(1);
        let c = inner.shift_down(&four_c, 2);
        let root_mod_2 = field.artin_schreier(&field.cast(&c))?;
        let equation = |ring: &Zq, t: &Packed| Ok(formula!(ring: t^2 + t - ring.cast(&c)));
        let derivative = |ring: &Zq, t: &Packed| Ok(formula!(ring: t + t + ring.one()));
        let t = inner.newton(&root_mod_2, equation, derivative)?;
        Ok(self.mul(s, &self.add(&self.one(), &self.shift_up(&t, 1))))
    }
}
