//! Embeddings of a finite field or an unramified ring in another that is not built on it.
//!
//! These embeddings commute: every chain of conversions between two rings gives the same map. An embedding is chosen
//! when it is first needed (`compatible.rs`), and is kept from then on (`lattice.rs`).
//!
//! A ring is a *tower* of *levels*. The lowest level, the *ground*, is Z, Q, GF(p) or Z_p, and each higher level
//! adjoins one generator to the level just below it, its *base*. The *absolute degree* of a ring is its degree over the
//! ground.

mod compatible;
mod field_map;
mod lattice;
mod unramified;

use super::{AnyRing, Element, Kind};
use crate::algebra::{Field, Polys, Ring};
use crate::error::{AlgebraError, Result};
use lattice::{Vertex, lattice};
use rug::Integer;
use unramified::UnramifiedMap;

/// An embedding of finite fields that was chosen among several.
pub struct Embedding {
    pub small: AnyRing,
    pub large: AnyRing,
    /// The images of the generators of `small`, from the lowest level of its tower up.
    pub images: Vec<Element>,
}

impl Embedding {
    /// All the embeddings that have been chosen in this process, in the order of their choice.
    pub fn all() -> Result<Vec<Self>> {
        let edges = lattice().edges().to_vec();
        let mut all = Vec::new();
        for edge in edges.iter().filter(|edge| !edge.is_inclusion) {
            let small = edge.small.ring.clone();
            let large = edge.large.ring.clone();
            let map = edge.map()?;
            let images = small.generators()?.iter().map(|a| map.image(a.scalar()).into()).collect();
            all.push(Self { small, large, images });
        }
        Ok(all)
    }

    /// Makes this the embedding that conversions use. It fails if the images do not define an embedding, or if that
    /// embedding does not commute with those in use.
    pub fn prescribe(&self) -> Result<()> {
        let Self { small, large, images } = self;
        let generators = small.generators()?;
        if !large.has_copy_of(small) || images.len() != generators.len() {
            return Err(AlgebraError::NotAnEmbedding.into());
        }
        let root = large.substitute_generators(small, &small.absolute_generator()?, images)?;
        if !field_map::is_root(small.finite()?, large.finite()?, root.scalar()) {
            return Err(AlgebraError::NotAnEmbedding.into());
        }
        let map = field_map::FieldMap::new(small.finite()?, large.finite()?, root.scalar());
        if generators.iter().zip(images).any(|(a, image)| map.image(a.scalar()) != *image.scalar()) {
            return Err(AlgebraError::NotAnEmbedding.into());
        }

        let from = Vertex::of(small)?;
        let to = Vertex::of(large)?;
        if from != to {
            compatible::prescribe(&from, &to, root.scalar())
        } else if large.equal(&root, &large.absolute_generator()?) {
            Ok(())
        } else {
            Err(AlgebraError::IncompatibleEmbedding.into())
        }
    }
}

impl AnyRing {
    /// The element z that generates a finite field over GF(p), and in whose powers its elements are stored.
    fn absolute_generator(&self) -> Result<Element> {
        let field = self.finite()?;
        Ok(field.unpack(&field.as_zq().generator()).into())
    }

    /// The generator of each level of the tower, from the lowest up.
    fn generators(&self) -> Result<Vec<Element>> {
        let Some(base) = self.base() else { return Ok(Vec::new()) };
        let mut all = base.generators()?.iter().map(|a| self.embed(base, a)).collect::<Result<Vec<_>>>()?;
        all.push(self.generator()?);
        Ok(all)
    }

    /// The value of `a` when the [generators](AnyRing::generators) of its ring `from` are replaced by the `images`,
    /// which lie in this ring.
    fn substitute_generators(&self, from: &Self, a: &Element, images: &[Element]) -> Result<Element> {
        let Some((base, (image, lower))) = from.base().zip(images.split_last()) else {
            return self.embed(from, a);
        };
        let polys = Polys(self.clone());
        let f = polys.try_map(&from.coefficients(a), |c| self.substitute_generators(base, c, lower))?;
        Ok(polys.evaluate(&f, image))
    }

