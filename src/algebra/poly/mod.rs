//! Polynomials in one variable over any ring.

mod fractions;
mod quotient;

pub use fractions::Fractions;
pub use quotient::Quotient;

use super::Ring;
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// Coefficients in rising order, with no exact zero at the top. A top coefficient that is only zero
/// to its precision stays, and does not count towards the degree.
pub type Poly<R> = Vec<<R as Ring>::El>;

/// The ring of polynomials over `R`.
#[derive(Clone, Debug)]
pub struct Polys<R>(pub R);

/// The length from which division goes by Newton's method, in rings with a fast product.
const FAST_DIVISION: usize = 12;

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

    /// The degree, unless f is zero.
    pub fn degree(&self, f: &[R::El]) -> Option<usize> {
        f.iter().rposition(|c| !self.0.is_zero(c))
    }

    /// f without the top coefficients that are zero to their precision.
    pub fn visible<'a>(&self, f: &'a [R::El]) -> &'a [R::El] {
        &f[..self.degree(f).map_or(0, |degree| degree + 1)]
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
    pub fn stretch(&self, f: &[R::El], c: &R::El) -> Poly<R> {
        self.map(f, |a| self.0.mul(a, c))
    }

    pub fn monic(&self, f: &[R::El]) -> Result<Poly<R>> {
        let (lead, rest) = self.visible(f).split_last().ok_or(Error::DivisionByZero)?;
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

    /// 1/f mod x^len, for an f whose constant term is a unit.
    pub fn series_inverse(&self, f: &[R::El], len: usize) -> Result<Poly<R>> {
        if len <= 1 {
            return Ok(vec![self.0.inv(&self.coefficient(f, 0))?]);
        }
        watch::checkpoint()?;
        let half = self.series_inverse(f, len.div_ceil(2))?;
        let error = self.truncate(&self.mul(&self.truncate(f, len), &half), len);
        Ok(self.truncate(&self.mul(&half, &self.sub(&self.int(2), &error)), len))
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, f: &[R::El], g: &[R::El]) -> Result<(Poly<R>, Poly<R>)> {
        let g = self.visible(g);
        let degree = g.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
        let len = f.len().saturating_sub(degree);
        if self.0.has_fast_polys() && len.min(degree) >= FAST_DIVISION {
            return Ok(self.div_rem_with(f, g, &self.series_inverse(&self.reverse(g, degree), len)?));
        } else if len == 0 {
            return Ok((Vec::new(), f.to_vec()));
        }
        // Over Z a divisor's leading coefficient has no inverse, and may still divide each term.
        let inverse = self.0.inv(&g[degree]).ok();
        let mut rest = f.to_vec();
        for k in (0..len).rev() {
            watch::checkpoint()?;
            rest[k + degree] = match &inverse {
                Some(inverse) => self.0.mul(&rest[k + degree], inverse),
                None => self.0.div(&rest[k + degree], &g[degree])?,
            };
            self.eliminate(&mut rest[k..=k + degree], g);
        }
        let quotient = rest.split_off(degree);
        Ok((self.trim(quotient), self.trim(rest)))
    }

    /// Subtracts the last entry of `window` times g from the entries before it.
    pub(super) fn eliminate(&self, window: &mut [R::El], g: &[R::El]) {
        if let Some((factor, low)) = window.split_last_mut().filter(|(factor, _)| !self.0.is_exact_zero(factor)) {
            for (entry, c) in low.iter_mut().zip(g).filter(|(_, c)| !self.0.is_exact_zero(c)) {
                *entry = self.0.sub(entry, &self.0.mul(factor, c));
            }
        }
    }

    /// Division, given the series inverse of g reversed to the length of the quotient.
    pub(super) fn div_rem_with(&self, f: &[R::El], g: &[R::El], inverse: &[R::El]) -> (Poly<R>, Poly<R>) {
        let degree = g.len() - 1;
        let len = f.len() - degree;
        let top = self.mul(&self.reverse(&f[degree..], len - 1), &self.truncate(inverse, len));
        let quotient = self.reverse(&top, len - 1);
        let multiple = self.mul(&self.truncate(&quotient, degree), &self.truncate(g, degree));
        (quotient, self.sub(&self.truncate(f, degree), &self.truncate(&multiple, degree)))
    }

    /// The quotient, without the remainder.
    pub fn quotient(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        Ok(self.div_rem(f, g)?.0)
    }

    pub fn rem(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        Ok(self.div_rem(f, g)?.1)
    }

    /// The monic greatest common divisor over a field, or zero.
    pub fn gcd(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while !self.is_zero(&g) {
            // Monic remainders keep rational coefficients short.
            let divisor = self.monic(&g)?;
            (g, f) = (self.rem(&f, &divisor)?, divisor);
        }
        if self.is_zero(&f) { Ok(f) } else { self.monic(&f) }
    }

    /// The inverse of f modulo g, over a field.
    pub fn inverse_mod(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        // Each row is (r, s) with r ≡ s·f.
        let (mut upper, mut lower) = ((g.to_vec(), self.zero()), (f.to_vec(), self.one()));
        loop {
            let degree = self.degree(&lower.0).ok_or(Error::NotInvertible)?;
            let inverse = self.0.inv(&lower.0[degree])?;
            lower = (self.stretch(&lower.0, &inverse), self.stretch(&lower.1, &inverse));
            if degree == 0 {
                return Ok(lower.1);
            }
            let (quotient, rest) = self.div_rem(&upper.0, &lower.0)?;
            let next = (rest, self.sub(&upper.1, &self.mul(&quotient, &lower.1)));
            upper = std::mem::replace(&mut lower, next);
        }
    }

    /// The resultant over an exact field.
    pub fn resultant(&self, f: &[R::El], g: &[R::El]) -> Result<R::El> {
        let (mut f, mut g, mut value) = (f.to_vec(), g.to_vec(), self.0.one());
        while let (Some(m), Some(n)) = (self.degree(&f), self.degree(&g)) {
            // Res(f, g) = (−1)^(mn) · lead(g)^m · Res(g / lead(g), f mod g).
            let sign = if m * n % 2 == 1 { -1 } else { 1 };
            value = self.0.formula(&[(sign, &[&value, &self.0.power(&g[n], m)?])]);
            if n == 0 {
                return Ok(value);
            }
            (g, f) = (self.rem(&f, &g)?, self.monic(&g)?);
        }
        Ok(self.0.zero())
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

    /// The monic polynomial whose roots have the power sums s_1, s_2, …, in characteristic 0.
    pub fn with_power_sums(&self, sums: &[R::El]) -> Result<Poly<R>> {
        let mut falling = vec![self.0.one()];
        for k in 1..=sums.len() {
            watch::checkpoint()?;
            let terms = (1..k).map(|i| self.0.mul(&falling[i], &sums[k - i - 1]));
            let total = terms.fold(sums[k - 1].clone(), |sum, term| self.0.add(&sum, &term));
            falling.push(self.0.unscale(&total, &-Integer::from(k))?);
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
        let (quotient, rest) = self.div_rem(f, g)?;
        if self.is_zero(&rest) { Ok(quotient) } else { Err(Error::NotInvertible) }
    }

    fn is_zero(&self, f: &Poly<R>) -> bool {
        self.degree(f).is_none()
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
