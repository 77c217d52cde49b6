//! Roots of equations in Z_q: Newton's method, square roots and Teichmüller lifts.

use super::Zq;
use crate::algebra::Ring;
use crate::algebra::padic::hensel::ladder;
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::runtime::{Rng, watch};
use rug::Integer;

impl Zq {
    /// The root of `f` above `start`, a simple root mod p. Each function is told the ring to work in.
    pub fn newton(
        &self,
        start: &Packed,
        f: impl Fn(&Zq, &Packed) -> Result<Packed>,
        derivative: impl Fn(&Zq, &Packed) -> Result<Packed>,
    ) -> Result<Packed> {
        self.newton_with(start, |low, high, x| {
            Ok([low.shift_down(&f(high, x)?, low.precision()), derivative(low, &low.cast(x))?])
        })
    }

    /// Newton's method. For an x in the ring `high` that is right to the k digits of the ring `low`,
    /// `step` gives f(x)/p^k and f′(x) in `low`.
    pub(super) fn newton_with(
        &self,
        start: &Packed,
        step: impl Fn(&Zq, &Zq, &Packed) -> Result<[Packed; 2]>,
    ) -> Result<Packed> {
        let (mut x, mut inverse) = (self.at(1).cast(start), None);
        for pair in ladder(self.precision()).windows(2) {
            watch::checkpoint()?;
            let (low, high) = (self.at(pair[0]), self.at(pair[1]));
            x = high.pad(&x);
            let [error, slope] = step(&low, &high, &x)?;
            let refined = inverse.map_or_else(|| low.inv(&slope), |known| Ok(low.refine_inverse(&slope, &known)))?;
            (x, inverse) = (high.sub(&x, &high.shift_up(&low.mul(&error, &refined), pair[0])), Some(refined));
        }
        Ok(x)
    }

    /// The root of x^q = x that is `a` mod p. The map x → (x^q − q·x)/(1 − q) doubles the digits.
    pub fn teichmuller(&self, a: &Packed) -> Result<Packed> {
        let q = self.q();
        ladder(self.precision()).into_iter().skip(1).try_fold(self.at(1).cast(a), |x, digits| {
            let ring = self.at(digits);
            let x = ring.pad(&x);
            ring.unscale(&ring.sub(&ring.pow(&x, &q)?, &ring.scale(&x, &q)), &(1 - q.clone()))
        })
    }

    /// In a field, a non-square, or for p = 2 an element of trace 1. It gives the quadratic extension.
    pub fn non_residue(&self) -> Result<Packed> {
        let mut rng = Rng::new(0);
        let small = (1..16).filter(|index| *index < self.q()).map(|index| self.element_number(Integer::from(index)));
        for a in small.chain(std::iter::repeat_with(|| self.random(&mut rng))) {
            watch::checkpoint()?;
            if if *self.p() == 2 { self.trace(&a) == 1 } else { self.character(&a)? == -1 } {
                return Ok(a);
            }
        }
        Err(Error::Internal("an endless search ended"))
    }

    /// Of two elements, the one whose coefficients read as the smaller number.
    fn smaller(&self, a: Packed, b: Packed) -> Packed {
        if a.integers().rev().le(b.integers().rev()) { a } else { b }
    }

    /// The smaller square root in a field, by Tonelli and Shanks.
    pub fn field_sqrt(&self, a: &Packed) -> Result<Packed> {
        if *self.p() == 2 || a.is_zero() {
            return self.frobenius(a, -1);
        } else if self.character(a)? < 0 {
            return Err(Error::NotSquare);
        }
        let order = self.q() - 1u32;
        let mut twos = order.find_one(0).unwrap_or(0);
        let (odd, one) = (order >> twos, self.one());
        let half = self.pow(a, &(odd.clone() >> 1))?;
        // root² = a·defect, where the order of the defect is a falling power of two.
        let mut root = self.mul(a, &half);
        let mut defect = self.mul(&root, &half);
        let mut generator = if defect == one { one.clone() } else { self.pow(&self.non_residue()?, &odd)? };
        while defect != one {
            watch::checkpoint()?;
            let squares = std::iter::successors(Some(defect.clone()), |x| Some(self.square(x)));
            let height = squares.take_while(|x| *x != one).count() as u32;
            let factor = (height + 1..twos).fold(generator, |x, _| self.square(&x));
            (generator, twos) = (self.square(&factor), height);
            (root, defect) = (self.mul(&root, &factor), self.mul(&defect, &generator));
        }
        Ok(self.smaller(self.neg(&root), root))
    }

    /// The smaller root of t² + t = c in a binary field, by the additive form of Hilbert's Theorem 90.
    pub fn artin_schreier(&self, c: &Packed) -> Result<Packed> {
        if self.trace(c) != 0 {
            return Err(Error::NotSquare);
        } else if c.is_zero() {
            return Ok(c.clone());
        }
        let theta = self.non_residue()?;
        let (mut root, mut partial_trace) = (self.zero(), theta.clone());
        for _ in 1..self.degree() {
            watch::checkpoint()?;
            let square = self.square(&partial_trace);
            root = self.add(&self.square(&root), &self.mul(&square, c));
            partial_trace = self.add(&square, &theta);
        }
        Ok(self.smaller(self.add(&root, &self.one()), root))
    }

    /// A square root of a unit. For p = 2 it takes three digits, and the top digit of the root means nothing.
    pub fn sqrt(&self, a: &Packed) -> Result<Packed> {
        let field = self.at(1);
        let start = field.field_sqrt(&field.cast(a))?;
        if *self.p() != 2 {
            return self.newton(&start, |r, x| Ok(r.sub(&r.square(x), &r.cast(a))), |r, x| Ok(r.add(x, x)));
        }
        // a = start²·(1 + 4c), and its root is start·(1 + 2t) with t² + t = c.
        let start = self.pad(&start);
        let excess = self.sub(&self.div(a, &self.square(&start))?, &self.one());
        if self.valuation(&excess).is_some_and(|v| v < 2) {
            return Err(Error::NotSquare);
        } else if self.precision() < 3 {
            return Err(Error::precision("cannot tell whether a 2-adic unit is a square", 3));
        }
        let inner = self.at(self.precision() - 2);
        let c = inner.shift_down(&excess, 2);
        let t = inner.newton(
            &field.artin_schreier(&field.cast(&c))?,
            |r, t| Ok(r.sub(&r.add(&r.square(t), t), &r.cast(&c))),
            |r, t| Ok(r.add(&r.add(t, t), &r.one())),
        )?;
        Ok(self.mul(&start, &self.add(&self.one(), &self.shift_up(&t, 1))))
    }
}
