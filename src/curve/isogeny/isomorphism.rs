//! A change of model (`model/change.rs`) as an isogeny of degree 1.
//!
//! Solved for the new coordinates, the change is x′ = (x − r)/u², y′ = (y − s·(x − r) − t)/u³. Its multiplier, the
//! scalar by which it acts on the invariant differential, is u.

use super::Isogeny;
use super::maps::{MapParts, Maps};
use crate::algebra::{AnyRing, Polys, Ring};
use crate::curve::{Change, Curve};
use crate::error::Result;

impl Curve<AnyRing> {
    /// The isogeny of degree 1 onto `other`, over an exact field.
    pub fn isomorphism_onto(&self, other: &Self) -> Result<Option<Isogeny<AnyRing>>> {
        self.isomorphism(other)?.map(|change| self.isomorphism_by(change, other)).transpose()
    }

    /// The isogeny of degree 1 of a change that takes this model to `other`.
    pub fn isomorphism_by(&self, Change { u, r, s, t }: Change, other: &Self) -> Result<Isogeny<AnyRing>> {
        let k = &self.ring;
        let polys = Polys(k.clone());
        let v = formula!(k: 1/u)?;
        let x_minus_r = polys.linear(&r);
        let mut maps = Maps::new(MapParts {
            x_numerator: polys.scalar_mul(&x_minus_r, &formula!(k: v^2)),
            x_denominator: polys.one(),
            y_numerator: vec![formula!(k: v^3)],
            kernel: polys.one(),
            kernel_degree: 0,
        });
        let subtracted_from_y = polys.add(&polys.scalar_mul(&x_minus_r, &s), &polys.constant(t));
        maps.y_offset = polys.scalar_mul(&subtracted_from_y, &formula!(k: -v^3));
        let degree = 1;
        Ok(Isogeny::with_maps(self, other.clone(), degree, maps, u))
    }
}
