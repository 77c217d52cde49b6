//! The canonical lift of an ordinary curve over F_q, as a point of a modular curve. The point is given by the value y
//! in Z_q of a modular function, such as j. It is the solution of Φ(σ^−1(y), y) = 0 that belongs to the curve's
//! j-invariant mod p. Here σ is the Frobenius automorphism of Z_q, and Φ relates a curve to its image under the lift of
//! Frobenius.
//!
//! This file puts the parts in order: the relation Φ (`relation.rs`), the rings with σ^−1 (`rings.rs`), and Newton's
//! method (`newton.rs`). If a second thread is free, Newton's method runs while the rings are still being made, and its
//! last step runs at the same time as the preparation for the norm (`hilbert90.rs`).

use super::hilbert90::Hilbert90;
use super::newton::HarleyNewton;
use super::relation::FrobeniusRelation;
use super::rings::NewtonRings;
use super::two_and_three::norm_unit;
use crate::algebra::Zq;
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::watch;
use std::sync::Arc;

/// The point y of the modular curve that represents the canonical lift. It lies in the last of the `rings`, which has
/// the highest precision.
pub struct CanonicalModularPoint {
    pub(super) relation: FrobeniusRelation,
    pub(super) rings: Arc<NewtonRings>,
    pub(super) y: Packed,
    /// 1/Φ_y to half the digits.
    pub(super) phi_y_inverse: Option<Packed>,
    pub(super) hilbert90: Option<Hilbert90>,
}

/// What is computed together with y, in preparation for the norm that gives the unit root (`unit_root.rs`).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NormPreparation {
    Nothing,
    Hilbert90,
}

impl CanonicalModularPoint {
    /// Lifts an ordinary j ≠ 0, 1728 of a finite field of characteristic p to `digits` digits.
    pub(super) fn new(field: &Zq, p: usize, j: &Packed, digits: u32, preparation: NormPreparation) -> Result<Self> {
        // An estimate of the elements that are alive at once.
        let live_elements = (40 * p).min(150) as f64;
        watch::reserve(live_elements * field.bytes_at(digits.into()), "the lift")?;
        let relation = watch::stage("modular equation", || FrobeniusRelation::new(field, p, digits))?;
        let mut newton = HarleyNewton::new(relation.start(field, j)?);
        let rings = watch::stage("inverse of Frobenius", || {
            NewtonRings::shared(field, p, digits, &mut |ready| newton.advance(&relation, ready))
        })?;
        let hilbert90 = watch::stage("Newton's method", || finish(&mut newton, &relation, &rings, p, preparation))?;
        Ok(Self { relation, rings, y: newton.y, phi_y_inverse: newton.phi_y_inverse, hilbert90 })
    }

    /// The j-invariant, in a `ring` whose modulus reduces to that of the finite field.
    pub(super) fn j_invariant(&self, ring: &Zq) -> Result<Packed> {
        self.relation.j_invariant(ring, &self.rings.export(ring, &self.y)?)
    }
}

/// Runs Newton's method up to the highest precision, and returns the preparation for the norm if one is wanted.
fn finish(
    newton: &mut HarleyNewton,
    relation: &FrobeniusRelation,
    rings: &NewtonRings,
    p: usize,
    preparation: NormPreparation,
) -> Result<Option<Hilbert90>> {
    let all = &rings.all;
    let digits = rings.top().ring.precision();
    let end = if preparation == NormPreparation::Hilbert90 { all.len() - 1 } else { all.len() };
    for last in 1..end {
        watch::progress(all[last - 1].ring.precision() as usize, digits as usize)?;
        newton.advance(relation, &all[..=last])?;
    }
    if preparation == NormPreparation::Nothing {
        return Ok(None);
    }
    // The last step does not change the first digits of y, and those are all that the preparation reads.
    let y = newton.y.clone();
    let (last_step, hilbert90) =
        watch::join(|| newton.advance(relation, all), || Hilbert90::new(rings, p, |ring| norm_unit(ring, &y)));
    last_step?;
    hilbert90
}
