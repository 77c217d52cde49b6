//! The composition of two isogenies. Their degrees multiply, and so do their multipliers, the scalars by which they act
//! on the invariant differential. The maps of an isogeny are called deferred if they are built only on demand.
//!
//! To compose the maps (`maps.rs`), write N/D for the x-map of the first isogeny. A polynomial f in the maps of the
//! second, of formal degree e (its degree in characteristic 0), is pulled back to the polynomial f(N/D)·D^e. No common
//! factor arises, so no gcd is taken, and p-adic digits are kept.

use super::maps::Maps;
use super::{Isogeny, Origin};
use crate::algebra::{Poly, Ring};
use crate::error::{CurveError, Error, Result};

impl<R: Ring> Isogeny<R> {
    /// This isogeny after `first`. Its maps are deferred if those of either are.
    pub fn after(&self, first: &Self) -> Result<Self> {
        let whole = self.deferred_after(first)?;
        if self.is_deferred || first.is_deferred {
            return Ok(whole);
        }
        Ok(whole.written_out(self.maps_after(first)?))
    }

    /// This isogeny after `first`, with maps on demand.
    pub fn deferred_after(&self, first: &Self) -> Result<Self> {
        if !self.domain.equals(&first.codomain) {
            return Err(CurveError::NotComposable.into());
        }
        let degree = self.degree.clone() * &first.degree;
        let multiplier = self.domain.ring.mul(&self.multiplier, &first.multiplier);
        let origin = Origin::Composition { first: first.clone().into(), second: self.clone().into() };
        Ok(Self::deferred(&first.domain, self.codomain.clone(), degree, multiplier, origin))
    }

    /// The composition of the `steps`, of which the first is applied first. It is stored as a balanced tree, with maps
    /// on demand.
    pub fn chain(steps: &[Self]) -> Result<Self> {
        match steps {
            [] => Err(Error::Internal("a chain of isogenies is empty")),
            [only] => Ok(only.clone()),
            _ => {
                let (earlier, later) = steps.split_at(steps.len() / 2);
                Self::chain(later)?.deferred_after(&Self::chain(earlier)?)
            }
        }
    }

    /// The maps of this isogeny after `first`.
    pub(super) fn maps_after(&self, first: &Self) -> Result<Maps<R>> {
        let polys = self.polys();
        let outer = self.maps()?;
        let inner = first.maps()?;
        // n is the degree of the outer isogeny, and m is the degree of its kernel polynomial.
        let n = self.size()?;
        let m = outer.kernel_degree;

        let pull_back = |f: &Poly<R>, degree| polys.homogeneous(f, degree, &inner.x_numerator, &inner.x_denominator);
        let y_numerator = pull_back(&outer.y_numerator, n - 1 + m)?;
        let y_offset = pull_back(&outer.y_offset, n + m)?;
        let x_numerator = pull_back(&outer.x_numerator, n)?;
        let x_denominator = pull_back(&outer.x_denominator, n - 1)?;
        let kernel = pull_back(&outer.kernel, m)?;
        Ok(Maps {
            x_numerator,
            x_denominator: formula!(polys: inner.x_denominator*x_denominator),
            y_numerator: formula!(polys: inner.y_numerator*y_numerator),
            y_offset: formula!(polys: inner.y_offset*y_numerator + inner.kernel*y_offset),
            kernel: formula!(polys: inner.kernel*kernel),
            kernel_degree: inner.kernel_degree + m * first.size()?,
            // The preimages of a point of order 2 come in pairs ±Q with the same x. So if n is even, the pulled-back
            // kernel polynomial has double roots, unless the first isogeny is an isomorphism.
            is_reduced: inner.is_reduced && outer.is_reduced && (n % 2 == 1 || first.degree == 1),
        })
    }
}
