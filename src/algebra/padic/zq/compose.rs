//! Polynomials with coefficients in Z/p^m, evaluated at an element of Z_q.

use super::{Coefficients, Zq};
use crate::algebra::Ring;
use crate::algebra::quotient::{Composer, PackedRing};
use crate::algebra::series::packed as series;
use crate::error::Result;
use crate::kernel::{Modulus, Operand, Packed};
use crate::runtime::watch;

impl PackedRing for Zq {
    fn n(&self) -> &Modulus {
        self.n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        self.operand(a)
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        self.product(a, b)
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
