//! Products of polynomials modulo N, with the method chosen by size and with operands that keep
//! their transforms.

use super::basis::{Basis, GROUP, overflows};
use super::buffer::Buffer;
use super::lanes::{LANES, Lanes};
use super::limbs::{self, MAX_LIMBS, Planes, TRANSPOSED_LIMBS};
use super::modulus::Modulus;
use super::ntt::Field;
use super::packed::Packed;
use super::primes::{COUNT, MAX_LOG, PRIMES, Twiddle};
use super::{direct, parallel, plain};
use std::ops::Range;
use std::sync::Arc;

/// A monic polynomial with a few small terms far below its leading one. Reduction by it is done
/// modulo each transform prime, which halves the Chinese remaindering.
#[derive(Clone, Debug)]
pub struct SparseModulus {
    degree: usize,
    terms: Vec<(usize, i64)>,
    /// How many leading coefficients one pass removes.
    gap: usize,
    /// The bits by which reduction can lengthen a coefficient.
    growth: f64,
}

impl SparseModulus {
    /// z^degree + Σ c·z^e for the pairs (e, c), if that is sparse enough to gain.
    pub fn new(degree: usize, terms: Vec<(usize, i64)>) -> Option<Self> {
        let gap = (degree - terms.iter().map(|term| term.0).max()?) / LANES * LANES;
        let weight: f64 = terms.iter().map(|term| term.1.unsigned_abs() as f64).sum();
        let passes = degree.div_ceil(gap.max(1));
        let growth = passes as f64 * (1.0 + weight).log2();
        let fits = gap > 0 && terms.len() <= 16 && growth <= 100.0 && weight < 1e12;
        fits.then_some(Self { degree, terms, gap, growth })
    }

    /// Reduces the `len` coefficients in `row`, which are followed by a register of zeros.
    #[inline(always)]
    fn fold<V: Lanes>(&self, field: &Field<V>, q: u64, row: &mut [u64], len: usize) {
        let mut top = len.saturating_sub(self.degree).next_multiple_of(LANES);
        while top > 0 {
            let bottom = top.saturating_sub(self.gap);
            let (low, high) = row.split_at_mut(self.degree + bottom);
            for &(exponent, coefficient) in &self.terms {
                let targets = low[exponent + bottom..].chunks_exact_mut(LANES);
                let pairs = targets.zip(high[..top - bottom].chunks_exact(LANES));
                match coefficient {
                    1 => {
                        for (to, from) in pairs {
                            field.difference(V::load(to), V::load(from)).store(to);
                        }
                    }
                    _ => {
                        let factor =
                            Twiddle::new(if coefficient > 0 { q } else { 0 }.wrapping_sub(coefficient as u64), q);
                        for (to, from) in pairs {
                            field.sum(V::load(to), field.times(V::load(from), factor)).store(to);
                        }
                    }
                }
            }
            top = bottom;
        }
    }
}

/// The sizes of a transform.
#[derive(Debug)]
struct Transform {
    basis: Arc<Basis>,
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
}

/// A polynomial made ready for one [`Plan`].
#[derive(Debug)]
pub struct Operand(Form);

#[derive(Debug)]
enum Form {
    Plain(Packed),
    Leaves(Buffer),
}

#[inline(always)]
fn forward_on<V: Lanes>(t: &Transform, x: (Planes, usize), len: usize, first: usize, rows: &mut [u64]) {
    let count = GROUP.min(t.basis.primes - first);
    match count {
        1 => t.basis.residues::<V, 1>(x, len, first, rows, t.stride),
        2 => t.basis.residues::<V, 2>(x, len, first, rows, t.stride),
        3 => t.basis.residues::<V, 3>(x, len, first, rows, t.stride),
        _ => t.basis.residues::<V, GROUP>(x, len, first, rows, t.stride),
    }
    for g in 0..count {
        let row = &mut rows[g * t.stride..].as_chunks_mut().0[..t.size];
        Field::<V>::new(first + g, t.size).forward(row, len / LANES, t.leaves);
    }
}
dispatch!(fn forward = forward_on(t: &Transform, x: (Planes, usize), len: usize, first: usize, rows: &mut [u64]));

/// A sum of products, and the coefficients of it that are wanted.
struct Request<'a> {
    pairs: &'a [(&'a Operand, &'a Operand)],
    sparse: Option<&'a SparseModulus>,
    range: Range<usize>,
}

