//! A curve that keeps its count, and what follows from that: the orders of points, the discriminant of the field of its
//! complex multiplication, and embedding degrees. A p-adic curve is counted by its reduction.
//!
//! The (residue) field has q elements, and t is the trace of Frobenius. An argument `effort` bounds the work that is
//! spent on factoring integers.

use crate::algebra::group::{self, Factored, Group, UnitsModulo};
use crate::algebra::{AnyRing, Field, FiniteField, Ring, integer};
use crate::curve::{AnyPoint, Curve};
use crate::error::{CurveError, Result};
use rug::Integer;
use std::ops::Deref;
use std::sync::OnceLock;

/// The embedding degrees up to this bound are tried one by one. Curves that are made for pairings have an embedding
/// degree below 100.
const SMALL_EMBEDDING_DEGREES: u32 = 1000;

/// A curve, and the trace of its reduction once that is known.
pub struct CountedCurve {
    curve: Curve<AnyRing>,
    trace: OnceLock<Integer>,
    /// A number of points that has passed a test and is not proved. It is used only to find the order of a point, and
    /// only after a check that it kills that point.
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
    /// Stores the proved trace, if the ring has a residue characteristic. A curve over a number field has a different
    /// trace at each prime, so nothing is stored for it.
    pub fn store_trace(&self, trace: &Integer) {
        if self.ring.prime().is_some() {
            self.trace.get_or_init(|| trace.clone());
        }
    }

    /// Stores a number of points that has passed the test of `verify.rs` without being proved.
    pub fn store_claimed_count(&self, count: &Integer) {
        self.claimed.get_or_init(|| count.clone());
    }

    /// Whether [`CountedCurve::trace`] needs no work.
    pub fn is_known(&self) -> bool {
        self.trace.get().is_some()
    }

    /// The trace of the reduction, which is counted at most once.
    pub fn trace(&self) -> Result<Integer> {
        if let Some(known) = self.trace.get() {
            return Ok(known.clone());
        }
        let trace = super::fastest_trace(&self.finite_reduction()?)?;
        self.store_trace(&trace);
        Ok(trace)
    }

    /// The number of points of the reduction.
    pub fn count(&self) -> Result<Integer> {
        Ok(self.finite_reduction()?.ring.q() + 1u32 - self.trace()?)
    }

    /// The factored order of a point over a finite field. `multiple` is a known multiple of the order; if none is
    /// given, the number of points is used.
    pub fn order(&self, point: &AnyPoint, multiple: Option<&Integer>, effort: u32) -> Result<Factored> {
        let curve = self.finite()?;
        let point = point.to_finite();
        let multiple = match (multiple, self.claimed.get()) {
            (Some(given), _) => given.clone(),
            (None, Some(claimed)) if curve.require_killed(&point, claimed).is_ok() => claimed.clone(),
            (None, _) => self.count()?,
        };
        curve.require_killed(&point, &multiple)?;
        group::order(&curve, &point, &multiple, effort, &|| counts_over_prime_field(&curve))
    }

    /// The fundamental discriminant of t² − 4q.
    pub fn cm_discriminant(&self, effort: u32) -> Result<Integer> {
        let n = self.finite_reduction()?.ring.q() * 4u32 - self.trace()?.square();
        if n == 0 {
            return Err(CurveError::IntegralFrobenius.into());
        }
        // A divisor of n = 4q − t² need not be factored if all its primes have even exponents in n. Those primes
        // are then left out of the factors.
        let needs_factoring = |part: &Integer| Ok(!(n.clone() / integer::coprime_part(&n, part)).is_perfect_square());

        let no_hints = || Ok(Vec::new());
        let mut squarefree = Integer::from(-1);
        for (prime, exponent) in integer::factor_where(&n, effort, &needs_factoring, &no_hints)? {
            if exponent % 2 == 1 {
                squarefree *= prime;
            }
        }
        Ok(if squarefree.mod_u(4) == 1 { squarefree } else { squarefree * 4u32 })
    }

    /// The order of q modulo a positive n.
    pub fn embedding_degree(&self, n: &Integer, effort: u32) -> Result<Integer> {
        let q = self.finite_reduction()?.ring.q();
        if q.clone().gcd(n) != 1 {
            return Err(CurveError::NoEmbeddingDegree.into());
        }
        let units = UnitsModulo(n);
        let base = q % n;
        let mut power = base.clone();
        for degree in 1..=SMALL_EMBEDDING_DEGREES {
            if power == units.identity() {
                return Ok(degree.into());
            }
            power = units.sum(&power, &base)?;
        }
        let mut totient = n.clone();
        for (prime, _) in integer::factor(n, effort)? {
            totient = totient / &prime * (prime - 1u32);
        }
        let no_hints = || Ok(Vec::new());
        Ok(group::product(&group::order(&units, &base, &totient, effort, &no_hints)?))
    }
}

/// The counts of the curves with the same j over the prime field, if j lies there and the field is larger.
///
/// These counts are hints for factoring an order: the group that a pairing uses over an extension shares its large
/// prime with one of them.
fn counts_over_prime_field(curve: &Curve<FiniteField>) -> Result<Vec<Integer>> {
    let k = &curve.ring;
    let j = curve.j_invariant()?;
    let constant = k.constant(&j);
    if k.degree() == 1 || k.integer(&constant) != j {
        return Ok(Vec::new());
    }
    let prime = AnyRing::prime_field(k.p())?;
    let twists = Curve::with_j(&prime, &prime.integer(&constant))?.twists()?;
    twists.iter().map(|twist| super::count(&twist.finite()?)).collect()
}
