//! Whether an element a of F_q, with q = p^d, lies in a proper subfield.
//!
//! The maximal subfields are the fixed fields of the σ^(d/r), for the primes r that divide d. `conjugates.rs` has their
//! images of z, so each costs one composition, and a test by traces saves most of those.

use crate::algebra::integer::primes;
use crate::algebra::quotient::Composer;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;

/// The traces that the quick test takes. Each lets about one in p of the other elements pass.
const TESTED_TRACES: usize = 8;

impl Zq {
    /// Whether `a` generates a smaller field than this one.
    pub fn is_in_subfield(&self, a: &Packed) -> Result<bool> {
        let d = self.degree();
        if a.used() <= 1 {
            return Ok(d > 1);
        }
        if primes::prime_divisors(d) == [d] {
            return Ok(false);
        }
        for image in &self.conjugates()?.over_subfields {
            if self.may_be_fixed(a, image) && Composer::new(self, image, d, 1)?.evaluate(a)? == *a {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A quick test that `a` passes if the automorphism z → `image` fixes it: each a^i·(image − z) then has the trace
    /// 0.
    fn may_be_fixed(&self, a: &Packed, image: &Packed) -> bool {
        let mut term = self.sub(image, &self.generator());
        for _ in 0..TESTED_TRACES {
            term = self.mul(&term, a);
            if self.trace(&term) != 0 {
                return false;
            }
        }
        true
    }
}
