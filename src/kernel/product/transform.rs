//! Products by transforms modulo several primes: from coefficients to leaves, and back.

use super::pieces::Pieces;
use crate::kernel::ntt::butterflies::{Block, Butterflies, GROUP};
use crate::kernel::ntt::crt::{Basis, overflows};
use crate::kernel::ntt::sparse_modulus::SparseModulus;
use crate::kernel::simd::lanes::Lanes;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::limbs::{self, TRANSPOSED_LIMBS};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::{LANES, Packed, Planes};
use crate::runtime::parallel;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// The registers of a transform that outgrows the fastest caches.
const LONG: usize = 1024;

/// The entries whose overflows are summed at once.
const SUMMED: usize = 1024;

/// The leaves that a transform computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// That many from the first on.
    First(usize),
    /// Those of y^low − 1 and of y^high + 1, for two powers of two. Products are taken modulo both.
    Split { low: usize, high: usize },
}

impl Shape {
    /// The runs of leaves.
    fn runs(self) -> [Range<usize>; 2] {
        match self {
            Self::First(leaves) => [0..leaves, leaves..leaves],
            Self::Split { low, high } => [0..low, high..2 * high],
        }
    }

    pub fn leaves(self) -> usize {
        self.runs().iter().map(Range::len).sum()
    }

    /// Whether it has all the leaves of the `other`, in their places.
    fn covers(self, other: Self) -> bool {
        match self {
            Self::First(leaves) => other.runs()[1].end <= leaves,
            Self::Split { .. } => other == self,
        }
    }
}

/// The sizes of a transform.
#[derive(Debug)]
pub struct Transform {
    basis: Arc<Basis>,
    pieces: Option<Pieces>,
    shape: Shape,
    size: usize,
    /// Words from one prime's row to the next: two spare registers, which also spreads the rows over the cache.
    stride: usize,
}

/// For each piece that is not zero, a row for each prime.
#[derive(Debug)]
pub struct Leaves {
    pieces: SmallVec<[Buffer; 1]>,
    stride: usize,
    /// The leaves between the runs that the rows leave out.
    gap: usize,
    shape: Shape,
    /// The limbs of a piece, if the coefficients are cut.
    piece_limbs: Option<usize>,
}

impl Leaves {
    /// The run that begins at a leaf, and what follows it.
    #[inline(always)]
    fn run(&self, piece: usize, prime: usize, start: usize) -> &[Block] {
        self.pieces[piece][prime * self.stride + start.saturating_sub(self.gap) * LANES..].as_chunks().0
    }
}

#[inline(always)]
fn forward_on<V: Lanes>(t: &Transform, x: (Planes, usize), len: usize, first: usize, rows: &mut [u64]) {
    let count = GROUP.min(t.basis.primes - first);
    match count {
        1 => t.basis.residues::<V::Field, 1>(x, len, first, rows, t.stride),
        2 => t.basis.residues::<V::Field, 2>(x, len, first, rows, t.stride),
        3 => t.basis.residues::<V::Field, 3>(x, len, first, rows, t.stride),
        _ => t.basis.residues::<V::Field, GROUP>(x, len, first, rows, t.stride),
    }
    for g in 0..count {
        let row = &mut rows[g * t.stride..].as_chunks_mut().0[..t.size];
        let field = V::Field::new(first + g, t.size);
        match t.shape {
            Shape::First(leaves) => field.forward(row, len / LANES, leaves),
            Shape::Split { low, .. } => field.forward_split(row, len / LANES, low),
        }
    }
}
dispatch!(fn forward = forward_on(t: &Transform, x: (Planes, usize), len: usize, first: usize, rows: &mut [u64]));

/// A sum of products, and the coefficients of it that are wanted.
pub struct Request<'a> {
    pub pairs: SmallVec<[(&'a Leaves, &'a Leaves); 4]>,
    pub sparse: Option<&'a SparseModulus>,
    pub range: Range<usize>,
}

/// Writes the residues modulo one prime of one piece of the sum.
#[inline(always)]
fn backward_on<V: Lanes>(t: &Transform, request: &Request, prime: usize, piece: usize, row: &mut [u64]) {
    let field = V::Field::new(prime, t.size);
    let blocks = &mut row.as_chunks_mut().0[..t.size];
    for run in t.shape.runs().into_iter().filter(|run| !run.is_empty()) {
        let mut pairs = SmallVec::<[_; 32]>::new();
        for (a, b) in &request.pairs {
            for i in (piece + 1).saturating_sub(b.pieces.len())..a.pieces.len().min(piece + 1) {
                pairs.push([a.run(i, prime, run.start), b.run(piece - i, prime, run.start)]);
            }
        }
        field.multiply(&mut blocks[run.clone()], &pairs, run.start);
    }
    match t.shape {
        Shape::First(leaves) => field.inverse(blocks, leaves),
        Shape::Split { low, .. } => field.inverse_split(blocks, low),
    }
    if let Some(sparse) = request.sparse {
        let len = t.shape.leaves() * LANES;
        row[len..][..LANES].fill(0);
        sparse.fold(&field, row, len);
    }
    let wanted = &mut row[request.range.start..][..request.range.len().next_multiple_of(LANES)];
    field.normalise(t.basis.scales[prime], t.size, wanted);
}
dispatch!(fn backward = backward_on(t: &Transform, request: &Request, prime: usize, piece: usize, row: &mut [u64]));

impl Transform {
    pub fn new(basis: Arc<Basis>, pieces: Option<Pieces>, shape: Shape) -> Self {
        let size = shape.runs()[1].end.next_power_of_two();
        Self { basis, pieces, shape, size, stride: (size + 2) * LANES }
    }

