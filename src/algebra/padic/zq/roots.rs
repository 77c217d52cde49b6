//! Roots of equations in Z_q: Newton's method, square roots and Teichmüller lifts.

use super::Zq;
use crate::algebra::padic::newton_precisions;
use crate::algebra::{Ring, Roots};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::watch;

/// A simple root on its way up a ladder of precisions.
pub struct Newton {
    pub root: Packed,
    /// The inverse of the derivative, to half the digits.
    inverse: Option<Packed>,
}

impl Newton {
    /// From a root mod p.
    pub fn new(root: Packed) -> Self {
        Self { root, inverse: None }
    }

    /// Takes the root from the k digits of the ring `low` to those of `high`. For the root so far, in `high`, `f` gives
    /// f(x)/p^k and f′(x) in `low`.
    pub fn step(&mut self, low: &Zq, high: &Zq, f: impl FnOnce(&Packed) -> Result<[Packed; 2]>) -> Result<()> {
        watch::checkpoint()?;
        let x = high.pad(&self.root);
        let [error, slope] = f(&x)?;
        let inverse = self.inverse.insert(low.refine_inverse(&slope, self.inverse.as_ref())?);
        self.root = high.sub(&x, &high.shift_up(&low.mul(&error, inverse), low.precision()));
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
            Ok([low.shift_down(&f(high, x)?, low.precision()), derivative(low, &low.cast(x))?])
        })
    }

    /// Newton's method, where `step` is told the two rings of [`Newton::step`].
    pub(super) fn newton_with(
        &self,
        start: &Packed,
        step: impl Fn(&Zq, &Zq, &Packed) -> Result<[Packed; 2]>,
    ) -> Result<Packed> {
        let mut newton = Newton::new(self.at(1).cast(start));
        for pair in newton_precisions(self.precision()).windows(2) {
            let (low, high) = (self.at(pair[0]), self.at(pair[1]));
            newton.step(&low, &high, |x| step(&low, &high, x))?;
        }
        Ok(newton.root)
    }

    /// The root of x^q = x that is `a` mod p. The map x → (x^q − q·x)/(1 − q) doubles the digits.
    pub fn teichmuller(&self, a: &Packed) -> Result<Packed> {
        let q = self.q();
        newton_precisions(self.precision()).into_iter().skip(1).try_fold(self.at(1).cast(a), |x, digits| {
            let ring = self.at(digits);
            let x = ring.pad(&x);
            ring.unscale(&ring.sub(&ring.pow(&x, &q)?, &ring.scale(&x, &q)), &(1 - q.clone()))
        })
    }

    /// A square root of a unit. For p = 2 it takes three digits, and the top digit of the root means nothing.
    pub fn sqrt(&self, a: &Packed) -> Result<Packed> {
        let field = self.at(1);
        let start = field.square_root(&field.cast(a))?;
        if *self.p() != 2 {
            return self.newton(&start, |r, x| Ok(r.sub(&r.square(x), &r.cast(a))), |r, x| Ok(r.add(x, x)));
        }
        // a = start²·(1 + 4c), and its root is start·(1 + 2t) with t² + t = c.
        let start = self.pad(&start);
        let excess = self.sub(&self.div(a, &self.square(&start))?, &self.one());
        if self.valuation(&excess).is_some_and(|v| v < 2) {
            return Err(Error::NotSquare);
        } else if self.precision() < 3 {
            return Err(Error::precision("cannot tell whether a 2-adic unit is a square", 3));
        }
        let inner = self.at(self.precision() - 2);
        let c = inner.shift_down(&excess, 2);
        let t = inner.newton(
            &field.artin_schreier(&field.cast(&c))?,
            |r, t| Ok(r.sub(&r.add(&r.square(t), t), &r.cast(&c))),
            |r, t| Ok(r.add(&r.add(t, t), &r.one())),
        )?;
        Ok(self.mul(&start, &self.add(&self.one(), &self.shift_up(&t, 1))))
    }
}
