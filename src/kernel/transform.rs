//! Products by transforms modulo several primes: from coefficients to leaves, and back.

use super::basis::{Basis, overflows};
use super::buffer::Buffer;
use super::lanes::Lanes;
use super::limbs::{self, TRANSPOSED_LIMBS};
use super::modulus::Modulus;
use super::ntt::{Butterflies, GROUP};
use super::packed::{LANES, Packed, Planes};
use super::parallel;
use super::pieces::Pieces;
use super::sparse_modulus::SparseModulus;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// The registers of a transform that outgrows the fastest caches.
const LONG: usize = 1024;

/// The sizes of a transform.
#[derive(Debug)]
pub struct Transform {
    basis: Arc<Basis>,
    pieces: Option<Pieces>,
    leaves: usize,
    size: usize,
    /// Words from one prime's row to the next: two spare registers, which also spreads the rows over the cache.
    stride: usize,
}

/// For each piece that is not zero, a row for each prime.
#[derive(Debug)]
pub struct Leaves {
    pieces: SmallVec<[Buffer; 1]>,
    stride: usize,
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
        V::Field::new(first + g, t.size).forward(row, len / LANES, t.leaves);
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
    let (blocks, mut pairs) = (&mut row.as_chunks_mut().0[..t.size], SmallVec::<[_; 32]>::new());
    for (a, b) in &request.pairs {
        for i in (piece + 1).saturating_sub(b.pieces.len())..a.pieces.len().min(piece + 1) {
            let (x, y) = (&a.pieces[i][prime * a.stride..], &b.pieces[piece - i][prime * b.stride..]);
            pairs.push([x.as_chunks().0, y.as_chunks().0]);
        }
    }
    field.multiply(&mut blocks[..t.leaves], &pairs);
    field.inverse(blocks, t.leaves);
    if let Some(sparse) = request.sparse {
        row[t.leaves * LANES..][..LANES].fill(0);
        sparse.fold(&field, row, t.leaves * LANES);
    }
    let wanted = &mut row[request.range.start..][..request.range.len().next_multiple_of(LANES)];
    field.normalise(t.basis.scales[prime], t.size, wanted);
}
dispatch!(fn backward = backward_on(t: &Transform, request: &Request, prime: usize, piece: usize, row: &mut [u64]));

impl Transform {
    pub fn new(basis: Arc<Basis>, pieces: Option<Pieces>, leaves: usize) -> Self {
        let size = leaves.next_power_of_two();
        Self { basis, pieces, leaves, size, stride: (size + 2) * LANES }
    }

    /// The transform on the same primes for fewer leaves.
    pub fn shortened(&self, leaves: usize) -> Self {
        Self::new(self.basis.clone(), self.pieces.clone(), leaves)
    }

    /// The registers that are transformed for each piece.
    fn work(&self) -> usize {
        self.basis.primes * self.leaves
    }

    pub fn prepare(&self, a: &Packed) -> Leaves {
        let (planes, len, primes) = (Planes::used(a), a.stride(), self.basis.primes);
        let limbs = self.pieces.as_ref().map_or(planes.count, |pieces| pieces.limbs);
        // A long operand is kept without the room that its transform needs.
        let is_cut = self.size >= LONG && 8 * self.leaves < 7 * self.size;
        let stride = if is_cut { (self.leaves + 1) * LANES } else { self.stride };
        let mut pieces: SmallVec<_> = (0..planes.count.div_ceil(limbs)).map(|_| Buffer::new(primes * stride)).collect();
        let transform_piece = |piece: usize, rows: &mut [Buffer]| {
            let planes = Planes { count: limbs.min(planes.count - piece * limbs), ..planes.skip(piece * limbs * len) };
            let transposed = (planes.count >= TRANSPOSED_LIMBS).then(|| {
                let mut copy = Buffer::new(planes.count * len);
                planes.transpose(len, &mut copy);
                copy
            });
            let x = match &transposed {
                Some(words) => (Planes { words, stride: LANES, ..planes }, planes.count),
                None => (planes, 1),
            };
            parallel::chunks(&mut rows[0], GROUP * stride, self.work(), &|group, rows| {
                if !is_cut {
                    return forward(self, x, len, group * GROUP, rows);
                }
                let mut whole = Buffer::new(GROUP * self.stride);
                forward(self, x, len, group * GROUP, &mut whole);
                rows.chunks_mut(stride)
                    .zip(whole.chunks(self.stride))
                    .for_each(|(row, whole)| row.copy_from_slice(&whole[..stride]));
            });
        };
        let work = pieces.len() * self.work();
        parallel::chunks(&mut pieces, 1, work, &transform_piece);
        Leaves { pieces, stride }
    }

    pub fn evaluate(&self, modulus: &Modulus, request: &Request) -> Packed {
        let (primes, stride, range) = (self.basis.primes, self.stride, &request.range);
        if let Some(pieces) = &self.pieces {
            return self.evaluate_pieces(modulus, pieces, request);
        }
        let mut rows = Buffer::new((primes + 1) * stride);
        let (residues, last) = rows.split_at_mut(primes * stride);
        parallel::chunks(residues, stride, self.work(), &|prime, row| backward(self, request, prime, 0, row));
        let y = Planes { words: &residues[range.start..], stride, count: primes };
        overflows(y, &mut last[range.start..][..range.len().next_multiple_of(LANES)]);
        let y = Planes { words: &rows[range.start..], stride, count: primes + 1 };
        Packed::in_parts(range.len(), self.work(), &|part| {
            let mut out = Packed::unset(part.len(), modulus.width());
            limbs::combine_residues(&modulus.limbs, y.skip(part.start), &self.basis.table, &mut out);
            out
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
        Packed::in_parts(range.len(), work, &|part| {
            pieces.joined(modulus, &self.basis.table, (y.skip(part.start), step, count), part.len())
        })
    }
}

