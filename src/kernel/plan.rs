//! Products of polynomials modulo N, with the method chosen by size and with operands that keep
//! their transforms.

use super::basis::{Basis, overflows};
use super::buffer::Buffer;
use super::lanes::Lanes;
use super::limbs::{self, MAX_LIMBS, TRANSPOSED_LIMBS};
use super::modulus::Modulus;
use super::ntt::{Butterflies, GROUP};
use super::packed::{LANES, Packed, Planes};
use super::pieces::Pieces;
use super::primes::{COUNT, MAX_LOG};
use super::short::{self, Pairs};
use super::sparse_modulus::SparseModulus;
use super::{parallel, plain};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// The registers of a transform that outgrows the fastest caches.
const LONG: usize = 1024;

/// The sizes of a transform.
#[derive(Debug)]
struct Transform {
    basis: Arc<Basis>,
    pieces: Option<Pieces>,
    leaves: usize,
    size: usize,
    /// Words from one prime's row to the next: two spare registers, which also spreads the rows over the cache.
    stride: usize,
}

/// A way to multiply polynomials whose products have a given length.
#[derive(Debug)]
pub struct Plan {
    len: usize,
    transform: Option<Transform>,
    /// Whether products without a transform are those of `short.rs`.
    is_short: bool,
}

/// A polynomial made ready for one [`Plan`].
#[derive(Debug)]
pub struct Operand(Form);

#[derive(Debug)]
enum Form {
    Plain(Packed),
    Short(Pairs),
    Leaves(Leaves),
}

/// For each piece that is not zero, a row for each prime.
#[derive(Debug)]
struct Leaves {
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
struct Request<'a> {
    pairs: &'a [(&'a Operand, &'a Operand)],
    sparse: Option<&'a SparseModulus>,
    range: Range<usize>,
}

impl Request<'_> {
    fn leaves(&self) -> impl Iterator<Item = (&Leaves, &Leaves)> {
        self.pairs.iter().filter_map(|pair| match (&pair.0.0, &pair.1.0) {
            (Form::Leaves(a), Form::Leaves(b)) => Some((a, b)),
            _ => None,
        })
    }
}

