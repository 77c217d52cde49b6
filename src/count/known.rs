//! A curve that keeps its count, and what follows from that.

use crate::algebra::group::{self, Factored, Group, UnitsModulo};
use crate::algebra::{AnyRing, Field, Ring, integer};
use crate::curve::{AnyPoint, Curve};
use crate::error::{CurveError, Result};
use rug::Integer;
use std::ops::Deref;
use std::sync::OnceLock;

/// A curve, and the trace of its reduction once that is known.
pub struct CountedCurve {
    curve: Curve<AnyRing>,
    trace: OnceLock<Integer>,
    /// A number of points that has passed a test and is not proved. It serves only where a point can check it.
    claimed: OnceLock<Integer>,
}

impl From<Curve<AnyRing>> for CountedCurve {
    fn from(curve: Curve<AnyRing>) -> Self {
        Self { curve, trace: OnceLock::new(), claimed: OnceLock::new() }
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

    /// Keeps a number of points that some points have borne out.
    pub fn trust(&self, count: &Integer) {
        self.claimed.get_or_init(|| count.clone());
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

    /// The order of a point over a finite field, with its primes. Without a `multiple` of it, the curve is counted.
    pub fn order(&self, point: &AnyPoint, multiple: Option<&Integer>, effort: u32) -> Result<Factored> {
        let (curve, point) = (self.finite()?, point.scalars());
        let claimed = self.claimed.get().filter(|claimed| curve.require_killed(&point, claimed).is_ok());
        let multiple = multiple.or(claimed).map_or_else(|| self.count(), |given| Ok(given.clone()))?;
        curve.require_killed(&point, &multiple)?;
        // A pairing's groups over an extension share their large prime with a curve of the same j over the prime field.
        let hints = || {
            let (k, j) = (&curve.ring, curve.j_invariant()?);
            if k.degree() == 1 || k.integer(&k.constant(&j)) != j {
                return Ok(Vec::new());
            }
            let prime = AnyRing::prime_field(k.p())?;
            Curve::with_j(&prime, &prime.integer(&k.constant(&j)))?
                .twists()?
                .iter()
                .map(|twist| super::count(&twist.finite()?))
                .collect()
        };
        group::order(&curve, &point, &multiple, effort, &hints)
    }

    /// The fundamental discriminant of t² − 4q.
    pub fn cm_discriminant(&self, effort: u32) -> Result<Integer> {
        let gap = self.finite_reduction()?.ring.q() * 4u32 - self.trace()?.square();
        if gap == 0 {
            return Err(CurveError::IntegralFrobenius.into());
        }
        // A square needs no factors.
        let factors = integer::factor_where(
            &gap,
            effort,
            &|part| Ok(!(gap.clone() / integer::coprime_part(&gap, part)).is_perfect_square()),
            &|| Ok(Vec::new()),
        )?;
        let core: Integer =
            -factors.into_iter().filter(|factor| factor.1 % 2 == 1).map(|factor| factor.0).product::<Integer>();
        Ok(if core.mod_u(4) == 1 { core } else { core * 4u32 })
    }

    /// The order of q modulo a positive n.
    pub fn embedding_degree(&self, n: &Integer, effort: u32) -> Result<Integer> {
        let q = self.finite_reduction()?.ring.q();
        if q.clone().gcd(n) != 1 {
            return Err(CurveError::NoEmbeddingDegree.into());
        }
        let (group, base) = (UnitsModulo(n), q % n);
        // The curves that are made for pairings need no factors.
        let mut powers = std::iter::successors(Some(base.clone()), |power| group.sum(power, &base).ok()).take(1000);
        if let Some(before) = powers.position(|power| power == group.identity()) {
            return Ok((before + 1).into());
        }
        let totient = integer::factor(n, effort)?.into_iter().fold(n.clone(), |rest, (p, _)| rest / &p * (p - 1u32));
        Ok(group::product(&group::order(&group, &base, &totient, effort, &|| Ok(Vec::new()))?))
    }

    /// The number of points of the reduction.
    pub fn count(&self) -> Result<Integer> {
        Ok(self.finite_reduction()?.ring.q() + 1u32 - self.trace()?)
    }
}
