//! Products of polynomials modulo N by transforms modulo several primes (Pollard 1971).
//!
//! The product is taken over the integers, modulo enough primes to determine it. [`Transform::prepare`] reduces a
//! factor modulo each prime (`ntt/crt.rs`), and transforms it into *leaves*, which are its remainders modulo factors
//! z^8 − c (`ntt/truncated.rs`). [`Transform::evaluate`] multiplies leaves, transforms back, and recovers the wanted
//! coefficients modulo N. A sum of products needs only one inverse transform. A *row* holds the values modulo one
//! prime.
//!
//! For n coefficients of w limbs there are about 2w primes, and the cost is O(w·n·log n + w²·n) products of limbs.
//! Where the second term would dominate, the coefficients are cut into *pieces* (`pieces.rs`). Threads share the work
//! by primes.
//!
//! As everywhere in the kernel, a *word* has 64 bits; a *limb* is a digit in base 2^52; the *width* of a number is its
//! number of limbs; a *register* is eight words.

use super::pieces::{PieceResidues, Pieces};
use super::shape::LeafShape;
use crate::kernel::ntt::arithmetic::NttLanes;
use crate::kernel::ntt::butterflies::{Butterflies, Octet};
use crate::kernel::ntt::crt::{CrtBasis, CrtInput, GROUP, quotients};
use crate::kernel::ntt::sparse_modulus::SparseModulus;
use crate::kernel::ntt::truncated::TruncatedTransform;
use crate::kernel::simd::limb::LANES;
use crate::kernel::simd::planes::Planes;
use crate::kernel::vector::buffer::Buffer;
use crate::kernel::vector::limbs::{self, TRANSPOSED_LIMBS};
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use crate::runtime::parallel;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// From this many registers on, which is 64 kB for each prime, a transform outgrows the fastest caches. Measured by
/// `tools/thresholds.py`.
const LONG: usize = 1024;

/// The entries for which one task finds the quotients of the Chinese remaindering. They must be a whole number of
/// registers.
const QUOTIENT_CHUNK: usize = 1024;
const _: () = assert!(QUOTIENT_CHUNK.is_multiple_of(LANES));

// `forward_on` has an arm for each size of a group up to four.
const _: () = assert!(GROUP == 4);

/// The primes and the sizes of a transform.
#[derive(Debug)]
pub struct Transform {
    basis: Arc<CrtBasis>,
    pieces: Option<Pieces>,
    shape: LeafShape,
    /// The registers of the whole tree, a power of two.
    size: usize,
    /// The words from one prime's row to the next. There are two spare registers, which also spread the rows over the
    /// cache.
    stride: usize,
}

/// A transformed polynomial.
#[derive(Debug)]
pub struct Leaves {
    /// For each piece that is not zero, a row for each prime. Coefficients that are not cut are one piece.
    pieces: SmallVec<[Buffer; 1]>,
    stride: usize,
    /// The number of unused registers between the two ranges of the shape, if the rows leave those out, and otherwise
    /// 0.
    gap: usize,
    shape: LeafShape,
    /// The limbs of a piece, if the coefficients are cut.
    piece_limbs: Option<usize>,
}

impl Leaves {
    /// A row from the place `start` on, where one of the ranges of the shape begins.
    #[inline(always)]
    fn row(&self, piece: usize, prime: usize, start: usize) -> &[Octet] {
        self.pieces[piece][prime * self.stride + start.saturating_sub(self.gap) * LANES..].as_chunks().0
    }
}

/// A sum of products, and the coefficients of it that are wanted.
pub struct SumOfProducts<'a> {
    pub pairs: SmallVec<[(&'a Leaves, &'a Leaves); 4]>,
    /// A polynomial by which to reduce the sum first.
    pub sparse: Option<&'a SparseModulus>,
    pub range: Range<usize>,
}

/// Writes the leaves of `x` modulo the group of primes from `first` on, a row for each.
#[inline(always)]
fn forward_on<V: NttLanes>(t: &Transform, x: CrtInput, first: usize, rows: &mut [u64]) {
    let count = GROUP.min(t.basis.primes - first);
    match count {
        1 => t.basis.residues::<V::Arithmetic, 1>(x, first, rows, t.stride),
        2 => t.basis.residues::<V::Arithmetic, 2>(x, first, rows, t.stride),
        3 => t.basis.residues::<V::Arithmetic, 3>(x, first, rows, t.stride),
        _ => t.basis.residues::<V::Arithmetic, GROUP>(x, first, rows, t.stride),
    }
    for g in 0..count {
        let row = &mut rows[g * t.stride..].as_chunks_mut().0[..t.size];
        let field = V::Arithmetic::new(first + g, t.size);
        match t.shape {
            LeafShape::First(leaves) => field.forward(row, x.len / LANES, leaves),
            LeafShape::Split { low, .. } => field.forward_split(row, x.len / LANES, low),
        }
    }
}
dispatch!(fn forward = forward_on(t: &Transform, x: CrtInput, first: usize, rows: &mut [u64]));

