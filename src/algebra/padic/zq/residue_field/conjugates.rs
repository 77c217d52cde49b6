//! The powers z^(p^k) in F_p\[z\]/(f) that a ring keeps: k = d − 1, and k = d/r for each prime r that divides d.
//!
//! The test of irreducibility needs these powers, and so do the test for subfields and the inverse of the Frobenius
//! automorphism σ. They come either from d − 1 successive p-th powers (`pth_power.rs`), or from about log2(k)
//! compositions for each k (`../frobenius.rs`).
//!
//! The modulus f is monic of degree d. In the code, `at(1)` is the same ring modulo p, the residue field.

use crate::algebra::integer::primes;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;

/// The estimate of cost assumes that a p-th power modulo a sparse f is faster than one by squarings by this factor.
const SPARSE_GAIN: usize = 3;

/// The conjugates of z that are kept.
#[derive(Debug)]
pub(in crate::algebra::padic::zq) struct GeneratorConjugates {
    /// z^(p^(d−1)), which in a field is the p-th root of z.
    pub pth_root: Packed,
    /// z^(p^(d/r)) for each prime r: the image of z under the automorphism that fixes a maximal subfield.
    pub over_subfields: Vec<Packed>,
}

impl Zq {
    /// The conjugates mod p, for a ring of any precision.
    pub(in crate::algebra::padic::zq) fn conjugates(&self) -> Result<&GeneratorConjugates> {
        if let Some(known) = self.shared.conjugates.get() {
            return Ok(known);
        }
        let field = self.at(1);
        let d = self.degree();
        // The primes are listed rising, so the exponents d/r rise too, and each power continues from the one before.
        let mut exponents: Vec<usize> = primes::prime_divisors(d).iter().rev().map(|r| d / r).collect();
        // The estimate takes d for the last exponent d − 1, which may be 0.
        let compositions: usize = exponents.iter().chain([&d]).map(|k| k.ilog2() as usize).sum();
        exponents.push(d - 1);

        let mut images = Vec::new();
        if field.are_powers_faster(compositions) {
            let mut power = field.generator();
            let mut done = 0;
            for k in exponents {
                power = field.repeated_pth_power(&power, k - done)?;
                done = k;
                images.push(power.clone());
            }
        } else {
            let sigma_z = field.pow(&field.generator(), self.p())?;
            for k in exponents {
                images.push(field.conjugate_of_generator(&sigma_z, k)?);
            }
        }
        let pth_root = images.remove(images.len() - 1);
        Ok(self.shared.conjugates.get_or_init(|| GeneratorConjugates { pth_root, over_subfields: images }))
    }

    /// Whether d successive p-th powers cost less than the given number of compositions.
    fn are_powers_faster(&self, compositions: usize) -> bool {
        // For d = 1 no power is taken. For p = 2 a power is one square, which spreads the bits and needs no product.
        if self.degree() == 1 || *self.p() == 2 {
            return true;
        }
        let gain = if self.sparse_power().is_some() { SPARSE_GAIN } else { 1 };
        self.degree() * self.pth_power_cost() < gain * compositions * self.composition_cost()
    }
}
