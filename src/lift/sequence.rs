//! The generalised AGM sequence E_0 → E_1 → E_2 → …, in which each map is the lift of Frobenius (Carls, Sections 2 and
//! 6).
//!
//! E_0 is a p-adic curve with ordinary reduction over F_q, with q = p^d. Each step brings the curve one digit nearer to
//! a canonical lift (Theorem 2.3), so E_0, E_d, E_2d, … converge to the canonical lift of the reduction of E_0
//! (Corollary 2.6). The multiplier of a step is the scalar by which it acts on differentials. For odd p the product of
//! d consecutive multipliers converges to q/u, where u is the eigenvalue of Frobenius that is a p-adic unit (Algorithm
//! 5.4).

use super::frobenius::frobenius_lift;
use super::ordinary::ordinary_prime;
use super::precision::FixedPrecisionCurve;
use super::step::AgmSteps;
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::Curve;
use crate::error::{CurveError, Error, LiftError, Result};
use crate::runtime::watch;
use rug::Integer;

/// An estimate of the memory of one step, in elements of the ring.
const ELEMENTS_PER_STEP: f64 = 10.0;

/// The curves, and the multiplier of each step.
pub struct Sequence {
    pub curves: Vec<Curve<AnyRing>>,
    pub multipliers: Vec<Element>,
}

impl Sequence {
    /// E_0 to E_steps.
    pub fn new(start: &Curve<AnyRing>, steps: &Integer) -> Result<Self> {
        // For a supersingular curve, the error of a single lift asks the user for a kernel. A sequence accepts no
        // kernel, so that error is replaced.
        ordinary_prime(start).map_err(|error| match error {
            Error::Lift(LiftError::SupersingularKernel { .. }) => Error::Curve(CurveError::Supersingular),
            other => other,
        })?;
        let ring = &start.ring;
        watch::reserve(steps.to_f64() * ELEMENTS_PER_STEP * ring.bytes(&ring.one()), "the sequence")?;
        let steps = steps.to_usize().ok_or(LiftError::NegativeSteps)?;
        let mut sequence = Self { curves: vec![start.clone()], multipliers: Vec::new() };
        let fixed = FixedPrecisionCurve::of(start)?;
        watch::stage("AGM sequence", || match fixed {
            Some(fixed) => sequence.extend_by_images(&fixed, steps),
            None => sequence.extend_by_isogenies(steps),
        })?;
        Ok(sequence)
    }

    /// Appends steps that are computed in Z_q at a fixed precision. They keep their guard digits from one step to the
    /// next, and compute no maps.
    fn extend_by_images(&mut self, start: &FixedPrecisionCurve, steps: usize) -> Result<()> {
        let mut agm = AgmSteps::default();
        let mut curve = start.curve.clone();
        for done in 1..=steps {
            let image = agm.step(&curve, start.digits())?;
            self.curves.push(start.export_image(&image.curve)?);
            self.multipliers.push(start.export(&image.multiplier));
            curve = image.curve;
            watch::progress(done, steps)?;
        }
        Ok(())
    }

    /// Appends steps for any other ring or model, each by a full lift of Frobenius.
    fn extend_by_isogenies(&mut self, steps: usize) -> Result<()> {
        for done in 1..=steps {
            let lift = frobenius_lift(&self.curves[done - 1], None, None)?;
            self.curves.push(lift.codomain);
            self.multipliers.push(lift.multiplier);
            watch::progress(done, steps)?;
        }
        Ok(())
    }

    /// The ring of all the curves.
    pub fn ring(&self) -> &AnyRing {
        &self.curves[0].ring
    }

    /// The scalar by which E_from → E_to acts on differentials, or `None` unless from ≤ to and E_to has been computed.
    pub fn multiplier(&self, from: usize, to: usize) -> Option<Element> {
        let ring = self.ring();
        Some(self.multipliers.get(from..to)?.iter().fold(ring.one(), |product, c| ring.mul(&product, c)))
    }
}
