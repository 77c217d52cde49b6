//! The choice of a new embedding, so that it commutes with all that have been made.
//!
//! The embeddings of A = GF(p^m) in a finite field B are σ^k∘φ for 0 ≤ k < m, where φ is any one of them and σ is
//! Frobenius. The embeddings that have been made form a graph on the fields (`lattice.rs`).
//!
//! Think of every field as placed in one algebraic closure. The placement of each field can be changed by a power of σ,
//! and an embedding of a field of degree d fixes the difference of the two exponents at its ends modulo d. By the
//! Chinese remainder theorem, that is one condition for each prime power that divides d. So for each prime l, let
//! r = l^e be the largest power for which a path of the graph leads from A to B through fields whose degrees are
//! multiples of r. On GF(p^r) the new embedding must agree with the map along that path, which fixes k modulo r. There
//! are no other conditions on k.
//!
//! This is the rule of (Bosma, Cannon and Steel 1997): take any root of the minimal polynomial over the subfield on
//! which the map is already given. Those authors add intersections of fields to their lattice, and the paths serve the
//! same purpose here. Beyond finding one root, a choice costs about 2m powers a → a^p.
//!
//! Below, `small` is A and `large` is B. An embedding is given by its *root*: the image of the generator z of A over
//! GF(p).

use super::field_map::{FieldMap, default_root, least};
use super::lattice::{Edge, PathStep, Vertex, lattice};
use crate::algebra::integer::primes;
use crate::algebra::{Field, FiniteField, Ring, Scalar};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::{Rng, watch};
use std::sync::Arc;

/// A subfield of prime power degree on which the embeddings that have been made decide a new one.
struct Constraint {
    degree: usize,
    /// A generator of the subfield, in the small field.
    generator: Scalar,
    /// The image that the generator must have in the large field.
    image: Scalar,
}

/// A generator of the subfield of this `degree`, which is a power of the prime l. The norm of a random element lies in
/// that subfield, and generates it unless it lies in the only maximal subfield, which has degree `degree`/l.
fn subfield_generator(field: &FiniteField, l: usize, degree: usize) -> Result<Scalar> {
    let size = |degree: usize| field.as_zq().p_power(degree as u32);
    let index = (field.q() - 1u32) / (size(degree) - 1u32);
    let mut rng = Rng::new(0);
    loop {
        let norm = field.pow(&field.random(&mut rng), &index)?;
        if field.pow(&norm, &size(degree / l))? != norm {
            return Ok(norm);
        }
    }
}

/// The image of `a` along a path. `a` must lie in a subfield that all the fields on the path have.
fn transported(path: &[PathStep], mut a: Scalar) -> Result<Scalar> {
    for step in path {
        a = match step {
            PathStep::Up(edge) => edge.map()?.image(&a),
            PathStep::Down(edge) => edge.map()?.preimage(&a)?.ok_or(Error::Internal("a subfield lacks an element"))?,
        };
    }
    Ok(a)
}

/// The conditions on a new embedding of `small` in `large`, with at most one for each prime l.
fn constraints(small: &Vertex, large: &Vertex) -> Result<Vec<Constraint>> {
    let field = small.ring.finite()?;
    let mut found = Vec::new();
    for l in primes::prime_divisors(field.degree()) {
        let (exponent, _) = primes::split(&field.degree().into(), &l.into());
        for degree in (1..=exponent).rev().map(|e| l.pow(e)) {
            let path = lattice().path(small, large, degree);
            if let Some(path) = path {
                let generator = subfield_generator(field, l, degree)?;
                let image = transported(&path, generator.clone())?;
                found.push(Constraint { degree, generator, image });
                break;
            }
        }
    }
    Ok(found)
}

/// a, σ(a), …, σ^(count − 1)(a).
fn conjugates(field: &FiniteField, a: Scalar, count: usize) -> Result<Vec<Scalar>> {
    let mut all = vec![a];
    for k in 1..count {
        watch::checkpoint()?;
        all.push(field.conjugate(&all[k - 1])?);
    }
    Ok(all)
}

/// The `preferred` root if it meets the constraints. Otherwise it is the least of the conjugate roots that meet them,
/// in the order of [`least`].
fn compatible_root(small: &Vertex, large: &Vertex, preferred: &Scalar) -> Result<Scalar> {
    let constraints = constraints(small, large)?;
    if constraints.is_empty() {
        return Ok(preferred.clone());
    }
    let small = small.ring.finite()?;
    let large = large.ring.finite()?;
    let phi = FieldMap::new(small, large, preferred);

    // The k for which σ^k∘φ meets every constraint. On a subfield, σ^k depends only on k modulo the degree.
    let mut exponents: Vec<usize> = (0..small.degree()).collect();
    for Constraint { degree, generator, image } in constraints {
        let candidates = conjugates(large, phi.image(&generator), degree)?;
        exponents.retain(|k| candidates[k % degree] == image);
    }
    if exponents.contains(&0) {
        return Ok(preferred.clone());
    }
    let roots = conjugates(large, preferred.clone(), small.degree())?;
    least(large, exponents.into_iter().map(|k| roots[k].clone()).collect())
}

/// The edge between two different fields. If there is none yet, it gets the root that `choose` gives.
fn edge_with(small: &Vertex, large: &Vertex, choose: impl Fn() -> Result<Scalar>) -> Result<Arc<Edge>> {
    loop {
        let edges_before = lattice().edges().len();
        if let Some(edge) = lattice().edge(small, large) {
            return Ok(edge);
        }
        let root = choose()?;
        let mut lattice = lattice();
        // If another thread has added an edge meanwhile, this root may no longer be compatible, and is chosen again.
        if lattice.edges().len() == edges_before {
            return Ok(lattice.insert(Edge { small: small.clone(), large: large.clone(), root, is_inclusion: false }));
        }
    }
}

/// The embedding of a field in a different one, which is chosen now if it has not been made.
pub fn embedding(small: &Vertex, large: &Vertex) -> Result<Arc<Edge>> {
    edge_with(small, large, || {
        let preferred = default_root(small.ring.finite()?, large.ring.finite()?)?;
        compatible_root(small, large, &preferred)
    })
}

/// Makes z → `root` the embedding of a field in a different one, unless the embeddings that have been made forbid it.
pub fn prescribe(small: &Vertex, large: &Vertex, root: &Scalar) -> Result<()> {
    let only_as_given = |chosen: Scalar| {
        if chosen == *root { Ok(chosen) } else { Err(Error::from(AlgebraError::IncompatibleEmbedding)) }
    };
    let edge = edge_with(small, large, || only_as_given(compatible_root(small, large, root)?))?;
    only_as_given(edge.root.clone()).map(drop)
}
