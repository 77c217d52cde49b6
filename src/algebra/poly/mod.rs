//! Polynomials in one variable over any ring.

mod division;
mod euclid;
mod fractions;

pub use division::DivRem;
pub use fractions::{Fraction, Fractions};

use super::Ring;
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// Coefficients in rising order, with no exact zero at the top. A top coefficient that is only zero
/// to its precision stays, and leaves the degree undecided.
pub type Poly<R> = Vec<<R as Ring>::El>;

/// The ring of polynomials over `R`.
#[derive(Clone, Debug)]
pub struct Polys<R>(pub R);

impl<R: Ring> Polys<R> {
    /// The polynomial with these coefficients.
    pub fn trim(&self, mut f: Poly<R>) -> Poly<R> {
        while f.last().is_some_and(|c| self.0.is_exact_zero(c)) {
            f.pop();
        }
        f
    }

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

    /// x^degree·f(1/x).
    pub fn reverse(&self, f: &[R::El], degree: usize) -> Poly<R> {
        self.trim((0..=degree).rev().map(|k| self.coefficient(f, k)).collect())
    }

    pub fn coefficient(&self, f: &[R::El], k: usize) -> R::El {
        f.get(k).cloned().unwrap_or_else(|| self.0.zero())
    }

    /// The highest power whose coefficient is known not to be zero. Over an exact ring it is the degree.
    pub fn known_degree(&self, f: &[R::El]) -> Option<usize> {
        f.iter().rposition(|c| !self.0.is_zero(c))
    }

    /// The degree, or `None` for zero. It fails if unknown digits could change it.
    pub fn degree(&self, f: &[R::El]) -> Result<Option<usize>> {
        let degree = f.iter().rposition(|c| !self.0.is_exact_zero(c));
        match degree {
            Some(degree) if self.0.is_zero(&f[degree]) => {
                let needed = self.0.known_digits(&f[degree]).unwrap_or(0) + 1;
                Err(AlgebraError::UndecidedDegree { degree, needed }.into())
            }
            _ => Ok(degree),
        }
    }

