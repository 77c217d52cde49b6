//! The p-th power in F_p\[z\]/(f).
//!
//! In characteristic p, a(z)^p = a(z^p). For a small p and a sparse f it is fastest to spread the coefficients out in
//! that way and reduce, which takes no product in the ring. Otherwise the power is taken by repeated squaring.
//!
//! The modulus f is monic of degree d. In the code, `n()` does arithmetic on vectors of coefficients.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::{Packed, binary, sparse};
use crate::runtime::watch;

/// The prime and the terms of f, as the kernel takes them to reduce a(z^p).
pub(super) struct SparsePower {
    p: u32,
    /// The pairs (exponent, coefficient) of f − z^d.
    terms: Vec<(usize, u32)>,
}

impl Zq {
    /// The number of products in a p-th power by squarings: one square for each bit of p after the first, and one
    /// product for each of those bits that is set.
    pub(in crate::algebra::padic::zq) fn pth_power_cost(&self) -> usize {
        (self.p().significant_bits() + self.p().count_ones().unwrap_or(0) - 2) as usize
    }

    /// p and the terms of f, if they are so small and so few that a(z^p) is the fastest p-th power.
    pub(super) fn sparse_power(&self) -> Option<SparsePower> {
        let p = self.p().to_u32().filter(|&p| p < sparse::PRIME_BOUND)?;
        let tail = &self.modulus().low_words()[..self.degree()];
        let terms: Vec<_> = tail.iter().enumerate().filter(|(_, c)| **c != 0).map(|(e, &c)| (e, c as u32)).collect();
        // There are (p − 1)·d coefficients to clear, each with a step for every term. The estimate counts 4 more steps
        // for each, and 16·d steps for a product in the ring.
        let is_faster = (p as usize - 1) * (terms.len() + 4) <= 16 * self.pth_power_cost();
        is_faster.then_some(SparsePower { p, terms })
    }

    /// a^(p^k) at precision 1, by k successive p-th powers.
    pub(in crate::algebra::padic::zq) fn repeated_pth_power(&self, a: &Packed, k: usize) -> Result<Packed> {
        if let Some(ring) = self.binary() {
            let mut bits = binary::pack(a.low_words());
            for done in 0..k {
                watch::progress(done, k)?;
                bits = ring.mul(&bits, &bits);
            }
            return Ok(self.unpack_bits(&bits));
        }
        let sparse_power = self.sparse_power();
        let mut power = a.clone();
        for done in 0..k {
            watch::progress(done, k)?;
            power = match &sparse_power {
                Some(SparsePower { p, terms }) => {
                    self.n().pack_words(self.degree(), sparse::power_p(power.low_words(), *p, terms))
                }
                None => self.pow(&power, self.p())?,
            };
        }
        Ok(power)
    }
}
