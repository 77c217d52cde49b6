//! Polynomials in one variable over any ring.
//!
//! A polynomial is a plain vector of coefficients, and [`Polys`] is the [`Ring`] of such vectors. Its field `self.0` is
//! the ring of coefficients, or *base*. The product is the base's [`Ring::poly_mul`], so each base brings its own fast
//! method. This file has the operations that take linear time, and the other files add methods to the same type.
//!
//! In a p-adic base, a coefficient is *zero to its precision* (`is_zero`) if all its known digits are zero. It is an
//! *exact zero* (`is_exact_zero`) if it has no unknown digits either.

mod division;
mod euclid;
mod fractions;
mod power_sums;
mod substitution;

pub use division::DivRem;
pub use fractions::{Fraction, Fractions};

use super::Ring;
use crate::error::{AlgebraError, Error, Result};
use rug::Integer;

/// Coefficients in rising order, with no exact zero at the top. A top coefficient that is only zero
/// to its precision stays, and leaves the degree undecided.
pub type Poly<R> = Vec<<R as Ring>::El>;

/// The ring of polynomials over `R`.
#[derive(Clone, Debug)]
pub struct Polys<R>(pub R);

impl<R: Ring> Polys<R> {
    /// The polynomial with these coefficients: `f` without the exact zeros at its top.
    pub fn trim(&self, mut f: Poly<R>) -> Poly<R> {
        while f.last().is_some_and(|c| self.0.is_exact_zero(c)) {
            f.pop();
        }
        f
    }

    /// c, as a polynomial.
    pub fn constant(&self, c: R::El) -> Poly<R> {
        self.trim(vec![c])
    }

    /// x^k.
    pub fn monomial(&self, k: usize) -> Poly<R> {
        self.shift(&self.one(), k)
    }

    /// x − c.
    pub fn linear(&self, c: &R::El) -> Poly<R> {
        vec![self.0.neg(c), self.0.one()]
    }

    /// f·x^k.
    pub fn shift(&self, f: &[R::El], k: usize) -> Poly<R> {
        self.trim(std::iter::repeat_n(self.0.zero(), k).chain(f.iter().cloned()).collect())
    }

    /// f mod x^len.
    pub fn truncate(&self, f: &[R::El], len: usize) -> Poly<R> {
        self.trim(f[..len.min(f.len())].to_vec())
    }

    /// x^degree·f(1/x), after any terms of f above x^degree have been dropped.
    pub fn reverse(&self, f: &[R::El], degree: usize) -> Poly<R> {
        self.trim((0..=degree).rev().map(|k| self.coefficient(f, k)).collect())
    }

    /// The coefficient of x^k, for any k.
    pub fn coefficient(&self, f: &[R::El], k: usize) -> R::El {
        f.get(k).cloned().unwrap_or_else(|| self.0.zero())
    }

    /// The highest power whose coefficient is known not to be zero. Over an exact ring it is the degree.
    pub fn known_degree(&self, f: &[R::El]) -> Option<usize> {
        f.iter().rposition(|c| !self.0.is_zero(c))
    }

    /// The degree, or `None` for zero. It fails if unknown digits could change it.
    pub fn degree(&self, f: &[R::El]) -> Result<Option<usize>> {
        let Some(degree) = f.iter().rposition(|c| !self.0.is_exact_zero(c)) else { return Ok(None) };
        if self.0.is_zero(&f[degree]) {
            let needed = self.0.known_digits(&f[degree]).unwrap_or(0) + 1;
            return Err(AlgebraError::UndecidedDegree { degree, needed }.into());
        }
        Ok(Some(degree))
    }

