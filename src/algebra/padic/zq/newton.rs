//! Newton's method for a root of an equation F(x) = 0 in Z_q that is simple mod p.
//!
//! If F(x) = p^k·e, then x − p^k·e/F′(x) is the root to 2k digits. Only F(x) needs all of those: e, F′(x) and the
//! quotient need k. The inverse of F′(x) is carried along, and refined by one step of its own (`inv.rs`).
//! The whole costs about twice the last step.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::newton_precisions;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

/// What a step needs of the equation, at an x that is right to k digits. Both parts have k digits.
pub struct Residual {
    /// F(x)/p^k.
    pub error: Packed,
    /// F′(x).
    pub derivative: Packed,
}

/// A root, as far as it is known.
pub struct NewtonRoot {
    pub root: Packed,
    /// 1/F′(root), to half the digits.
    inverse: Option<Packed>,
}

impl NewtonRoot {
    /// From a root mod p.
    pub fn new(root: Packed) -> Self {
        Self { root, inverse: None }
    }

    /// Takes the root from the digits of the ring `low` to those of `high`, in which `residual` is given the root so
    /// far.
    pub fn step(&mut self, low: &Zq, high: &Zq, residual: impl FnOnce(&Packed) -> Result<Residual>) -> Result<()> {
        watch::checkpoint()?;
        let x = high.pad(&self.root);
        let Residual { error, derivative } = residual(&x)?;
        let inverse = low.refine_inverse(&derivative, self.inverse.as_ref())?;
        self.root = high.sub(&x, &high.shift_up(&low.mul(&error, &inverse), low.precision()));
        self.inverse = Some(inverse);
        Ok(())
    }
}

impl Zq {
    /// The root of `f` above `start`, a simple root mod p. Each function is told the ring to work in.
    pub fn newton(
        &self,
        start: &Packed,
        f: impl Fn(&Zq, &Packed) -> Result<Packed>,
        derivative: impl Fn(&Zq, &Packed) -> Result<Packed>,
    ) -> Result<Packed> {
        self.newton_with(start, |low, high, x| {
            let error = low.shift_down(&f(high, x)?, low.precision());
            Ok(Residual { error, derivative: derivative(low, &low.cast(x))? })
        })
    }

    /// [`Zq::newton`] where F and F′ share work. `residual` is told the two rings of [`NewtonRoot::step`].
    pub(super) fn newton_with(
        &self,
        start: &Packed,
        residual: impl Fn(&Zq, &Zq, &Packed) -> Result<Residual>,
    ) -> Result<Packed> {
        let mut newton = NewtonRoot::new(self.at(1).cast(start));
        for pair in newton_precisions(self.precision()).windows(2) {
            let low = self.at(pair[0]);
            let high = self.at(pair[1]);
            newton.step(&low, &high, |x| residual(&low, &high, x))?;
        }
        Ok(newton.root)
    }
}
