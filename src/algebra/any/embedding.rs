//! Embeddings of a finite field in another that is not built on it.
//!
//! The generator of GF(p^m) goes to the norm of that of GF(p^n) if this is a root of its modulus, as it is for Conway's
//! polynomials. Otherwise it goes to the root whose coefficients read as the least number.

use super::{AnyRing, Element};
use crate::algebra::factor::finite::split_roots;
use crate::algebra::linear::Span;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::{Cache, watch};
use rug::Integer;
use std::sync::Arc;

/// The images of the powers of the small field's generator.
fn images(small: &FiniteField, large: &FiniteField) -> Result<Arc<Vec<Scalar>>> {
    static IMAGES: Cache<(Integer, [Packed; 2]), Vec<Scalar>> = Cache::new();
    IMAGES.get((small.p().clone(), [small, large].map(|field| field.plain().modulus().clone())), || {
        let modulus: Vec<_> = small.plain().modulus().integers().map(|c| large.integer(&c)).collect();
        let mut image =
            large.pow(&large.unpack(&large.plain().generator()), &((large.q() - 1u32) / (small.q() - 1u32)))?;
        if !large.is_zero(&Polys(large.clone()).evaluate(&modulus, &image)) {
            let roots = watch::stage("embedding", || split_roots(large, modulus))?.into_iter();
            image = roots
                .min_by_key(|root| large.plain().number_of(&large.pack(root)))
                .ok_or(Error::Internal("a modulus has no root"))?;
        }
        let powers =
            std::iter::successors(Some(large.one()), |power| Some(large.mul(power, &image))).take(small.degree());
        Ok((powers.collect(), small.degree() as f64 * large.plain().bytes_at(1.0)))
    })
}

impl AnyRing {
    /// Whether this is a finite field with a subfield of the size of `other`.
    pub(super) fn has_copy_of(&self, other: &Self) -> bool {
        self.is_finite()
            && other.is_finite()
            && self.prime() == other.prime()
            && self.absolute_degree().is_multiple_of(other.absolute_degree())
    }

    /// The image of an element of a field that this one has a copy of. In a tower it goes to the lowest such level.
    pub(super) fn embed_subfield(&self, from: &Self, a: &Element) -> Result<Element> {
        if let Some(base) = self.base().filter(|base| base.has_copy_of(from)) {
            return self.embed(base, &base.convert(from, a)?);
        }
        let (small, large) = (from.finite()?, self.finite()?);
        let coefficients: Vec<_> = small.pack(a.scalar()).integers().map(|c| large.integer(&c)).collect();
        Ok(large.dot(coefficients.iter().zip(images(small, large)?.iter())).into())
    }

    /// The element that [`AnyRing::embed_subfield`] takes to `a` in a larger field, if there is one.
    pub(super) fn preimage(&self, from: &Self, a: &Element) -> Result<Option<Element>> {
        let (small, large) = (self.finite()?, from.finite()?);
        let prime = FiniteField::prime(small.p());
        let vector = |b: &Element| large.pack(b.scalar()).integers().map(|c| prime.integer(&c)).collect();
        let mut span = Span::new(prime.clone());
        for k in 0..small.degree() {
            span.insert(vector(
                &from.embed_subfield(self, &small.unpack(&small.plain().one().shifted(k, small.degree())).into())?,
            ))?;
        }
        let [rest, coefficients] = span.reduce(vector(a));
        let element = small.plain().element(coefficients.iter().map(|c| prime.constant(c)).collect());
        Ok(rest.iter().all(|c| prime.is_zero(c)).then(|| small.unpack(&element).into()))
    }
}
