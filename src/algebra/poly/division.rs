//! Division with remainder.

use crate::algebra::ring::product_term;
use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;

/// Newton's method repays itself from this many times the length at which products become fast.
const FAST_DIVISION: usize = 4;

impl<R: Ring> Polys<R> {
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
        let g = self.divisor(g)?;
        let degree = g.len() - 1;
        let len = f.len().saturating_sub(degree);
        match self.0.fast_length() {
            _ if len == 0 => Ok((Vec::new(), f.to_vec())),
            Some(length) if len.min(degree) >= FAST_DIVISION * length => {
                Ok(self.div_rem_with(f, g, &self.series_inverse(&self.reverse(g, degree), len)?))
            }
            fast => match (fast, self.0.inv(&g[degree]).ok()) {
                (Some(_), Some(inverse)) => watch::checkpoint().map(|()| self.div_rem_by_sums(f, g, &inverse)),
                (_, inverse) => self.div_rem_by_rows(f, g, inverse),
            },
        }
    }

    /// Long division with one [`Ring::dot`] for each coefficient, given the inverse of g's leading one.
    pub(crate) fn div_rem_by_sums(&self, f: &[R::El], g: &[R::El], inverse: &R::El) -> (Poly<R>, Poly<R>) {
        let (ring, degree) = (&self.0, g.len() - 1);
        let mut quotient = f[degree..].to_vec();
        for k in (0..quotient.len()).rev() {
            let taken = ring.dot(quotient[k + 1..].iter().zip(g[..degree].iter().rev()));
            quotient[k] = ring.mul(&ring.sub(&quotient[k], &taken), inverse);
        }
        let multiple = |k: usize| match &quotient[..] {
            // The usual step of Euclid's algorithm, whose loop is unrolled.
            [low, high] if k > 0 => ring.dot([(low, &g[k]), (high, &g[k - 1])].into_iter()),
            _ => ring.dot(product_term(&quotient, g, k)),
        };
        let rest = (0..degree).map(|k| ring.sub(&f[k], &multiple(k))).collect();
        (self.trim(quotient), self.trim(rest))
    }

    /// Long division that passes over zeros, and tracks the precision of each coefficient.
    ///
    /// Over Z a divisor's leading coefficient has no `inverse`, and may still divide each term.
    fn div_rem_by_rows(&self, f: &[R::El], g: &[R::El], inverse: Option<R::El>) -> Result<(Poly<R>, Poly<R>)> {
        let degree = g.len() - 1;
        let mut rest = f.to_vec();
        for k in (0..f.len() - degree).rev() {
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
    pub(crate) fn eliminate(&self, window: &mut [R::El], g: &[R::El]) {
        if let Some((factor, low)) = window.split_last_mut().filter(|(factor, _)| !self.0.is_exact_zero(factor)) {
            for (entry, c) in low.iter_mut().zip(g).filter(|(_, c)| !self.0.is_exact_zero(c)) {
                *entry = self.0.sub(entry, &self.0.mul(factor, c));
            }
        }
    }

    /// Division, given the series inverse of g reversed to the length of the quotient.
    pub(crate) fn div_rem_with(&self, f: &[R::El], g: &[R::El], inverse: &[R::El]) -> (Poly<R>, Poly<R>) {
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
}