#[inline(always)]
fn backward_on<V: Lanes>(t: &Transform, request: &Request, prime: usize, row: &mut [u64]) {
    let field = Field::<V>::new(prime, t.size);
    let blocks = &mut row.as_chunks_mut().0[..t.size];
    for (i, pair) in request.pairs.iter().enumerate() {
        if let (Form::Leaves(a), Form::Leaves(b)) = (&pair.0.0, &pair.1.0) {
            let (a, b) = (&a[prime * t.stride..], &b[prime * t.stride..]);
            field.multiply(&mut blocks[..t.leaves], a.as_chunks().0, b.as_chunks().0, i > 0);
        }
    }
    field.inverse(blocks, t.leaves);
    if let Some(sparse) = request.sparse {
        row[t.leaves * LANES..][..LANES].fill(0);
        sparse.fold(&field, PRIMES[prime].q, row, t.leaves * LANES);
    }
    let wanted = &mut row[request.range.start..][..request.range.len().next_multiple_of(LANES)];
    t.basis.normalise(&field, prime, t.size, wanted);
}
dispatch!(fn backward = backward_on(t: &Transform, request: &Request, prime: usize, row: &mut [u64]));

impl Transform {
    fn work(&self) -> usize {
        self.basis.primes * self.leaves
    }

    fn evaluate(&self, modulus: &Modulus, request: &Request) -> Packed {
        let (primes, stride, range) = (self.basis.primes, self.stride, &request.range);
        let mut rows = Buffer::new((primes + 1) * stride);
        let (residues, last) = rows.split_at_mut(primes * stride);
        parallel::chunks(residues, stride, self.work(), |prime, row| backward(self, request, prime, row));
        let y = Planes { words: &residues[range.start..], stride, count: primes };
        overflows(y, &mut last[range.start..][..range.len().next_multiple_of(LANES)]);
        let y = Planes { words: &rows[range.start..], stride, count: primes + 1 };
        parallel::columns(range.len(), self.work(), |part| {
            let mut out = Packed::unset(part.len(), modulus.width());
            limbs::combine(&modulus.limbs, y.skip(part.start), &self.basis.table, &mut out);
            out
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
        let direct = direct::cost(modulus, len, terms).map(|cost| cost * (products + 1) / 2);
        Self::with_room(modulus, len, terms * products, 0.0, direct)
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
        let direct = direct::cost(modulus, len, sparse.degree).map(|cost| 3 * cost + 2000);
        let plan = Self::with_room(modulus, len, sparse.degree, sparse.growth, direct);
        plan.transform.is_some().then_some(plan)
    }

    /// A transform, unless it takes more cycles than the `direct` method.
    fn with_room(modulus: &Modulus, len: usize, terms: usize, spare_bits: f64, direct: Option<usize>) -> Self {
        // The primes' product exceeds four times the largest coefficient; each has over 49.99 bits.
        let (mantissa, exponent) = modulus.value().to_f64_exp();
        let bits = 2.0 * f64::from(exponent) + (mantissa * mantissa * terms as f64).log2() + spare_bits + 2.0;
        let primes = (bits / 49.99).ceil() as usize;
        let leaves = len.div_ceil(LANES);
        let size = leaves.next_power_of_two();
        let possible = modulus.width() <= MAX_LIMBS && primes <= COUNT && size <= 1 << MAX_LOG;
        let cycles = primes * (leaves * (30 + 14 * size.ilog2() as usize) + 400);
        let is_slower = plain::is_faster(modulus, len) || direct.is_some_and(|direct| direct < cycles);
        let transform = (possible && !is_slower).then(|| Transform {
            basis: modulus.basis(primes),
            leaves,
            size,
            stride: (size + 2) * LANES,
        });
        Self { len, transform }
    }

    /// Prepares a polynomial of at most the length of the plan's products.
    pub fn operand(&self, a: &Packed) -> Operand {
        let Some(t) = &self.transform else {
            return Operand(Form::Plain(a.clone()));
        };
        let mut rows = Buffer::new(t.basis.primes * t.stride);
        let (planes, len) = (Planes::of(a), a.stride());
        let mut copy = (planes.count >= TRANSPOSED_LIMBS).then(|| Buffer::new(a.words.len()));
        copy.iter_mut().for_each(|copy| planes.transpose(len, copy));
        let x = copy.as_deref().map_or((planes, 1), |words| (Planes { words, stride: LANES, ..planes }, planes.count));
        parallel::chunks(&mut rows, GROUP * t.stride, t.work(), |group, rows| forward(t, x, len, group * GROUP, rows));
        Operand(Form::Leaves(rows))
    }

    /// The coefficients in `range` of the sum of the pairs' products.
    pub fn sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        if let Some(t) = &self.transform {
            return t.evaluate(modulus, &Request { pairs, sparse: None, range });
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
