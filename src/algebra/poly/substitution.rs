//! Putting a polynomial or a rational function in place of x.
//!
//! For a composition modulo a polynomial see `quotient/compose.rs`.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;

impl<R: Ring> Polys<R> {
    /// f(g).
    pub fn compose(&self, f: &[R::El], g: &Poly<R>) -> Result<Poly<R>> {
        self.homogeneous(f, f.len().saturating_sub(1), g, &self.one())
    }

    /// f(n/d)·d^degree, for polynomials n and d and a `degree` of at least deg f.
    ///
    /// With f = low + x^h·high, it is low(n/d)·d^degree + high(n/d)·d^(degree − h)·n^h. Taking h as half the degree
    /// makes the cost quasi-linear in the length of the result.
    pub fn homogeneous(&self, f: &[R::El], degree: usize, n: &Poly<R>, d: &Poly<R>) -> Result<Poly<R>> {
        watch::checkpoint()?;
        if degree == 0 || f.is_empty() {
            return Ok(self.truncate(f, 1));
        }
        let h = degree.div_ceil(2);
        let (low, high) = f.split_at(h.min(f.len()));
        let low = self.mul(&self.homogeneous(low, h - 1, n, d)?, &self.power(d, degree + 1 - h)?);
        let high = self.mul(&self.homogeneous(high, degree - h, n, d)?, &self.power(n, h)?);
        Ok(self.add(&low, &high))
    }

    /// g = f(x + c). The integers from 1 to deg f must be units of the ring.
    ///
    /// By the binomial theorem k!·g_k = Σ_j (k + j)!·f_(k + j)·c^j/j!. So all the k!·g_k are coefficients of one
    /// product: that of the reversal of Σ i!·f_i·x^i with the series exp(c·x) (Aho, Steiglitz and Ullman 1975).
    pub fn translate(&self, f: &[R::El], c: &R::El) -> Result<Poly<R>> {
        let ring = &self.0;
        let Some(degree) = f.len().checked_sub(1) else { return Ok(Vec::new()) };
        let mut factorials = vec![ring.one()];
        for k in 1..=degree {
            factorials.push(ring.times(k as i64, &factorials[k - 1]));
        }
        let mut inverse_factorials = vec![ring.inv(&factorials[degree])?; degree + 1];
        for k in (0..degree).rev() {
            inverse_factorials[k] = ring.times(k as i64 + 1, &inverse_factorials[k + 1]);
        }

        let reversed = f.iter().zip(&factorials).rev().map(|(a, b)| ring.mul(a, b)).collect();
        let exponential = self.dilate(&inverse_factorials, c);
        // `reverse` also drops the terms above x^degree, so coefficient k of the result is k!·g_k.
        let weighted = self.reverse(&self.mul(&reversed, &exponential), degree);
        Ok(self.trim(weighted.iter().zip(&inverse_factorials).map(|(a, b)| ring.mul(a, b)).collect()))
    }

    /// f(c·x).
    pub fn dilate(&self, f: &[R::El], c: &R::El) -> Poly<R> {
        let ring = &self.0;
        let Some((constant, rest)) = f.split_first() else { return Vec::new() };
        let mut result = Vec::with_capacity(f.len());
        result.push(constant.clone());
        let mut power = c.clone();
        for a in rest {
            result.push(ring.mul(a, &power));
            power = ring.mul(&power, c);
        }
        self.trim(result)
    }
}