    /// Checks that one can divide by `f`, and returns its coefficients up to the leading one. It fails if `f` is zero,
    /// or if its top coefficient is zero to its precision.
    pub fn checked_divisor<'a>(&self, f: &'a [R::El]) -> Result<&'a [R::El]> {
        let degree = self.degree(f)?.ok_or(Error::DivisionByZero)?;
        Ok(&f[..=degree])
    }

    /// Applies `map` to each coefficient, with values in this ring's base.
    pub fn map<T>(&self, f: &[T], map: impl FnMut(&T) -> R::El) -> Poly<R> {
        self.trim(f.iter().map(map).collect())
    }

    /// [`Polys::map`] for a map that can fail.
    pub fn try_map<T>(&self, f: &[T], map: impl FnMut(&T) -> Result<R::El>) -> Result<Poly<R>> {
        Ok(self.trim(f.iter().map(map).collect::<Result<_>>()?))
    }

    /// c·f.
    pub fn scalar_mul(&self, f: &[R::El], c: &R::El) -> Poly<R> {
        self.map(f, |a| self.0.mul(a, c))
    }

    /// f divided by its leading coefficient. The leading coefficient of the result is exactly 1.
    pub fn monic(&self, f: &[R::El]) -> Result<Poly<R>> {
        let (lead, rest) = self.checked_divisor(f)?.split_last().ok_or(Error::DivisionByZero)?;
        let inverse = self.0.inv(lead)?;
        Ok(rest.iter().map(|c| self.0.mul(c, &inverse)).chain([self.0.one()]).collect())
    }

    /// df/dx.
    pub fn derivative(&self, f: &[R::El]) -> Poly<R> {
        self.trim(f.iter().enumerate().skip(1).map(|(k, c)| self.0.times(k as i64, c)).collect())
    }

    /// f(x), by Horner's rule.
    pub fn evaluate(&self, f: &[R::El], x: &R::El) -> R::El {
        let ring = &self.0;
        let Some((lead, rest)) = f.split_last() else { return ring.zero() };
        let mut value = lead.clone();
        for c in rest.iter().rev() {
            value = formula!(ring: value*x + c);
        }
        value
    }
}

impl<R: Ring> Ring for Polys<R> {
    type El = Poly<R>;

    fn integer(&self, n: &Integer) -> Poly<R> {
        self.constant(self.0.integer(n))
    }

    fn add(&self, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
        let (long, short) = if f.len() >= g.len() { (f, g) } else { (g, f) };
        let low = long.iter().zip(short).map(|(a, b)| self.0.add(a, b));
        self.trim(low.chain(long[short.len()..].iter().cloned()).collect())
    }

    fn sub(&self, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
        let low = f.iter().zip(g).map(|(a, b)| self.0.sub(a, b));
        let rest_of_f = f.iter().skip(g.len()).cloned();
        let rest_of_g = g.iter().skip(f.len()).map(|b| self.0.neg(b));
        self.trim(low.chain(rest_of_f).chain(rest_of_g).collect())
    }

    fn neg(&self, f: &Poly<R>) -> Poly<R> {
        self.map(f, |c| self.0.neg(c))
    }

    fn mul(&self, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
        if f.is_empty() || g.is_empty() { Vec::new() } else { self.trim(self.0.poly_mul(f, g)) }
    }

    fn inv(&self, f: &Poly<R>) -> Result<Poly<R>> {
        self.div(&self.one(), f)
    }

    fn div(&self, f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>> {
        let DivRem { quotient, remainder } = self.div_rem(f, g)?;
        if self.is_zero(&remainder) { Ok(quotient) } else { Err(Error::NotInvertible) }
    }

    fn is_zero(&self, f: &Poly<R>) -> bool {
        self.known_degree(f).is_none()
    }

    fn is_exact_zero(&self, f: &Poly<R>) -> bool {
        f.is_empty()
    }

    fn scale(&self, f: &Poly<R>, n: &Integer) -> Poly<R> {
        self.map(f, |c| self.0.scale(c, n))
    }

    fn unscale(&self, f: &Poly<R>, n: &Integer) -> Result<Poly<R>> {
        // This makes the division fail for an n that the base cannot divide by, even if f is zero and has no
        // coefficients.
        self.0.unscale(&self.0.zero(), n)?;
        self.try_map(f, |c| self.0.unscale(c, n))
    }

    /// The product of two polynomials in y whose coefficients are polynomials in x, by Kronecker's substitution
    /// y = x^stride. The stride is the greatest length of a product of two coefficients, so these products do not
    /// overlap.
    fn poly_mul(&self, a: &[Poly<R>], b: &[Poly<R>]) -> Vec<Poly<R>> {
        let longest = |f: &[Poly<R>]| f.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let stride = longest(a) + longest(b) - 1;
        let flatten =
            |f: &[Poly<R>]| -> Poly<R> { f.iter().flat_map(|c| (0..stride).map(|k| self.coefficient(c, k))).collect() };
        let product = self.0.poly_mul(&flatten(a), &flatten(b));
        product.chunks(stride).take(a.len() + b.len() - 1).map(|c| self.trim(c.to_vec())).collect()
    }
}
