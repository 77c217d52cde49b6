//! Newton's method for a root of an equation F(x) = 0 in Z_q that is simple mod p.
//!
//! If F(x) = p^k·e, then x − p^k·e/F′(x) is the root to 2k digits. Only F(x) must be computed to 2k digits; e, F′(x)
//! and their quotient are needed to k digits. The inverse of F′(x) is kept from step to step, and refined by one Newton
//! step of its own (`inv.rs`). All the steps together cost about twice the last step.
//!
//! Z_q is the ring (Z/p^m)\[z\]/(f) of `mod.rs`, where f is monic of degree d and q = p^d. A *digit* is a digit in base
//! p. In the code, `at(k)` is the same ring modulo p^k, so that `at(1)` is the residue field; `cast` brings an element
//! to a ring's precision; `pad` lifts an element to a higher precision with zero digits; `shift_up` and `shift_down`
//! multiply and divide by a power of p.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::newton_precisions;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;

/// The values of the equation that a step needs, at an x that is correct to k digits. Both values have k digits.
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
    /// Starts from a simple root mod p.
    pub fn new(root: Packed) -> Self {
        Self { root, inverse: None }
    }

    /// One step, which raises the precision of the root from that of `low` to that of `high`. The second is at most
    /// twice the first. `residual` is given the current root as an element of `high`.
    ///
    /// Successive steps must follow [`newton_precisions`], because the inverse that is kept from the step before must
    /// have half the digits of `low`, rounded up.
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
    /// The root of `f` that reduces to `start`, which is a simple root mod p. Both `f` and `derivative` are given a
    /// ring and an element x of it, and return their value at x in that ring.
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

    /// [`Zq::newton`] where F and F′ share work. `residual` is given the rings `low` and `high` of
    /// [`NewtonRoot::step`].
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
