//! Modular composition: f(x) for many polynomials f and one element x of a quotient ring (Brent and Kung 1978).
//!
//! Cut f into blocks of m coefficients, so that f(x) = Σ f_i(x)·(x^m)^i. With a table of the *baby steps*
//! 1, x, …, x^(m − 1), each f_i(x) is a linear combination, which needs no product in the ring. Horner's rule in the
//! *giant step* x^m joins them. For u polynomials of n coefficients that makes m + u·n/m products, which is least at
//! m = √(u·n).
//!
//! The baby steps form one chain of products, and Horner's rule another. When k threads are worth starting, each chain
//! is cut into k interleaved chains.
//!
//! An element is a `Packed`, which is a vector of residues modulo an integer, and these residues are its *entries*. An
//! `Operand` is an element that has been prepared, usually by a transform, to be a factor of several products.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::{Matrix, Modulus, Operand, Packed};
use crate::runtime::parallel;
use crate::runtime::watch;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// A quotient of a polynomial ring whose elements are the kernel's vectors.
pub trait PackedRing: Ring<El = Packed> + Sync {
    /// The integer modulus of the entries, which does their arithmetic.
    fn n(&self) -> &Modulus;
    /// An element made ready for several products.
    fn operand(&self, a: &Packed) -> Operand;
    /// The product of two prepared elements.
    fn product(&self, a: &Operand, b: &Operand) -> Packed;

    /// The number of entries that one coefficient takes.
    fn stride(&self) -> usize {
        1
    }

    /// Σ_i f_(range.start + i)·row_i, over the coefficients of `f` in `range`.
    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        rows.combine(self.n(), f, range)
    }
}

/// The most bytes of a table of baby steps, except that a table may always have the √n rows that one polynomial needs.
/// This is a budget of memory, and does not come from a timing.
const TABLE_BYTES: f64 = 48e6;

/// A thread is taken to be worth starting if the results of its products add up to this many bytes. Measured by
/// `tools/thresholds.py`.
const BYTES_PER_THREAD: usize = 50_000;

/// The number k of chains for this number of `products` of elements of the size of `x`. Starting or joining the chains
/// costs about k more products, so k is at most √products/2.
fn chains(products: usize, x: &Packed) -> usize {
    match (products.isqrt() / 2).min(products * x.bytes() / BYTES_PER_THREAD) {
        0 | 1 => 1,
        most => most.min(parallel::threads()),
    }
}

/// The number m of baby steps, for `uses` polynomials of `len` coefficients.
fn baby_step_count(x: &Packed, len: usize, uses: usize) -> usize {
    let balanced = (len * uses).isqrt() + 1;
    // If the giant step would save nothing, the table gets all the powers, and no giant step is needed.
    let wanted = if balanced + uses >= len { len } else { balanced };
    let room = (TABLE_BYTES / x.bytes() as f64) as usize;
    wanted.min(room.max(len.isqrt())).max(1)
}

/// x^m.
#[derive(Debug)]
struct GiantStep {
    power: Packed,
    prepared: Operand,
}

impl GiantStep {
    fn new(ring: &impl PackedRing, power: Packed) -> Self {
        Self { prepared: ring.operand(&power), power }
    }
}

/// One element x, ready to have polynomials evaluated at it.
#[derive(Debug)]
pub struct Composer<R = Zq> {
    ring: R,
    /// Row i is x^i.
    baby_steps: Matrix,
    /// The giant step. There is none if the baby steps alone cover every polynomial.
    giant_step: Option<GiantStep>,
}