    /// Whether both are finite fields, or both unramified rings, with one prime.
    pub(super) fn is_of_kind_of(&self, other: &Self) -> bool {
        let kinds = (self.kind(), other.kind());
        matches!(kinds, (Kind::Finite(_), Kind::Finite(_)) | (Kind::Unramified(_), Kind::Unramified(_)))
            && self.prime() == other.prime()
    }

    /// Whether this ring has a subring that is isomorphic to `other`, which is a finite field or an unramified ring.
    pub(super) fn has_copy_of(&self, other: &Self) -> bool {
        match (self.kind(), self.base()) {
            (Kind::Eisenstein(_), Some(base)) => base.has_copy_of(other),
            _ => self.is_of_kind_of(other) && self.absolute_degree().is_multiple_of(other.absolute_degree()),
        }
    }

    /// The base, if it is not the ground and has a copy of `other`. A ring embeds in a tower through the lowest such
    /// level.
    fn level_below_for(&self, other: &Self) -> Option<&Self> {
        self.base().filter(|base| base.base().is_some() && base.has_copy_of(other))
    }

    /// The image of an element of the ring `from`, of which this ring must have a copy.
    pub(super) fn embed_subring(&self, from: &Self, a: &Element) -> Result<Element> {
        if from.absolute_degree() == 1 {
            let constant = from.ground().convert(from, a)?;
            return self.embed(from.ground(), &constant);
        } else if let Some(base) = self.level_below_for(from) {
            return self.embed(base, &base.embed_subring(from, a)?);
        } else if self.is_local() {
            return Ok(UnramifiedMap::new(from, self)?.image(a.as_ref())?.into());
        }
        let small = Vertex::of(from)?;
        let large = Vertex::of(self)?;
        if small == large {
            return Ok(a.clone());
        }
        Ok(compatible::embedding(&small, &large)?.map()?.image(a.scalar()).into())
    }

    /// The element of this ring that [`AnyRing::embed_subring`] takes to `b` in the larger ring `from`, if there is
    /// one.
    pub(super) fn preimage(&self, from: &Self, b: &Element) -> Result<Option<Element>> {
        if let Some(base) = from.base().filter(|base| base.has_copy_of(self)) {
            let Some(constant) = from.as_constant(b) else { return Ok(None) };
            return self.preimage(base, &constant);
        } else if from.base().is_none() {
            return self.embed(from, b).map(Some);
        } else if self.is_local() {
            return Ok(UnramifiedMap::new(self, from)?.preimage(b.as_ref())?.map(Element::from));
        }
        let small = Vertex::of(self)?;
        let large = Vertex::of(from)?;
        if small == large {
            return Ok(Some(b.clone()));
        }
        Ok(compatible::embedding(&small, &large)?.map()?.preimage(b.scalar())?.map(Element::from))
    }

    /// The image of `a` in this ring, if `a` lies in the largest subring of `from` of which this ring has a copy.
    pub(super) fn through_intersection(&self, from: &Self, a: &Element) -> Result<Option<Element>> {
        let degree = Integer::from(self.absolute_degree()).gcd(&from.absolute_degree().into());
        // That subring is the one that σ^degree fixes, where σ is Frobenius. The gcd of two degrees fits an `i64`.
        if !from.equal(&from.frobenius(a, degree.to_i64_wrapping())?, a) {
            return Ok(None);
        }
        let field = from.residue_field().unwrap_or(from).finite()?;
        let mut intersection = Self::default_field(field.p(), &degree, "z")?;
        if let Some(digits) = from.precision_cap() {
            intersection = intersection.unramified(&digits.into())?;
        }
        let Some(shared) = intersection.preimage(from, a)? else { return Ok(None) };
        self.embed_subring(&intersection, &shared).map(Some)
    }
}