/// Writes one piece of the sum modulo one prime. Its wanted coefficients become the y_i of `ntt/crt.rs`.
#[inline(always)]
fn backward_on<V: NttLanes>(t: &Transform, sum: &SumOfProducts, prime: usize, piece: usize, row: &mut [u64]) {
    let field = V::Arithmetic::new(prime, t.size);
    let registers = &mut row.as_chunks_mut().0[..t.size];
    for places in t.shape.ranges().into_iter().filter(|places| !places.is_empty()) {
        // Piece k of a·b is Σ a_j·b_(k − j).
        let mut pairs = SmallVec::<[_; 32]>::new();
        for (a, b) in &sum.pairs {
            for j in (piece + 1).saturating_sub(b.pieces.len())..a.pieces.len().min(piece + 1) {
                pairs.push([a.row(j, prime, places.start), b.row(piece - j, prime, places.start)]);
            }
        }
        field.multiply(&mut registers[places.clone()], &pairs, places.start);
    }
    match t.shape {
        LeafShape::First(leaves) => field.inverse(registers, leaves),
        LeafShape::Split { low, .. } => field.inverse_split(registers, low),
    }
    if let Some(sparse) = sum.sparse {
        let len = t.shape.leaves() * LANES;
        row[len..][..LANES].fill(0);
        sparse.reduce(&field, row, len);
    }
    let wanted = &mut row[sum.range.start..][..sum.range.len().next_multiple_of(LANES)];
    field.normalise(t.basis.scales[prime], t.size, wanted);
}
dispatch!(fn backward = backward_on(t: &Transform, sum: &SumOfProducts, prime: usize, piece: usize, row: &mut [u64]));

impl Transform {
    /// The transform of this shape on the primes of `basis`. If there are `pieces`, the basis must be that of their
    /// inner modulus.
    pub fn new(basis: Arc<CrtBasis>, pieces: Option<Pieces>, shape: LeafShape) -> Self {
        let size = shape.end().next_power_of_two();
        Self { basis, pieces, shape, size, stride: (size + 2) * LANES }
    }

    /// The transform on the same primes for some of the leaves.
    pub fn reshaped(&self, shape: LeafShape) -> Self {
        Self::new(self.basis.clone(), self.pieces.clone(), shape)
    }

    /// Which leaves the transform computes.
    pub fn shape(&self) -> LeafShape {
        self.shape
    }

    fn piece_limbs(&self) -> Option<usize> {
        self.pieces.as_ref().map(|pieces| pieces.limbs)
    }

    /// Whether `leaves`, which may come from another transform, has every prime and every leaf that this transform
    /// reads.
    pub fn takes(&self, leaves: &Leaves) -> bool {
        let has_primes = leaves.pieces[0].len() >= self.basis.primes * leaves.stride;
        has_primes && leaves.shape.covers(self.shape) && leaves.piece_limbs == self.piece_limbs()
    }

    /// The registers that are transformed for each piece.
    fn work(&self) -> usize {
        self.basis.primes * self.shape.leaves()
    }

    /// The leaves of a polynomial.
    pub fn prepare(&self, a: &Packed) -> Leaves {
        let planes = a.used_planes(0..a.len());
        let len = a.stride();
        let primes = self.basis.primes;
        assert!(len <= self.size * LANES, "an operand is longer than its transform");

        // A long operand stores only its leaves, without the working space of its transform, if that saves an eighth of
        // the memory.
        let is_compact = self.size >= LONG && 8 * self.shape.leaves() < 7 * self.size;
        let stride = if is_compact { (self.shape.leaves() + 1) * LANES } else { self.stride };
        let limbs = self.piece_limbs().unwrap_or(planes.count);
        let mut pieces: SmallVec<[Buffer; 1]> =
            (0..planes.count.div_ceil(limbs)).map(|_| Buffer::new(primes * stride)).collect();

        let transposed = (self.pieces.is_none() && limbs >= TRANSPOSED_LIMBS).then(|| {
            let mut copy = Buffer::new(limbs * len);
            planes.transpose(len, &mut copy);
            copy
        });
        let input = |piece: usize| match &transposed {
            Some(words) => CrtInput { limbs: Planes { words, stride: LANES, count: limbs }, spread: limbs, len },
            None => {
                let count = limbs.min(planes.count - piece * limbs);
                CrtInput { limbs: Planes { count, ..planes.skip(piece * limbs * len) }, spread: 1, len }
            }
        };

        // A task is one piece modulo one group of primes.
        let work = pieces.len() * self.work();
        let groups = primes.div_ceil(GROUP);
        let mut tasks: SmallVec<[_; 8]> = pieces.iter_mut().flat_map(|rows| rows.chunks_mut(GROUP * stride)).collect();
        parallel::chunks(&mut tasks, 1, work, &|k, task| {
            let x = input(k / groups);
            let first = k % groups * GROUP;
            if is_compact {
                self.forward_compactly(x, first, task[0], stride);
            } else {
                forward(self, x, first, task[0]);
            }
        });
        drop(tasks);

        let [first, second] = self.shape.ranges();
        let gap = if is_compact { second.start - first.end } else { 0 };
        Leaves { pieces, stride, gap, shape: self.shape, piece_limbs: self.piece_limbs() }
    }

