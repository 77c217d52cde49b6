//! The embeddings of finite fields that have been made, as a graph.
//!
//! A vertex is a field, whatever its generators are called. Every field has a generator z over GF(p), and an edge holds
//! the image of the z of the smaller field. A field that was built as an extension of a field other than GF(p) comes
//! with an edge from that field, which is its *base*. The chain of bases is its *tower*. The graph belongs to the
//! process and only grows, since any value that was ever embedded depends on it.

use super::field_map::FieldMap;
use crate::algebra::{AnyRing, Field, Scalar};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::{Cache, watch};
use rug::Integer;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard};

static LATTICE: LazyLock<Mutex<EmbeddingLattice>> = LazyLock::new(Mutex::default);

/// What tells one field from another: p, and the modulus of each level of the tower.
#[derive(PartialEq, Eq, Hash)]
struct Presentation {
    p: Integer,
    moduli: Vec<Vec<Packed>>,
}

/// A field of the lattice.
#[derive(Clone)]
pub struct Vertex {
    index: usize,
    pub ring: AnyRing,
}

/// An embedding of the lattice.
pub struct Edge {
    pub small: Vertex,
    pub large: Vertex,
    /// The image of z.
    pub root: Scalar,
    /// Whether `large` was built as an extension of `small`, so that the embedding involved no choice.
    pub is_inclusion: bool,
}

/// An edge on a path. `Up` goes from the small field to the large one, and `Down` goes the other way.
pub enum PathStep {
    Up(Arc<Edge>),
    Down(Arc<Edge>),
}

/// The graph. No arithmetic is done while it is locked, since arithmetic may wait for other threads.
#[derive(Default)]
pub struct EmbeddingLattice {
    vertices: HashMap<Presentation, Vertex>,
    /// The edges, in the order in which they were made.
    edges: Vec<Arc<Edge>>,
    /// The edges, by the indices of the small field and the large one.
    edge_between: HashMap<(usize, usize), Arc<Edge>>,
    /// The edges at each vertex, by the index of that vertex.
    edges_at: Vec<Vec<Arc<Edge>>>,
}

/// The lattice of this process.
pub fn lattice() -> MutexGuard<'static, EmbeddingLattice> {
    watch::lock(&LATTICE)
}

impl Presentation {
    fn of(ring: &AnyRing) -> Result<Self> {
        let mut moduli = Vec::new();
        for level in ring.tower() {
            moduli.push(match &level.0.relative {
                Some(relative) => relative.modulus.clone(),
                None => vec![level.finite()?.as_zq().modulus().clone()],
            });
        }
        Ok(Self { p: ring.finite()?.p().clone(), moduli })
    }
}

impl PartialEq for Vertex {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Vertex {
    /// The vertex of a finite field, which is added if it is new.
    pub fn of(ring: &AnyRing) -> Result<Self> {
        let presentation = Presentation::of(ring)?;
        if let Some(vertex) = lattice().vertices.get(&presentation) {
            return Ok(vertex.clone());
        }
        let mut inclusion = None;
        if let Some(base) = ring.base().filter(|_| ring.is_relative()) {
            let root = ring.embed(base, &base.absolute_generator()?)?;
            inclusion = Some((Self::of(base)?, root.scalar().clone()));
        }

        let mut lattice = lattice();
        let vertex = Self { index: lattice.edges_at.len(), ring: ring.clone() };
        match lattice.vertices.entry(presentation) {
            Entry::Occupied(by_another_thread) => return Ok(by_another_thread.get().clone()),
            Entry::Vacant(place) => place.insert(vertex.clone()),
        };
        lattice.edges_at.push(Vec::new());
        if let Some((base, root)) = inclusion {
            lattice.insert(Edge { small: base, large: vertex.clone(), root, is_inclusion: true });
        }
        Ok(vertex)
    }
}

impl Edge {
    /// The embedding as a map of elements.
    pub fn map(&self) -> Result<Arc<FieldMap>> {
        static MAPS: Cache<(usize, usize), FieldMap> = Cache::new();
        MAPS.get((self.small.index, self.large.index), || {
            let map = FieldMap::new(self.small.ring.finite()?, self.large.ring.finite()?, &self.root);
            let bytes = map.bytes();
            Ok((map, bytes))
        })
    }
}

impl EmbeddingLattice {
    /// All the edges, in the order in which they were made.
    pub fn edges(&self) -> &[Arc<Edge>] {
        &self.edges
    }

    /// The embedding of one field in another, if it has been made.
    pub fn edge(&self, small: &Vertex, large: &Vertex) -> Option<Arc<Edge>> {
        self.edge_between.get(&(small.index, large.index)).cloned()
    }

    /// Adds an embedding, which must commute with the others.
    pub fn insert(&mut self, edge: Edge) -> Arc<Edge> {
        let edge = Arc::new(edge);
        self.edges.push(edge.clone());
        self.edge_between.insert((edge.small.index, edge.large.index), edge.clone());
        self.edges_at[edge.small.index].push(edge.clone());
        self.edges_at[edge.large.index].push(edge.clone());
        edge
    }

    /// A shortest path between two fields on which every field has a subfield of this degree.
    pub fn path(&self, start: &Vertex, end: &Vertex, degree: usize) -> Option<Vec<PathStep>> {
        if self.edges_at[end.index].is_empty() {
            return None;
        }
        // Breadth first. Each vertex that is reached keeps the edge that led to it. The degree of an edge's small
        // field divides that of its large one, so only the small field is tested.
        let mut arrivals: HashMap<usize, &Arc<Edge>> = HashMap::new();
        let mut queue = VecDeque::from([start.index]);
        while !arrivals.contains_key(&end.index) {
            let at = queue.pop_front()?;
            for edge in &self.edges_at[at] {
                let next = if edge.small.index == at { edge.large.index } else { edge.small.index };
                if next != start.index
                    && edge.small.ring.absolute_degree().is_multiple_of(degree)
                    && let Entry::Vacant(arrival) = arrivals.entry(next)
                {
                    arrival.insert(edge);
                    queue.push_back(next);
                }
            }
        }

        let mut steps = Vec::new();
        let mut at = end.index;
        while let Some(&edge) = arrivals.get(&at) {
            if edge.large.index == at {
                steps.push(PathStep::Up(edge.clone()));
                at = edge.small.index;
            } else {
                steps.push(PathStep::Down(edge.clone()));
                at = edge.large.index;
            }
        }
        steps.reverse();
        Some(steps)
    }
}
