//! The order of a point over QQ or a number field.

use crate::algebra::group;
use crate::algebra::integer::{self, DEFAULT_EFFORT};
use crate::algebra::{AnyRing, FiniteField, Place};
use crate::curve::{AnyPoint, Curve};
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The reductions that must agree on the order before the multiple is computed exactly.
const WITNESSES: usize = 4;

impl Curve<AnyRing> {
    /// The order of a point, unless it is infinite. `count` gives the number of points over a finite field.
    ///
    /// At a good place with e < p − 1, reduction keeps the order of a torsion point (Silverman, VII.3 and IV.6).
    pub fn torsion_order(
        &self,
        point: &AnyPoint,
        count: impl Fn(&Curve<FiniteField>) -> Result<Integer>,
    ) -> Result<Option<Integer>> {
        let (mut p, mut orders) = (Integer::from(2), Vec::new());
        while orders.len() < WITNESSES {
            watch::checkpoint()?;
            p.next_prime_mut();
            let places = Place::above(&self.ring, &p)?.into_iter().filter(|place| p > place.ramification() + 1);
            let Some(place) = places.min_by_key(|place| place.residue_field.absolute_degree()) else { continue };
            match self.reduce_point(&place, point) {
                Ok((curve, image)) => {
                    let curve = curve.finite()?;
                    let factors = integer::factor(&count(&curve)?, DEFAULT_EFFORT)?;
                    orders.push(group::product(&group::order_within(&curve, &image.scalars(), &factors)?));
                }
                Err(Error::Curve(CurveError::BadReduction)) => {}
                Err(other) => return Err(other),
            }
            if orders.first() != orders.last() {
                return Ok(None);
            }
        }
        let order = orders.swap_remove(0);
        Ok(matches!(self.times(&order, point)?, AnyPoint::Zero).then_some(order))
    }
}
