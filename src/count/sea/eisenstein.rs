//! A curve as values of the Eisenstein series, and its motion along Ramanujan's differential equations.
//!
//! y² = x³ + A·x + B has E4 = −A/3 and E6 = −B/2, and then Δ = (E4³ − E6²)/1728 and j = E4³/Δ. With D = q·d/dq, where q
//! is the variable of the Fourier series,
//!
//! ```text
//! D·E2 = (E2² − E4)/12,        D·E4 = (E2·E4 − E6)/3,        D·E6 = (E2·E6 − E4²)/2
//! ```
//!
//! (Ramanujan 1916). These equations are algebraic, so they make sense over a finite field of characteristic p. There
//! they have a solution in jets, which are truncated power series in ε (`jets.rs`), with D = d/dε. At ε = 0 the
//! solution has the E4 and E6 of the curve, and E2 = 0. Term n of the solution needs a division by n, so the jets may
//! have at most p terms.

use super::jets::{Jet, Jets};
use crate::algebra::{FiniteField, Polys, Quotient, Ring};
use crate::curve::Curve;
use crate::error::Result;

/// The values of E4 and E6 at a curve, in a ring `R`.
pub struct EisensteinValues<R: Ring> {
    pub ring: R,
    pub e4: R::El,
    pub e6: R::El,
}

/// A solution of Ramanujan's equations.
pub struct MovingCurve {
    pub e2: Jet,
    pub values: EisensteinValues<Jets>,
}

impl<R: Ring> EisensteinValues<R> {
    /// Δ = (E4³ − E6²)/1728.
    pub fn delta(&self) -> Result<R::El> {
        let Self { ring: k, e4, e6 } = self;
        formula!(k: (e4^3 - e6^2)/1728)
    }

    /// j = E4³/Δ.
    pub fn j(&self) -> Result<R::El> {
        let Self { ring: k, e4, .. } = self;
        let delta = self.delta()?;
        formula!(k: (e4^3)/delta)
    }
}

impl EisensteinValues<FiniteField> {
    /// The values at a short model.
    pub fn of(curve: &Curve<FiniteField>) -> Result<Self> {
        let k = &curve.ring;
        Ok(Self { ring: k.clone(), e4: formula!(k: (-curve.a4)/3)?, e6: formula!(k: (-curve.a6)/2)? })
    }

    /// The solution through these values, modulo ε^terms.
    pub fn moving(&self, terms: usize) -> Result<MovingCurve> {
        let k = &self.ring;
        let polys = Polys(k.clone());
        let jets = Quotient::new(k.clone(), polys.monomial(terms))?;
        let mut e2 = vec![k.zero()];
        let mut e4 = vec![self.e4.clone()];
        let mut e6 = vec![self.e6.clone()];
        for n in 1..terms {
            // Term n of the series whose derivative is numerator/denominator.
            let next = |numerator: Jet, denominator: usize| {
                k.unscale(&polys.coefficient(&numerator, n - 1), &(denominator * n).into())
            };
            let of_e2 = next(formula!(jets: e2^2 - e4), 12)?;
            let of_e4 = next(formula!(jets: e2*e4 - e6), 3)?;
            let of_e6 = next(formula!(jets: e2*e6 - e4^2), 2)?;
            e2.push(of_e2);
            e4.push(of_e4);
            e6.push(of_e6);
        }
        let values = EisensteinValues { ring: jets, e4: polys.trim(e4), e6: polys.trim(e6) };
        Ok(MovingCurve { e2: polys.trim(e2), values })
    }
}
