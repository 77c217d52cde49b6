//! The order of a point over QQ or a number field.
//!
//! At a place of good reduction above p, with the ramification index e < p − 1, reduction keeps the order of a torsion
//! point (Silverman, VII.3 and IV.6). So two reductions with different orders prove that the order is infinite. If the
//! point P has the same order n in several reductions, then n·P is computed exactly, and P has the order n if n·P is
//! zero.

use crate::algebra::group;
use crate::algebra::integer::{self, DEFAULT_EFFORT};
use crate::algebra::{AnyRing, FiniteField, Place};
use crate::curve::{AnyPoint, Curve};
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The number of reductions that must agree before n·P is computed. Any number gives the right answer; a few make it
/// rare that a point of infinite order is multiplied.
const WITNESSES: usize = 4;

impl Curve<AnyRing> {
    /// The order of a point, or `None` if it is infinite. `count` gives the number of points over a finite field.
    pub fn torsion_order(
        &self,
        point: &AnyPoint,
        count: impl Fn(&Curve<FiniteField>) -> Result<Integer>,
    ) -> Result<Option<Integer>> {
        let mut p = Integer::from(2);
        let mut orders = Vec::new();
        while orders.len() < WITNESSES {
            watch::checkpoint()?;
            p.next_prime_mut();
            let places = Place::above(&self.ring, &p)?.into_iter().filter(|place| p > place.ramification() + 1);
            let Some(place) = places.min_by_key(|place| place.residue_field.absolute_degree()) else { continue };
            let (reduced, image) = match self.reduce_point(&place, point) {
                Err(Error::Curve(CurveError::BadReduction)) => continue,
                reduction => reduction?,
            };
            let reduced = reduced.finite()?;
            let factors = integer::factor(&count(&reduced)?, DEFAULT_EFFORT)?;
            orders.push(group::product(&group::order_within(&reduced, &image.to_finite(), &factors)?));
            if orders.first() != orders.last() {
                return Ok(None);
            }
        }
        let order = orders.swap_remove(0);
        let is_torsion = matches!(self.times(&order, point)?, AnyPoint::Zero);
        Ok(is_torsion.then_some(order))
    }
}
