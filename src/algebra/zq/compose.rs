//! Polynomials with coefficients in Z/p^m, evaluated at an element of Z_q.

use super::{Coefficients, Zq};
use crate::algebra::{Result, Ring, watch};
use crate::kernel::{Matrix, Operand, Packed};

/// The most memory that the baby steps of one point may take.
const TABLE_BYTES: f64 = 48e6;

/// One point x, ready for baby steps and giant steps (Brent and Kung): about 2√len ring products
/// for a polynomial, and the rest are scalar.
#[derive(Debug)]
pub struct Composer {
    ring: Zq,
    /// 1, x, x², ….
    babies: Matrix,
    /// The next power, unless the babies cover every polynomial.
    giant: Option<Operand>,
}

impl Composer {
    /// For about `uses` polynomials of at most `len` coefficients.
    pub fn new(ring: &Zq, x: &Packed, len: usize, uses: usize) -> Result<Self> {
        let room = (TABLE_BYTES / x.bytes() as f64) as usize;
        let balanced = (len * uses).isqrt() + 1;
        let rows = if balanced + uses >= len { len } else { balanced }.min(room.max(len.isqrt())).max(1);
        watch::reserve(rows as f64 * x.bytes() as f64, "a table of powers")?;
        let mut babies = Matrix::new(ring.n(), rows, ring.degree());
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
        Ok(Self { ring: ring.clone(), babies, giant: (rows < len).then(|| ring.operand(&power)) })
    }

    pub fn ring(&self) -> &Zq {
        &self.ring
    }

    /// The memory that the table takes.
    pub fn bytes(&self) -> f64 {
        self.babies.rows() as f64 * self.ring.bytes_at(self.ring.precision().into())
    }

    /// f(x), for coefficients of the ring's precision.
    pub fn evaluate(&self, f: &Packed) -> Result<Packed> {
        let (ring, rows, len) = (&self.ring, self.babies.rows(), f.used());
        let mut value: Option<Packed> = None;
        for start in (0..len).step_by(rows).rev() {
            watch::checkpoint()?;
            let block = self.babies.combine(ring.n(), f, start..len.min(start + rows));
            value = Some(match (value, &self.giant) {
                (Some(high), Some(giant)) => ring.add(&block, &ring.product(giant, &ring.operand(&high))),
                _ => block,
            });
        }
        Ok(value.unwrap_or_else(|| ring.zero()))
    }
}

impl Zq {
    /// f(x), for coefficients of any precision.
    pub fn compose(&self, f: &Packed, x: &Packed) -> Result<Packed> {
        Composer::new(self, x, f.used(), 1)?.evaluate(&self.cast(f))
    }

    /// f(x), by repeated squaring if the ring's modulus is sparse, and f is it or its derivative.
    pub(super) fn compose_like_modulus(&self, f: &Packed, x: &Packed) -> Result<Packed> {
        let bits = self.degree().ilog2() as usize + 1;
        let terms = match &self.tower.coefficients {
            Coefficients::Terms(terms) if (terms.len() + 1) * bits < 6 * self.degree().isqrt() => terms,
            _ => return self.compose(f, x),
        };
        let lowered = self.degree() + 1 - f.len();
        let mut squares = vec![self.operand(x)];
        for _ in 1..bits {
            watch::checkpoint()?;
            let last = &squares[squares.len() - 1];
            squares.push(self.operand(&self.product(last, last)));
        }
        let exponents = terms.iter().map(|term| term.0).chain([self.degree()]).filter_map(|e| e.checked_sub(lowered));
        Ok(exponents.fold(self.zero(), |sum, e| {
            let factors = squares.iter().enumerate().filter(|(bit, _)| e >> bit & 1 == 1);
            let start = self.integer(&f.get(e));
            self.add(&sum, &factors.fold(start, |term, (_, square)| self.product(square, &self.operand(&term))))
        }))
    }
}
