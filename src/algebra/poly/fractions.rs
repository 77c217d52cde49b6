//! Rational functions in one variable.
//!
//! A coefficient is *zero to its precision* if all its known digits are zero. Over a ring with such coefficients a gcd
//! cannot be decided, so there fractions are not reduced to lowest terms.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use rug::Integer;

/// The ring of quotients of polynomials over `R`.
#[derive(Clone)]
pub struct Fractions<R> {
    pub polys: Polys<R>,
    /// Whether the coefficients lie in an exact field, so that common factors can be found.
    pub cancels: bool,
}

/// A quotient of two polynomials with coefficients of type `T`.
#[derive(Clone, Debug)]
pub struct Fraction<T> {
    pub numerator: Vec<T>,
    pub denominator: Vec<T>,
}

impl<T> Fraction<T> {
    /// The coefficients of the numerator, and then those of the denominator.
    pub fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.numerator.iter().chain(&self.denominator)
    }
}

impl<R: Ring> Fractions<R> {
    /// numerator/denominator, in lowest terms with a monic denominator where the ring allows.
    ///
    /// If the user interrupts the computation of the gcd, the fraction is returned unreduced, and the next checkpoint
    /// reports the interruption.
    pub fn fraction(&self, numerator: Poly<R>, denominator: Poly<R>) -> Box<Fraction<R::El>> {
        if self.cancels
            && let Ok(lowest) = self.lowest_terms(&numerator, &denominator)
        {
            return Box::new(lowest);
        }
        Box::new(Fraction { numerator, denominator })
    }

    /// f/1.
    pub fn polynomial(&self, f: Poly<R>) -> Box<Fraction<R::El>> {
        Box::new(Fraction { numerator: f, denominator: self.polys.one() })
    }

    /// Divides both parts by their monic gcd times the leading coefficient of the denominator, which must not be zero.
    fn lowest_terms(&self, numerator: &[R::El], denominator: &[R::El]) -> Result<Fraction<R::El>> {
        let polys = &self.polys;
        let lead = &denominator[denominator.len() - 1];
        let common = polys.scalar_mul(&polys.gcd(numerator, denominator)?, lead);
        Ok(Fraction {
            numerator: polys.quotient(numerator, &common)?,
            denominator: polys.quotient(denominator, &common)?,
        })
    }
}

impl<R: Ring> Ring for Fractions<R> {
    /// Boxed, so that an element of the run-time ring stays small.
    type El = Box<Fraction<R::El>>;

    fn integer(&self, n: &Integer) -> Self::El {
        self.polynomial(self.polys.integer(n))
    }

    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let polys = &self.polys;
        let numerator = formula!(polys: a.numerator*b.denominator + b.numerator*a.denominator);
        self.fraction(numerator, polys.mul(&a.denominator, &b.denominator))
    }

    fn neg(&self, a: &Self::El) -> Self::El {
        Box::new(Fraction { numerator: self.polys.neg(&a.numerator), denominator: a.denominator.clone() })
    }

    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let polys = &self.polys;
        self.fraction(polys.mul(&a.numerator, &b.numerator), polys.mul(&a.denominator, &b.denominator))
    }

    fn inv(&self, a: &Self::El) -> Result<Self::El> {
        if self.is_zero(a) {
            // This call always fails here. Its error distinguishes an exact zero from a numerator that is only zero to
            // its precision.
            self.polys.checked_divisor(&a.numerator)?;
        }
        Ok(self.fraction(a.denominator.clone(), a.numerator.clone()))
    }

    fn is_zero(&self, a: &Self::El) -> bool {
        self.polys.is_zero(&a.numerator)
    }

    fn is_exact_zero(&self, a: &Self::El) -> bool {
        a.numerator.is_empty()
    }
}