impl<R: PackedRing> Composer<R> {
    /// Prepares x for evaluating about `uses` polynomials, each of at most `len` coefficients.
    pub fn new(ring: &R, x: &Packed, len: usize, uses: usize) -> Result<Self> {
        let m = baby_step_count(x, len, uses);
        watch::reserve(m as f64 * x.bytes() as f64, "a table of powers")?;
        let table = Mutex::new(Matrix::new(ring.n(), m, x.len()));
        let store = |exponent: usize, power: &Packed| {
            if exponent < m {
                watch::lock(&table).set_row(exponent, power);
            }
        };
        store(0, &ring.one());
        let needs_giant_step = m < len;
        let last_exponent = if needs_giant_step { m } else { m - 1 };

        // Chain i, for 1 ≤ i ≤ k, makes the powers i, i + k, i + 2k, ….
        let k = chains(last_exponent, x);
        let mut starts = vec![x.clone()];
        for i in 1..k {
            starts.push(ring.mul(&starts[i - 1], x));
        }
        let x_to_k = (last_exponent > 1).then(|| ring.operand(&starts[k - 1]));
        let chain = |&i: &usize| -> Result<Option<GiantStep>> {
            let mut exponent = i;
            let mut power = starts[i - 1].clone();
            store(exponent, &power);
            while let Some(step) = &x_to_k
                && exponent + k <= last_exponent
            {
                watch::checkpoint()?;
                power =
                    if exponent == k { ring.product(step, step) } else { ring.product(step, &ring.operand(&power)) };
                exponent += k;
                store(exponent, &power);
            }
            Ok((needs_giant_step && exponent == m).then(|| GiantStep::new(ring, power)))
        };

        let mut giant_step = None;
        for end in watch::map(&(1..=k).collect::<Vec<_>>(), chain) {
            giant_step = giant_step.or(end?);
        }
        let baby_steps = table.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { ring: ring.clone(), baby_steps, giant_step })
    }

    /// The composer for the same x in a ring of lower p-adic precision. It reduces the table, and computes no product.
    pub fn narrowed(&self, ring: &R) -> Self {
        let giant_step = self.giant_step.as_ref().map(|step| GiantStep::new(ring, ring.n().reduce(&step.power)));
        Self { ring: ring.clone(), baby_steps: self.baby_steps.reduced(ring.n()), giant_step }
    }

    /// The ring that x lies in.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The bytes that the table takes.
    pub fn bytes(&self) -> f64 {
        (self.baby_steps.rows() * self.ring.zero().bytes()) as f64
    }

    /// Σ term_i·step^i, for terms that come from the last to the first.
    fn horner(&self, step: &Operand, mut terms: impl Iterator<Item = Packed>) -> Result<Packed> {
        let ring = &self.ring;
        let mut sum = terms.next().unwrap_or_else(|| ring.zero());
        for term in terms {
            watch::checkpoint()?;
            sum = ring.add(&term, &ring.product(step, &ring.operand(&sum)));
        }
        Ok(sum)
    }

    /// f(x). The coefficients of `f` must have the precision of the ring, and be no more than the `len` given to
    /// [`Composer::new`].
    pub fn evaluate(&self, f: &Packed) -> Result<Packed> {
        watch::checkpoint()?;
        let ring = &self.ring;
        let m = self.baby_steps.rows();
        // The number of coefficients, without the zeros at the top.
        let len = f.used().div_ceil(ring.stride());
        let block = |i: usize| ring.combination(&self.baby_steps, f, i * m..len.min((i + 1) * m));
        let Some(giant) = &self.giant_step else { return Ok(if len == 0 { ring.zero() } else { block(0) }) };

        let blocks = len.div_ceil(m);
        let k = chains(blocks, &giant.power);
        if k == 1 {
            return self.horner(&giant.prepared, (0..blocks).rev().map(block));
        }
        // Chain i, for 0 ≤ i < k, sums the blocks i, i + k, i + 2k, … by Horner's rule in x^(m·k).
        let step = ring.operand(&ring.pow(&giant.power, &k.into())?);
        let chain = |&i: &usize| self.horner(&step, (i..blocks).step_by(k).rev().map(block));
        let sums = watch::map(&(0..k).collect::<Vec<_>>(), chain).into_iter().collect::<Result<Vec<_>>>()?;
        self.horner(&giant.prepared, sums.into_iter().rev())
    }
}
