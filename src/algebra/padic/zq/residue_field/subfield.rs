//! Whether an element a of F_q, with q = p^d, lies in a proper subfield.
//!
//! The maximal subfields are the fixed fields of the σ^(d/r), for the primes r that divide d. Here σ is the p-th power.
//! `conjugates.rs` keeps the image of z under each of these automorphisms, so applying one to a costs one composition.
//! A quick test by traces avoids most of those compositions.
//!
//! In the code, `used()` is the degree of a polynomial plus one.

use crate::algebra::integer::primes;
use crate::algebra::quotient::Composer;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;

/// The number of traces in the quick test. An element that is not fixed passes each with a probability of about 1/p.
const TESTED_TRACES: usize = 8;

impl Zq {
    /// Whether `a` generates a smaller field than this one.
    pub fn is_in_subfield(&self, a: &Packed) -> Result<bool> {
        let d = self.degree();
        let is_in_prime_field = a.used() <= 1;
        if is_in_prime_field {
            return Ok(d > 1);
        }
        let has_prime_degree = primes::prime_divisors(d) == [d];
        if has_prime_degree {
            return Ok(false);
        }
        for image in &self.conjugates()?.over_subfields {
            if self.may_be_fixed(a, image) && Composer::new(self, image, d, 1)?.evaluate(a)? == *a {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A necessary condition for the automorphism τ: z ↦ `image` to fix `a`. If τ fixes a, then
    /// a^i·(τ(z) − z) = τ(a^i·z) − a^i·z has trace 0 for every i.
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
