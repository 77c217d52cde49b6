//! Modular composition: polynomials evaluated at an element of a quotient ring.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::{Matrix, Modulus, Operand, Packed};
use crate::runtime::watch;
use std::ops::Range;

/// A quotient of a polynomial ring whose elements are the kernel's vectors.
pub trait Flat: Ring<El = Packed> {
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

impl<R: Flat> Composer<R> {
    /// For about `uses` polynomials of at most `len` coefficients.
    pub fn new(ring: &R, x: &Packed, len: usize, uses: usize) -> Result<Self> {
        let room = (TABLE_BYTES / x.bytes() as f64) as usize;
        let balanced = (len * uses).isqrt() + 1;
        let rows = if balanced + uses >= len { len } else { balanced }.min(room.max(len.isqrt())).max(1);
        watch::reserve(rows as f64 * x.bytes() as f64, "a table of powers")?;
        let mut babies = Matrix::new(ring.n(), rows, x.len());
        babies.set_row(0, &ring.one());
        let (mut power, mut kept) = (x.clone(), None);
        for row in 1..rows {
            watch::checkpoint()?;
            babies.set_row(row, &power);
            if row + 1 < len {
                let x = kept.get_or_insert_with(|| ring.operand(x));
                power = if row == 1 { ring.product(x, x) } else { ring.product(x, &ring.operand(&power)) };
            }
        }
        Ok(Self { ring: ring.clone(), babies, giant: (rows < len).then(|| (power.clone(), ring.operand(&power))) })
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

    /// f(x), for coefficients of the ring's precision.
    pub fn evaluate(&self, f: &Packed) -> Result<Packed> {
        let (ring, rows, len) = (&self.ring, self.babies.rows(), f.used().div_ceil(self.ring.stride()));
        let mut value: Option<Packed> = None;
        for start in (0..len).step_by(rows).rev() {
            watch::checkpoint()?;
            let block = ring.combination(&self.babies, f, start..len.min(start + rows));
            value = Some(match (value, &self.giant) {
                (Some(high), Some((_, giant))) => ring.add(&block, &ring.product(giant, &ring.operand(&high))),
                _ => block,
            });
        }
        Ok(value.unwrap_or_else(|| ring.zero()))
    }
}
