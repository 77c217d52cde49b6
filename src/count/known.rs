//! A curve that keeps its count.

use crate::algebra::{AnyRing, Field};
use crate::curve::Curve;
use crate::error::Result;
use rug::Integer;
use std::ops::Deref;
use std::sync::OnceLock;

/// A curve, and the trace of its reduction once that is known.
pub struct CountedCurve {
    curve: Curve<AnyRing>,
    trace: OnceLock<Integer>,
}

impl From<Curve<AnyRing>> for CountedCurve {
    fn from(curve: Curve<AnyRing>) -> Self {
        Self { curve, trace: OnceLock::new() }
    }
}

impl Deref for CountedCurve {
    type Target = Curve<AnyRing>;

    fn deref(&self) -> &Curve<AnyRing> {
        &self.curve
    }
}

impl CountedCurve {
    /// Keeps a trace, unless the curve has one for each prime.
    pub fn remember(&self, trace: &Integer) {
        if self.ring.prime().is_some() {
            self.trace.get_or_init(|| trace.clone());
        }
    }

    pub fn is_known(&self) -> bool {
        self.trace.get().is_some()
    }

    /// The trace of the reduction, which is counted at most once.
    pub fn trace(&self) -> Result<Integer> {
        if let Some(known) = self.trace.get() {
            return Ok(known.clone());
        }
        let (trace, _) = super::trace(&self.finite_reduction()?, None)?;
        self.remember(&trace);
        Ok(trace)
    }

    /// The number of points of the reduction.
    pub fn count(&self) -> Result<Integer> {
        Ok(self.finite_reduction()?.ring.q() + 1u32 - self.trace()?)
    }
}
