//! The trace from Z_q = (Z/p^m)\[z\]/(f) to Z/p^m.
//!
//! Tr(Σ a_k·z^k) = Σ a_k·Tr(z^k), and the Tr(z^k) are the power sums of the roots of f. Newton's identities give them
//! all in one product of series: Σ Tr(z^k)·t^k = t^(d − 1)·f′(1/t) / (t^d·f(1/t)). Once these are known, a trace costs
//! d products of coefficients.
//!
//! The modulus f is monic of degree d, and q = p^d. In the code, `n()` does arithmetic on vectors of coefficients.

use super::Zq;
use crate::algebra::series::packed as series;
use crate::kernel::Packed;
use rug::Integer;

impl Zq {
    /// The traces of 1, z, …, z^(d − 1).
    pub fn traces(&self) -> &Packed {
        self.tables.traces.get_or_init(|| {
            let numerator = series::derivative(self.n(), self.modulus()).reversed();
            series::mul(self.n(), &numerator, &self.reciprocal(), self.degree())
        })
    }

    /// The trace to Z/p^m.
    pub fn trace(&self, a: &Packed) -> Integer {
        self.n().dot(a, self.traces())
    }
}