/// Writes the residues modulo one prime of one piece of the sum.
#[inline(always)]
fn backward_on<V: Lanes>(t: &Transform, request: &Request, prime: usize, piece: usize, row: &mut [u64]) {
    let field = V::Field::new(prime, t.size);
    let (blocks, mut pairs) = (&mut row.as_chunks_mut().0[..t.size], SmallVec::<[_; 32]>::new());
    for (a, b) in request.leaves() {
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

/// How many primes have a product above four times a number of these bits. Each has over 49.99 bits.
fn primes_for(bits: f64) -> usize {
    ((bits + 2.0) / 49.99).ceil() as usize
}

impl Transform {
    fn new(basis: Arc<Basis>, pieces: Option<Pieces>, leaves: usize) -> Self {
        let size = leaves.next_power_of_two();
        Self { basis, pieces, leaves, size, stride: (size + 2) * LANES }
    }

    /// The registers that are transformed for each piece.
    fn work(&self) -> usize {
        self.basis.primes * self.leaves
    }

    fn prepare(&self, a: &Packed) -> Leaves {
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

    fn evaluate(&self, modulus: &Modulus, request: &Request) -> Packed {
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
            request.leaves().map(|(a, b)| a.pieces.len() + b.pieces.len() - 1).max().unwrap_or(1).min(pieces.kept);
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

impl Plan {
    /// For products of `len` coefficients, each a sum of at most `terms` products of residues. If `len` is
    /// a [`Plan::cycle`], longer products wrap round modulo z^len − 1.
    pub fn new(modulus: &Modulus, len: usize, terms: usize) -> Self {
        Self::for_sums(modulus, len, terms, 1)
    }

    /// For sums of that many products.
    pub fn for_sums(modulus: &Modulus, len: usize, terms: usize, products: usize) -> Self {
        let direct = plain::cost(modulus, len, terms).map(|cost| cost * (products + 1) / 2);
        Self::with_room(modulus, len, terms * products, 0.0, direct)
    }

    /// [`Plan::new`] with room for a second product in a sum, which [`Plan::cyclic`] needs for a remainder.
    pub fn with_spare_sum(modulus: &Modulus, len: usize, terms: usize) -> Self {
        Self::with_room(modulus, len, terms, 1.0, plain::cost(modulus, len, terms))
    }

    /// Whether the plan works without transforms, so that a part of a product costs less than the whole.
    pub fn is_plain(&self) -> bool {
        self.transform.is_none()
    }

    /// The least period of a cyclic product that holds `len` coefficients.
    pub fn cycle(len: usize) -> usize {
        len.next_power_of_two().max(LANES)
    }

    /// For products of residues modulo `sparse`, unless no transform serves them.
    pub fn sparse(modulus: &Modulus, sparse: &SparseModulus) -> Option<Self> {
        let len = 2 * sparse.degree - 1;
        // Without a transform, the reduction costs another product and more.
        let direct = plain::cost(modulus, len, sparse.degree).map(|cost| 3 * cost + 2000);
        let plan = Self::with_room(modulus, len, sparse.degree, sparse.growth, direct);
        plan.transform.is_some().then_some(plan)
    }

    /// A transform, unless it takes more cycles than the `direct` method.
    fn with_room(modulus: &Modulus, len: usize, terms: usize, spare_bits: f64, direct: Option<usize>) -> Self {
        let spare_bits = spare_bits + (terms as f64).log2();
        let pieces = Pieces::new(modulus, spare_bits.ceil() as u32);
        let (mantissa, exponent) = modulus.value().to_f64_exp();
        let (source, bits) = match &pieces {
            Some(pieces) => (&*pieces.inner, f64::from(pieces.inner.value().significant_bits() - 2)),
            None => (modulus, 2.0 * (f64::from(exponent) + mantissa.log2()) + spare_bits),
        };
        let (primes, leaves) = (primes_for(bits), len.div_ceil(LANES));
        let size = leaves.next_power_of_two();
        let is_possible = source.width() <= MAX_LIMBS && primes <= COUNT && size * LANES <= 1 << MAX_LOG;
        let cycles = primes * (leaves * (30 + 14 * size.ilog2() as usize) + 400);
        let is_slower = plain::is_faster(modulus, len) || direct.is_some_and(|direct| direct < cycles);
        let basis = (is_possible && !is_slower).then(|| source.basis(primes));
        let is_short = modulus.is_short() && !plain::is_faster(modulus, len);
        Self { len, transform: basis.map(|basis| Transform::new(basis, pieces, leaves)), is_short }
    }

    /// The plan on the same primes for a [`Plan::cycle`] of no greater length. It takes this plan's operands too.
    pub fn cyclic(&self, period: usize) -> Self {
        let transform =
            self.transform.as_ref().map(|t| Transform::new(t.basis.clone(), t.pieces.clone(), period.div_ceil(LANES)));
        Self { len: period, transform, ..*self }
    }

    /// Prepares a polynomial of at most the length of the plan's products.
    pub fn operand(&self, a: &Packed) -> Operand {
        Operand(match &self.transform {
            Some(transform) => Form::Leaves(transform.prepare(a)),
            None if self.is_short => Form::Short(Pairs::new(a)),
            None => Form::Plain(a.clone()),
        })
    }

    /// The coefficients in `range` of the sum of the pairs' products.
    pub fn sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        if let Some(t) = &self.transform {
            return t.evaluate(modulus, &Request { pairs, sparse: None, range });
        } else if self.is_short {
            let pairs = pairs.iter().filter_map(|pair| match (&pair.0.0, &pair.1.0) {
                (Form::Short(a), Form::Short(b)) => Some((a, b)),
                _ => None,
            });
            return short::sum(modulus, pairs, self.len, range);
        }
        let products = pairs.iter().filter_map(|pair| match (&pair.0.0, &pair.1.0) {
            (Form::Plain(a), Form::Plain(b)) if a.len() + b.len() - 1 <= self.len => {
                Some(plain::part(modulus, a, b, range.clone()))
            }
            (Form::Plain(a), Form::Plain(b)) => {
                Some(modulus.wrap(&plain::part(modulus, a, b, 0..a.len() + b.len() - 1), self.len).slice(range.clone()))
            }
            _ => None,
        });
        products.reduce(|sum, product| modulus.add(&sum, &product)).unwrap_or_else(|| modulus.zeros(range.len()))
    }

    /// The product modulo `sparse`, on a plan from [`Plan::sparse`].
    pub fn reduced(&self, modulus: &Modulus, a: &Operand, b: &Operand, sparse: &SparseModulus) -> Packed {
        let request = Request { pairs: &[(a, b)], sparse: Some(sparse), range: 0..sparse.degree };
        let transform = self.transform.as_ref().expect("a sparse plan has a transform");
        transform.evaluate(modulus, &request)
    }
}

impl Modulus {
    /// `a` modulo z^period − 1.
    pub fn wrap(&self, a: &Packed, period: usize) -> Packed {
        let turns = (period..a.len()).step_by(period);
        turns.fold(a.slice(0..period), |sum, at| self.add(&sum, &a.slice(at..at + period)))
    }

    /// The product of two polynomials that are not empty.
    pub fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.mul_range(a, b, 0..a.len() + b.len() - 1)
    }

    /// The coefficients in `range` of the product of two polynomials that are not empty.
    pub fn mul_range(&self, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let len = a.len() + b.len() - 1;
        if long.len() > range.end && range.end > 0 {
            return self.mul_range(&long.slice(0..range.end), short, range);
        } else if range.is_empty() || range.start >= len {
            return self.zeros(range.len());
        } else if range.end > len {
            return self.mul_range(a, b, range.start..len).slice(0..range.len());
        } else if plain::is_faster(self, len) {
            return plain::part(self, a, b, range);
        } else if short.len() == 1 {
            return self.scale(&long.slice(range), &short.get(0));
        }
        // A shorter cyclic product will do where the wrapped terms fall below the range.
        let cycle = Plan::cycle(range.end.max(len - range.start));
        let plan = Plan::new(self, len.min(cycle), short.len());
        if plan.is_plain() {
            return plain::part(self, a, b, range);
        }
        let left = plan.operand(a);
        let right = (!std::ptr::eq(a, b)).then(|| plan.operand(b));
        plan.sum(self, &[(&left, right.as_ref().unwrap_or(&left))], range)
    }
}
