//! Rational functions in one variable.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use rug::Integer;

/// Quotients of polynomials. An element is a numerator and a denominator.
#[derive(Clone)]
pub struct Fractions<R> {
    pub polys: Polys<R>,
    /// Whether the coefficients lie in an exact field, so that common factors can be found.
    pub cancels: bool,
}

type Fraction<R> = Box<[Poly<R>; 2]>;

impl<R: Ring> Fractions<R> {
    /// above / below, in lowest terms with a monic denominator where the ring allows.
    ///
    /// If the work is stopped, the terms stay as they are. The stop stays too, and fails the statement.
    pub fn fraction(&self, above: Poly<R>, below: Poly<R>) -> Fraction<R> {
        let polys = &self.polys;
        let lowest = || -> Result<_> {
            let common = polys.stretch(&polys.gcd(&above, &below)?, &below[below.len() - 1]);
            Ok([polys.quotient(&above, &common)?, polys.quotient(&below, &common)?])
        };
        Box::new(self.cancels.then(lowest).and_then(Result::ok).unwrap_or([above, below]))
    }
}

impl<R: Ring> Ring for Fractions<R> {
    type El = Fraction<R>;

    fn integer(&self, n: &Integer) -> Fraction<R> {
        Box::new([self.polys.integer(n), self.polys.one()])
    }

    fn add(&self, a: &Fraction<R>, b: &Fraction<R>) -> Fraction<R> {
        let above = self.polys.formula(&[(1, &[&a[0], &b[1]]), (1, &[&b[0], &a[1]])]);
        self.fraction(above, self.polys.mul(&a[1], &b[1]))
    }

    fn neg(&self, a: &Fraction<R>) -> Fraction<R> {
        Box::new([self.polys.neg(&a[0]), a[1].clone()])
    }

    fn mul(&self, a: &Fraction<R>, b: &Fraction<R>) -> Fraction<R> {
        self.fraction(self.polys.mul(&a[0], &b[0]), self.polys.mul(&a[1], &b[1]))
    }

    fn inv(&self, a: &Fraction<R>) -> Result<Fraction<R>> {
        if self.is_zero(a) {
            // The numerator is no divisor, and this says why.
            self.polys.divisor(&a[0])?;
        }
        Ok(self.fraction(a[1].clone(), a[0].clone()))
    }

    fn is_zero(&self, a: &Fraction<R>) -> bool {
        self.polys.is_zero(&a[0])
    }

    fn is_exact_zero(&self, a: &Fraction<R>) -> bool {
        a[0].is_empty()
    }
}