    /// [`forward`] into rows that are `stride` words apart, and hold nothing but the leaves.
    fn forward_compactly(&self, x: CrtInput, first_prime: usize, rows: &mut [u64], stride: usize) {
        let mut whole = Buffer::new(GROUP * self.stride);
        forward(self, x, first_prime, &mut whole);
        let [first, second] = self.shape.ranges().map(|places| places.start * LANES..places.end * LANES);
        for (row, whole) in rows.chunks_mut(stride).zip(whole.chunks(self.stride)) {
            row[first.clone()].copy_from_slice(&whole[first.clone()]);
            row[first.end..][..second.len()].copy_from_slice(&whole[second.clone()]);
        }
    }

    /// The wanted coefficients of the sum, modulo N.
    pub fn evaluate(&self, modulus: &Modulus, sum: &SumOfProducts) -> Packed {
        assert!(sum.range.end <= self.shape.leaves() * LANES, "a range ends past its transform");
        let mut coefficients = match &self.pieces {
            Some(pieces) => self.evaluate_pieces(modulus, pieces, sum),
            None => self.evaluate_whole(modulus, sum),
        };
        coefficients.clear_padding();
        coefficients
    }

    fn evaluate_whole(&self, modulus: &Modulus, sum: &SumOfProducts) -> Packed {
        let primes = self.basis.primes;
        let stride = self.stride;
        let range = &sum.range;

        // A row of y_i for each prime, and a last one for the quotients t.
        let mut rows = Buffer::new((primes + 1) * stride);
        let (residues, last) = rows.split_at_mut(primes * stride);
        parallel::chunks(residues, stride, self.work(), &|prime, row| backward(self, sum, prime, 0, row));
        let y = Planes { words: &residues[range.start..], stride, count: primes };
        let t = &mut last[range.start..][..range.len().next_multiple_of(LANES)];
        parallel::chunks(t, QUOTIENT_CHUNK, self.work() / 16, &|k, part| quotients(y.skip(k * QUOTIENT_CHUNK), part));

        // Σ y_i·M/q_i − t·M modulo N, where M is the product of the primes q_i (`ntt/crt.rs`).
        let rows = Planes { words: &rows[range.start..], stride, count: primes + 1 };
        Packed::by_columns(range.len(), modulus.width(), self.work(), |out| {
            limbs::combine_residues(&modulus.limbs, rows.skip(out.start), &self.basis.table, out)
        })
    }

    /// [`Self::evaluate`] for coefficients that are cut into pieces. Only the wanted coefficients of each piece are
    /// kept, so that all the inverse transforms for a prime reuse one row, which stays in the cache.
    fn evaluate_pieces(&self, modulus: &Modulus, pieces: &Pieces, sum: &SumOfProducts) -> Packed {
        let primes = self.basis.primes;
        let range = &sum.range;
        let most_pieces = sum.pairs.iter().map(|(a, b)| a.pieces.len() + b.pieces.len() - 1).max().unwrap_or(1);
        let count = most_pieces.min(pieces.kept);
        let step = range.len().next_multiple_of(LANES);
        let work = count * self.work();

        let mut rows = Buffer::new(primes * count * step);
        parallel::chunks(&mut rows, count * step, work, &|prime, rows| {
            let mut row = Buffer::new(self.stride);
            for (piece, wanted) in rows.chunks_mut(step).enumerate() {
                backward(self, sum, prime, piece, &mut row);
                wanted.copy_from_slice(&row[range.start..][..step]);
            }
        });

        let rows = Planes { words: &rows, stride: count * step, count: primes };
        Packed::by_columns(range.len(), modulus.width(), work, |out| {
            pieces.join(modulus, &self.basis.table, PieceResidues { rows: rows.skip(out.start), step, count }, out)
        })
    }
}
