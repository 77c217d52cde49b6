//! Modular composition: polynomials evaluated at an element of a quotient ring.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::{Matrix, Modulus, Operand, Packed};
use crate::runtime::parallel;
use crate::runtime::watch;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// A quotient of a polynomial ring whose elements are the kernel's vectors.
pub trait PackedRing: Ring<El = Packed> + Sync {
    /// The arithmetic of the entries.
    fn n(&self) -> &Modulus;
    /// An element made ready for several products.
    fn operand(&self, a: &Packed) -> Operand;
    /// The product of two prepared elements.
    fn product(&self, a: &Operand, b: &Operand) -> Packed;

    /// The entries that one coefficient takes.
    fn stride(&self) -> usize {
        1
    }

    /// The sum of the first rows, each times one of the coefficients of `f` in a range.
    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        rows.combine(self.n(), f, range)
    }
}

/// The most memory that the baby steps of one point may take.
const TABLE_BYTES: f64 = 48e6;

/// The fewest bytes, in the results of a chain of products, that repay a thread.
const SHARED_BYTES: usize = 50_000;

/// Into how many interleaved chains to cut one of `products` products of elements like `x`, so that each has a thread.
fn chains(products: usize, x: &Packed) -> usize {
    match (products.isqrt() / 2).min(products * x.bytes() / SHARED_BYTES) {
        0 | 1 => 1,
        most => most.min(parallel::threads()),
    }
}

/// One point x, ready for baby steps and giant steps (Brent and Kung): about 2√len ring products
/// for a polynomial, and the rest are scalar.
#[derive(Debug)]
pub struct Composer<R = Zq> {
    ring: R,
    /// 1, x, x², ….
    babies: Matrix,
    /// The next power, unless the babies cover every polynomial.
    giant: Option<(Packed, Operand)>,
}

impl<R: PackedRing> Composer<R> {
    /// For about `uses` polynomials of at most `len` coefficients.
    pub fn new(ring: &R, x: &Packed, len: usize, uses: usize) -> Result<Self> {
        let room = (TABLE_BYTES / x.bytes() as f64) as usize;
        let balanced = (len * uses).isqrt() + 1;
        let rows = if balanced + uses >= len { len } else { balanced }.min(room.max(len.isqrt())).max(1);
        watch::reserve(rows as f64 * x.bytes() as f64, "a table of powers")?;
        let babies = Mutex::new(Matrix::new(ring.n(), rows, x.len()));
        let set = |row: usize, power: &Packed| (row < rows).then(|| watch::lock(&babies).set_row(row, power));
        set(0, &ring.one());
        // The last power is the giant step, if one is needed. Chain i has the powers i, i + k, i + 2k, ….
        let last = rows - usize::from(rows >= len);
        let (k, mut firsts) = (chains(last, x), vec![x.clone()]);
        (1..k).for_each(|i| firsts.push(ring.mul(&firsts[i - 1], x)));
        let step = (last > 1).then(|| ring.operand(&firsts[k - 1]));
        let chain = |&i: &usize| {
            let (mut row, mut power) = (i, firsts[i - 1].clone());
            set(row, &power);
            while let Some(step) = step.as_ref().filter(|_| row + k <= last) {
                watch::checkpoint()?;
                power = if row == k { ring.product(step, step) } else { ring.product(step, &ring.operand(&power)) };
                row += k;
                set(row, &power);
            }
            Ok((row == rows && rows < len).then(|| (power.clone(), ring.operand(&power))))
        };
        let ends: Result<Vec<_>> = watch::map(&(1..=k).collect::<Vec<_>>(), chain).into_iter().collect();
        let babies = babies.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { ring: ring.clone(), babies, giant: ends?.into_iter().flatten().next() })
    }

    /// The same point in a ring of lower precision, for no product.
    pub fn narrowed(&self, ring: &R) -> Self {
        let giant = self
            .giant
            .as_ref()
            .map(|giant| ring.n().reduce(&giant.0))
            .map(|giant| (giant.clone(), ring.operand(&giant)));
        Self { ring: ring.clone(), babies: self.babies.reduced(ring.n()), giant }
    }

    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The memory that the table takes.
    pub fn bytes(&self) -> f64 {
        (self.babies.rows() * self.ring.zero().bytes()) as f64
    }

    /// Σ term_i·step^i, from the last term to the first.
    fn horner(&self, step: &Operand, mut terms: impl Iterator<Item = Packed>) -> Result<Packed> {
        let (ring, last) = (&self.ring, terms.next().unwrap_or_else(|| self.ring.zero()));
        terms.try_fold(last, |sum, term| {
            watch::checkpoint().map(|()| ring.add(&term, &ring.product(step, &ring.operand(&sum))))
        })
    }

    /// f(x), for coefficients of the ring's precision.
    pub fn evaluate(&self, f: &Packed) -> Result<Packed> {
        let (ring, rows, len) = (&self.ring, self.babies.rows(), f.used().div_ceil(self.ring.stride()));
        let block = |i: usize| ring.combination(&self.babies, f, i * rows..len.min((i + 1) * rows));
        let blocks = len.div_ceil(rows);
        watch::checkpoint()?;
        let Some((giant, kept)) = &self.giant else { return Ok(if len == 0 { ring.zero() } else { block(0) }) };
        let k = chains(blocks, giant);
        if k == 1 {
            return self.horner(kept, (0..blocks).rev().map(block));
        }
        let step = ring.operand(&ring.pow(giant, &k.into())?);
        let chain = |&first: &usize| self.horner(&step, (first..blocks).step_by(k).rev().map(block));
        let sums: Result<Vec<_>> = watch::map(&(0..k).collect::<Vec<_>>(), chain).into_iter().collect();
        self.horner(kept, sums?.into_iter().rev())
    }
}
