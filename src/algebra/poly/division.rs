//! Division with remainder: f = quotient·g + remainder, with deg remainder < deg g.
//!
//! | Method | For | Cost |
//! | --- | --- | --- |
//! | by the series inverse | a long quotient and a long g, where products are fast | a few products |
//! | by sums | other cases over such rings | one [`Ring::dot`] for each coefficient |
//! | by rows | Z, Q, number fields and rings that track precision | one product for each pair of terms |
//!
//! The first method rests on rev(quotient) ≡ rev(f)/rev(g) modulo x^(deg f − deg g + 1), where rev reverses the
//! coefficients (von zur Gathen and Gerhard, 9.1). Products count as fast in a ring that has a [`Ring::fast_length`].
//!
//! `self.0` is the ring of coefficients. `truncate(f, n)` is f mod x^n, and `reverse(f, n)` reverses the coefficients
//! of degree 0 to n and drops any higher ones.

use crate::algebra::ring::coefficient_pairs;
use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;

/// Division uses the series inverse if the length of the quotient and the degree of g are both at least `FAST_DIVISION`
/// times [`Ring::fast_length`]. This factor is about the number of products that the method takes. Measured by
/// `tools/thresholds.py`.
const FAST_DIVISION: usize = 4;

/// The result of a division.
pub struct DivRem<T> {
    pub quotient: Vec<T>,
    pub remainder: Vec<T>,
}

impl<R: Ring> Polys<R> {
    /// 1/f mod x^len, for an f whose constant term is a unit. Newton's step h → h·(2 − f·h) doubles the correct terms.
    pub fn series_inverse(&self, f: &[R::El], len: usize) -> Result<Poly<R>> {
        if len <= 1 {
            return Ok(vec![self.0.inv(&self.coefficient(f, 0))?]);
        }
        watch::checkpoint()?;
        let h = self.series_inverse(f, len.div_ceil(2))?;
        let fh = self.truncate(&self.mul(&self.truncate(f, len), &h), len);
        Ok(self.truncate(&formula!(self: h*(2 - fh)), len))
    }

    /// f divided by g.
    pub fn div_rem(&self, f: &[R::El], g: &[R::El]) -> Result<DivRem<R::El>> {
        let g = self.checked_divisor(g)?;
        let degree = g.len() - 1;
        let quotient_len = f.len().saturating_sub(degree);
        if quotient_len == 0 {
            return Ok(DivRem { quotient: Vec::new(), remainder: f.to_vec() });
        }
        let fast_length = self.0.fast_length();
        if fast_length.is_some_and(|length| quotient_len.min(degree) >= FAST_DIVISION * length) {
            let inverse = self.series_inverse(&self.reverse(g, degree), quotient_len)?;
            return Ok(self.div_rem_by_series(f, g, &inverse));
        }
        match self.0.inv(&g[degree]).ok() {
            Some(lead_inverse) if fast_length.is_some() => {
                watch::checkpoint()?;
                Ok(self.div_rem_by_sums(f, g, &lead_inverse))
            }
            lead_inverse => self.div_rem_by_rows(f, g, lead_inverse),
        }
    }

    /// Division, given the series `inverse` = 1/rev(g) to at least the length of the quotient. It needs deg f ≥ deg g.
    pub(crate) fn div_rem_by_series(&self, f: &[R::El], g: &[R::El], inverse: &[R::El]) -> DivRem<R::El> {
        let degree = g.len() - 1;
        let len = f.len() - degree;
        let reversed = self.mul(&self.reverse(&f[degree..], len - 1), &self.truncate(inverse, len));
        let quotient = self.reverse(&reversed, len - 1);
        // The remainder is shorter than g, so only the low terms of quotient·g matter.
        let multiple = self.mul(&self.truncate(&quotient, degree), &self.truncate(g, degree));
        let remainder = self.sub(&self.truncate(f, degree), &self.truncate(&multiple, degree));
        DivRem { quotient, remainder }
    }

    /// Long division that solves for each coefficient in turn. With n = deg g,
    ///
    /// ```text
    /// q_k = (f_(k + n) − Σ_(i > 0) q_(k + i)·g_(n − i))/g_n        r_k = f_k − Σ_i q_i·g_(k − i)
    /// ```
    pub(crate) fn div_rem_by_sums(&self, f: &[R::El], g: &[R::El], lead_inverse: &R::El) -> DivRem<R::El> {
        let ring = &self.0;
        let degree = g.len() - 1;
        let mut quotient = f[degree..].to_vec();
        for k in (0..quotient.len()).rev() {
            let sum = ring.dot(quotient[k + 1..].iter().zip(g[..degree].iter().rev()));
            quotient[k] = formula!(ring: (quotient[k] - sum)*lead_inverse);
        }
        let multiple = |k: usize| match &quotient[..] {
            // A linear quotient q0 + q1·x is the usual case in Euclid's algorithm, so its two terms are written out.
            [q0, q1] if k > 0 => ring.dot([(q0, &g[k]), (q1, &g[k - 1])].into_iter()),
            _ => ring.dot(coefficient_pairs(&quotient, g, k)),
        };
        let remainder = (0..degree).map(|k| ring.sub(&f[k], &multiple(k))).collect();
        DivRem { quotient: self.trim(quotient), remainder: self.trim(remainder) }
    }

    /// Long division that passes over zeros, and tracks the precision of each coefficient.
    ///
    /// `lead_inverse` is `None` if the leading coefficient of g is not a unit, as can happen over Z. The division then
    /// succeeds only if that coefficient divides each term that has to be cancelled.
    fn div_rem_by_rows(&self, f: &[R::El], g: &[R::El], lead_inverse: Option<R::El>) -> Result<DivRem<R::El>> {
        let degree = g.len() - 1;
        // Each coefficient of the quotient takes the place of the term that it cancels.
        let mut rest = f.to_vec();
        for k in (0..f.len() - degree).rev() {
            watch::checkpoint()?;
            rest[k + degree] = match &lead_inverse {
                Some(inverse) => self.0.mul(&rest[k + degree], inverse),
                None => self.0.div(&rest[k + degree], &g[degree])?,
            };
            self.eliminate(&mut rest[k..=k + degree], g);
        }
        let quotient = rest.split_off(degree);
        Ok(DivRem { quotient: self.trim(quotient), remainder: self.trim(rest) })
    }

    /// One row of long division. With c the last entry of `window`, it subtracts c·g_i from entry i, for each earlier
    /// entry.
    pub(crate) fn eliminate(&self, window: &mut [R::El], g: &[R::El]) {
        let ring = &self.0;
        let Some((factor, low)) = window.split_last_mut() else { return };
        if ring.is_exact_zero(factor) {
            return;
        }
        for (entry, c) in low.iter_mut().zip(g) {
            if !ring.is_exact_zero(c) {
                *entry = formula!(ring: entry - factor*c);
            }
        }
    }

    /// The quotient of [`Polys::div_rem`].
    pub fn quotient(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        Ok(self.div_rem(f, g)?.quotient)
    }

    /// The remainder of [`Polys::div_rem`].
    pub fn rem(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        Ok(self.div_rem(f, g)?.remainder)
    }
}
