//! Newton's identities, between a monic polynomial and the power sums of its roots.
//!
//! Let f = x^n + c_1·x^(n − 1) + … + c_n, let c_k = 0 for k > n, and let s_k be the sum of the k-th powers of the
//! roots. Then, for every k ≥ 1,
//!
//! ```text
//! s_k + c_1·s_(k − 1) + … + c_(k − 1)·s_1 + k·c_k = 0.
//! ```
//!
//! Solving for all the s_k, or for all the c_k, takes a quadratic number of products. Only solving for c_k needs a
//! division, which is by k.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

impl<R: Ring> Polys<R> {
    /// The first `count` power sums s_0, s_1, … of the roots of a monic f.
    pub fn power_sums(&self, f: &[R::El], count: usize) -> Vec<R::El> {
        let ring = &self.0;
        let n = f.len() - 1;
        let c = |k: usize| &f[n - k];
        let mut s = vec![ring.int(n as i64)];
        for k in 1..count {
            let mut total = if k <= n { ring.times(k as i64, c(k)) } else { ring.zero() };
            for i in 1..k.min(n + 1) {
                total = formula!(ring: total + c(i)*s[k - i]);
            }
            s.push(ring.neg(&total));
        }
        s
    }

    /// The monic polynomial of degree n whose roots have the power `sums` s_1, …, s_n. The ring must be able to divide
    /// by 1, …, n.
    pub fn with_power_sums(&self, sums: &[R::El]) -> Result<Poly<R>> {
        self.with_power_sums_by(sums, |k, total| self.0.unscale(&total, &-Integer::from(k)))
    }

    /// [`Polys::with_power_sums`] with the caller's division: `divide(k, t)` must return −t/k.
    pub fn with_power_sums_by(
        &self,
        sums: &[R::El],
        divide: impl Fn(usize, R::El) -> Result<R::El>,
    ) -> Result<Poly<R>> {
        let ring = &self.0;
        let mut c = vec![ring.one()];
        for k in 1..=sums.len() {
            watch::checkpoint()?;
            // s_k is `sums[k - 1]`.
            let middle_terms = ring.dot(c[1..].iter().zip(sums[..k - 1].iter().rev()));
            c.push(divide(k, ring.add(&sums[k - 1], &middle_terms))?);
        }
        c.reverse();
        Ok(c)
    }
}
