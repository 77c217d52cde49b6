//! The square root of a unit a of Z_q, from a root s mod p and Newton's method (`newton.rs`).
//!
//! For odd p, s is a simple root of x² − a. For p = 2 it is a double root. There a square has the form s²·(1 + 4c),
//! and its root is s·(1 + 2t) with t² + t = c, an equation whose roots are simple.

use super::Zq;
use crate::algebra::{Ring, Roots};
use crate::error::{Error, Result};
use crate::kernel::Packed;

impl Zq {
    /// A square root of a unit. For p = 2 it takes three digits, and the top digit of the root means nothing.
    pub fn sqrt(&self, a: &Packed) -> Result<Packed> {
        let field = self.at(1);
        let s = field.square_root(&field.cast(a))?;
        if *self.p() == 2 {
            return self.dyadic_sqrt(a, &self.pad(&s));
        }
        self.newton(&s, |r, x| Ok(formula!(r: x^2 - r.cast(a))), |r, x| Ok(formula!(r: x + x)))
    }

    fn dyadic_sqrt(&self, a: &Packed, s: &Packed) -> Result<Packed> {
        let four_c = self.sub(&self.div(a, &self.square(s))?, &self.one());
        if self.valuation(&four_c).is_some_and(|v| v < 2) {
            return Err(Error::NotSquare);
        }
        if self.precision() < 3 {
            return Err(Error::precision("cannot tell whether a 2-adic unit is a square", 3));
        }
        // The division by 4 costs c and t two digits, and 2t has one of them again.
        let inner = self.at(self.precision() - 2);
        let field = self.at(1);
        let c = inner.shift_down(&four_c, 2);
        let t = inner.newton(
            &field.artin_schreier(&field.cast(&c))?,
            |r, t| Ok(formula!(r: t^2 + t - r.cast(&c))),
            |r, t| Ok(formula!(r: t + t + r.one())),
        )?;
        Ok(self.mul(s, &self.add(&self.one(), &self.shift_up(&t, 1))))
    }
}
