//! The generalised AGM sequence E_0 → E_1 → E_2 → …, in which each map lifts Frobenius.

use super::frobenius::{Plain, require_ordinary};
use super::frobenius_lift;
use super::step::Walk;
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::Curve;
use crate::error::{CurveError, Error, LiftError, Result};
use crate::runtime::watch;
use rug::Integer;

/// The curves, and the multiplier of each step.
pub struct Sequence {
    pub curves: Vec<Curve<AnyRing>>,
    pub multipliers: Vec<Element>,
}

impl Sequence {
    /// E_0 to E_steps, for a p-adic curve with ordinary reduction.
    pub fn new(start: &Curve<AnyRing>, steps: &Integer) -> Result<Self> {
        require_ordinary(start).map_err(|error| match error {
            Error::Lift(LiftError::SupersingularKernel { .. }) => Error::Curve(CurveError::Supersingular),
            other => other,
        })?;
        let ring = &start.ring;
        watch::reserve(steps.to_f64() * 10.0 * ring.bytes(&ring.one()), "the sequence")?;
        let steps = steps.to_usize().ok_or(LiftError::NegativeSteps)?;
        let mut sequence = Self { curves: vec![start.clone()], multipliers: Vec::new() };
        let mut plain = Plain::of(start)?;
        let mut walk = Walk::default();
        watch::stage("AGM sequence", || {
            for n in 0..steps {
                let (image, multiplier) = match &mut plain {
                    Some(plain) => {
                        let (image, multiplier) = walk.step(&plain.curve, plain.known.precision())?;
                        plain.curve = image;
                        (plain.image(&plain.curve)?, plain.element(&multiplier))
                    }
                    None => frobenius_lift(&sequence.curves[n], None, None).map(|f| (f.codomain, f.multiplier))?,
                };
                sequence.curves.push(image);
                sequence.multipliers.push(multiplier);
                watch::progress(n + 1, steps)?;
            }
            Ok(sequence)
        })
    }

    pub fn ring(&self) -> &AnyRing {
        &self.curves[0].ring
    }

    /// The scalar by which E_from → E_to acts on differentials.
    pub fn multiplier(&self, from: usize, to: usize) -> Option<Element> {
        let ring = self.ring();
        Some(self.multipliers.get(from..to)?.iter().fold(ring.one(), |product, c| ring.mul(&product, c)))
    }
}
