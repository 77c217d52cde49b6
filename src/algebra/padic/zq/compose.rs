//! Polynomials with coefficients in Z/p^m, evaluated at an element of Z_q.

use super::{Coefficients, Zq};
use crate::algebra::Ring;
use crate::algebra::padic::series;
use crate::error::Result;
use crate::kernel::{Matrix, Operand, Packed};
use crate::runtime::watch;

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
    giant: Option<(Packed, Operand)>,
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
        Ok(Self { ring: ring.clone(), babies, giant: (rows < len).then(|| (power.clone(), ring.operand(&power))) })
    }

    /// The same point in a ring of lower precision, for no product.
    pub fn narrowed(&self, ring: &Zq) -> Self {
        let giant =
            self.giant.as_ref().map(|giant| ring.cast(&giant.0)).map(|giant| (giant.clone(), ring.operand(&giant)));
        Self { ring: ring.clone(), babies: self.babies.reduced(ring.n()), giant }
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
                (Some(high), Some((_, giant))) => ring.add(&block, &ring.product(giant, &ring.operand(&high))),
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

    /// f(x) for the modulus f, and in a ring `low` of no higher precision x·f′(x). Both come from the same powers.
    pub(super) fn modulus_at(&self, x: &Packed, low: &Zq) -> Result<[Packed; 2]> {
        let (f, bits) = (self.modulus(), self.degree().ilog2() as usize + 1);
        let terms = match &self.tower.coefficients {
            Coefficients::Terms(terms) if (terms.len() + 1) * bits < 8 * self.degree().isqrt() => terms,
            _ => {
                let composer = Composer::new(self, x, f.len(), 1)?;
                return Ok([
                    composer.evaluate(f)?,
                    composer.narrowed(low).evaluate(&series::theta(low.n(), low.modulus()))?,
                ]);
            }
        };
        let mut squares = vec![(x.clone(), self.operand(x))];
        for _ in 1..bits {
            watch::checkpoint()?;
            let last = &squares[squares.len() - 1].1;
            let square = self.product(last, last);
            squares.push((square.clone(), self.operand(&square)));
        }
        let [mut value, mut slope] = [self.zero(), self.zero()];
        for e in terms.iter().map(|term| term.0).chain([self.degree()]) {
            let mut factors = squares.iter().enumerate().filter(|(bit, _)| e >> bit & 1 == 1).map(|factor| factor.1);
            let first = factors.next().map_or_else(|| self.one(), |factor| factor.0.clone());
            let term = self
                .scale(&factors.fold(first, |term, factor| self.product(&factor.1, &self.operand(&term))), &f.get(e));
            (value, slope) = (self.add(&value, &term), self.add(&slope, &self.times(e as i64, &term)));
        }
        Ok([value, low.cast(&slope)])
    }
}