    /// The transform on the same primes for some of the leaves.
    pub fn reshaped(&self, shape: Shape) -> Self {
        Self::new(self.basis.clone(), self.pieces.clone(), shape)
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    fn piece_limbs(&self) -> Option<usize> {
        self.pieces.as_ref().map(|pieces| pieces.limbs)
    }

    /// Whether the leaves have all that this transform reads of them.
    pub fn takes(&self, leaves: &Leaves) -> bool {
        let has_primes = leaves.pieces[0].len() >= self.basis.primes * leaves.stride;
        has_primes && leaves.shape.covers(self.shape) && leaves.piece_limbs == self.piece_limbs()
    }

    /// The registers that are transformed for each piece.
    fn work(&self) -> usize {
        self.basis.primes * self.shape.leaves()
    }

    pub fn prepare(&self, a: &Packed) -> Leaves {
        let (planes, len, primes) = (Planes::used(a), a.stride(), self.basis.primes);
        assert!(len <= self.size * LANES, "an operand is longer than its transform");
        let limbs = self.piece_limbs().unwrap_or(planes.count);
        // A long operand is kept without the room that its transform needs.
        let is_cut = self.size >= LONG && 8 * self.shape.leaves() < 7 * self.size;
        let [first, second] = self.shape.runs().map(|run| run.start * LANES..run.end * LANES);
        let stride = if is_cut { (self.shape.leaves() + 1) * LANES } else { self.stride };
        let mut pieces: SmallVec<[Buffer; 1]> =
            (0..planes.count.div_ceil(limbs)).map(|_| Buffer::new(primes * stride)).collect();
        let planes = |piece: usize| Planes {
            count: limbs.min(planes.count - piece * limbs),
            ..planes.skip(piece * limbs * len)
        };
        let transposed = (self.pieces.is_none() && limbs >= TRANSPOSED_LIMBS).then(|| {
            let mut copy = Buffer::new(limbs * len);
            planes(0).transpose(len, &mut copy);
            copy
        });
        let transform_group = |piece: usize, group: usize, rows: &mut [u64]| {
            let x = match &transposed {
                Some(words) => (Planes { words, stride: LANES, count: limbs }, limbs),
                None => (planes(piece), 1),
            };
            if !is_cut {
                return forward(self, x, len, group * GROUP, rows);
            }
            let mut whole = Buffer::new(GROUP * self.stride);
            forward(self, x, len, group * GROUP, &mut whole);
            for (row, whole) in rows.chunks_mut(stride).zip(whole.chunks(self.stride)) {
                row[first.clone()].copy_from_slice(&whole[first.clone()]);
                row[first.end..][..second.len()].copy_from_slice(&whole[second.clone()]);
            }
        };
        let (work, groups) = (pieces.len() * self.work(), primes.div_ceil(GROUP));
        let mut tasks: SmallVec<[_; 8]> = pieces.iter_mut().flat_map(|rows| rows.chunks_mut(GROUP * stride)).collect();
        parallel::chunks(&mut tasks, 1, work, &|k, rows| transform_group(k / groups, k % groups, rows[0]));
        drop(tasks);
        let gap = if is_cut { (second.start - first.end) / LANES } else { 0 };
        Leaves { pieces, stride, gap, shape: self.shape, piece_limbs: self.piece_limbs() }
    }

    pub fn evaluate(&self, modulus: &Modulus, request: &Request) -> Packed {
        assert!(request.range.end <= self.shape.leaves() * LANES, "a range ends past its transform");
        let mut sum = match &self.pieces {
            Some(pieces) => self.evaluate_pieces(modulus, pieces, request),
            None => self.evaluate_whole(modulus, request),
        };
        sum.clear_padding();
        sum
    }

    fn evaluate_whole(&self, modulus: &Modulus, request: &Request) -> Packed {
        let (primes, stride, range) = (self.basis.primes, self.stride, &request.range);
        let mut rows = Buffer::new((primes + 1) * stride);
        let (residues, last) = rows.split_at_mut(primes * stride);
        parallel::chunks(residues, stride, self.work(), &|prime, row| backward(self, request, prime, 0, row));
        let y = Planes { words: &residues[range.start..], stride, count: primes };
        let last = &mut last[range.start..][..range.len().next_multiple_of(LANES)];
        parallel::chunks(last, SUMMED, self.work() / 16, &|k, part| overflows(y.skip(k * SUMMED), part));
        let y = Planes { words: &rows[range.start..], stride, count: primes + 1 };
        Packed::by_columns(range.len(), modulus.width(), self.work(), |out| {
            limbs::combine_residues(&modulus.limbs, y.skip(out.start), &self.basis.table, out)
        })
    }

    /// Only the wanted coefficients of each row are kept, so that the transforms stay in one row of the cache.
    fn evaluate_pieces(&self, modulus: &Modulus, pieces: &Pieces, request: &Request) -> Packed {
        let (primes, range) = (self.basis.primes, &request.range);
        let count =
            request.pairs.iter().map(|(a, b)| a.pieces.len() + b.pieces.len() - 1).max().unwrap_or(1).min(pieces.kept);
        let (step, work) = (range.len().next_multiple_of(LANES), count * self.work());
        let mut rows = Buffer::new(primes * count * step);
        parallel::chunks(&mut rows, count * step, work, &|prime, rows| {
            let mut row = Buffer::new(self.stride);
            for (piece, wanted) in rows.chunks_mut(step).enumerate() {
                backward(self, request, prime, piece, &mut row);
                wanted.copy_from_slice(&row[range.start..][..step]);
            }
        });
        let y = Planes { words: &rows, stride: count * step, count: primes };
        Packed::by_columns(range.len(), modulus.width(), work, |out| {
            pieces.joined(modulus, &self.basis.table, (y.skip(out.start), step, count), out)
        })
    }
}