    /// The coefficients of a divisor up to its leading one, which must be known not to be zero.
    pub fn divisor<'a>(&self, f: &'a [R::El]) -> Result<&'a [R::El]> {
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

    pub fn monic(&self, f: &[R::El]) -> Result<Poly<R>> {
        let (lead, rest) = self.divisor(f)?.split_last().ok_or(Error::DivisionByZero)?;
        let inverse = self.0.inv(lead)?;
        Ok(rest.iter().map(|c| self.0.mul(c, &inverse)).chain([self.0.one()]).collect())
    }

    pub fn derivative(&self, f: &[R::El]) -> Poly<R> {
        self.trim(f.iter().enumerate().skip(1).map(|(k, c)| self.0.times(k as i64, c)).collect())
    }

    pub fn evaluate(&self, f: &[R::El], x: &R::El) -> R::El {
        let horner = f.iter().rev().cloned().reduce(|value, c| self.0.add(&self.0.mul(&value, x), &c));
        horner.unwrap_or_else(|| self.0.zero())
    }

    /// f(g).
    pub fn compose(&self, f: &[R::El], g: &Poly<R>) -> Result<Poly<R>> {
        self.homogeneous(f, f.len().saturating_sub(1), g, &self.one())
    }

    /// f(x + c), where the integers up to the degree are units. It is one product of two exponential series.
    pub fn translate(&self, f: &[R::El], c: &R::El) -> Result<Poly<R>> {
        let (ring, Some(degree)) = (&self.0, f.len().checked_sub(1)) else { return Ok(Vec::new()) };
        let mut factorials = vec![ring.one()];
        (1..=degree).for_each(|k| factorials.push(ring.times(k as i64, &factorials[k - 1])));
        let mut inverses = vec![ring.inv(&factorials[degree])?; degree + 1];
        (0..degree).rev().for_each(|k| inverses[k] = ring.times(k as i64 + 1, &inverses[k + 1]));
        let weighted = |f: &[R::El], weights: &[R::El]| f.iter().zip(weights).map(|(a, b)| ring.mul(a, b)).collect();
        let (mut falling, exponential): (Vec<_>, _) = (weighted(f, &factorials), self.dilate(&inverses, c));
        falling.reverse();
        Ok(self.trim(weighted(&self.reverse(&self.mul(&falling, &exponential), degree), &inverses)))
    }

    /// f(c·x).
    pub fn dilate(&self, f: &[R::El], c: &R::El) -> Poly<R> {
        let mut powers = std::iter::successors(Some(c.clone()), |power| Some(self.0.mul(power, c)));
        let rest = f.iter().skip(1).zip(&mut powers).map(|(a, power)| self.0.mul(a, &power));
        self.trim(f.first().cloned().into_iter().chain(rest).collect())
    }

    /// f(n/d)·d^degree, for a degree no less than f's. Halving f makes this quasi-linear.
    pub fn homogeneous(&self, f: &[R::El], degree: usize, n: &Poly<R>, d: &Poly<R>) -> Result<Poly<R>> {
        watch::checkpoint()?;
        if degree == 0 || f.is_empty() {
            return Ok(self.truncate(f, 1));
        }
        let half = degree.div_ceil(2);
        let (low, high) = f.split_at(half.min(f.len()));
        let low = self.mul(&self.homogeneous(low, half - 1, n, d)?, &self.power(d, degree + 1 - half)?);
        let high = self.mul(&self.homogeneous(high, degree - half, n, d)?, &self.power(n, half)?);
        Ok(self.add(&low, &high))
    }

    /// The first `count` power sums s_0, s_1, … of the roots of a monic f, by Newton's identities.
    pub fn power_sums(&self, f: &[R::El], count: usize) -> Vec<R::El> {
        let (ring, degree) = (&self.0, f.len() - 1);
        let mut sums = vec![ring.int(degree as i64)];
        for k in 1..count {
            let start = if k <= degree { ring.times(k as i64, &f[degree - k]) } else { ring.zero() };
            let terms = (1..k.min(degree + 1)).map(|i| ring.mul(&f[degree - i], &sums[k - i]));
            sums.push(ring.neg(&terms.fold(start, |sum, term| ring.add(&sum, &term))));
        }
        sums
    }

    /// The monic polynomial whose roots have the power sums s_1, s_2, …, where 1, 2, … are units.
    pub fn with_power_sums(&self, sums: &[R::El]) -> Result<Poly<R>> {
        self.with_power_sums_by(sums, |k, total| self.0.unscale(&total, &-Integer::from(k)))
    }

    /// [`Polys::with_power_sums`], where `divide` takes k and a value to that value over −k.
    pub fn with_power_sums_by(
        &self,
        sums: &[R::El],
        divide: impl Fn(usize, R::El) -> Result<R::El>,
    ) -> Result<Poly<R>> {
        let mut falling = vec![self.0.one()];
        for k in 1..=sums.len() {
            watch::checkpoint()?;
            let total = self.0.add(&sums[k - 1], &self.0.dot(falling[1..].iter().zip(sums[..k - 1].iter().rev())));
            falling.push(divide(k, total)?);
        }
        falling.reverse();
        Ok(falling)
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
        let high = f.iter().skip(g.len()).cloned().chain(g.iter().skip(f.len()).map(|b| self.0.neg(b)));
        self.trim(low.chain(high).collect())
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
        let crate::algebra::DivRem { quotient, remainder: rest } = self.div_rem(f, g)?;
        if self.is_zero(&rest) { Ok(quotient) } else { Err(Error::NotInvertible) }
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
        self.0.unscale(&self.0.zero(), n)?;
        self.try_map(f, |c| self.0.unscale(c, n))
    }

    /// Kronecker's substitution of a power of the inner variable for the outer one.
    fn poly_mul(&self, a: &[Poly<R>], b: &[Poly<R>]) -> Vec<Poly<R>> {
        let longest = |f: &[Poly<R>]| f.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let stride = longest(a) + longest(b) - 1;
        let flatten =
            |f: &[Poly<R>]| -> Poly<R> { f.iter().flat_map(|c| (0..stride).map(|k| self.coefficient(c, k))).collect() };
        let product = self.0.poly_mul(&flatten(a), &flatten(b));
        product.chunks(stride).take(a.len() + b.len() - 1).map(|c| self.trim(c.to_vec())).collect()
    }
}
