//! Whether the modulus f, of degree d, is irreducible mod p.
//!
//! z^(p^k) − z is the product of the monic irreducible polynomials whose degree divides k. So f is irreducible if and
//! only if it divides z^(p^d) − z and is prime to z^(p^(d/r)) − z for each prime r that divides d (Rabin 1980). A
//! search for a modulus first looks for small factors, which reject most candidates sooner (Ben-Or 1981).
//!
//! In the code, `at(1)` is the same ring modulo p.

use crate::algebra::field::Binary;
use crate::algebra::{Field, Ring, Zq};
use crate::error::Result;
use crate::kernel::{Packed, binary};

impl Zq {
    /// Rabin's test, on the powers of `conjugates.rs`.
    pub fn is_field(&self) -> Result<bool> {
        let field = self.at(1);
        let conjugates = self.conjugates()?;
        let z = field.generator();
        let mut product = field.one();
        for image in &conjugates.over_subfields {
            product = formula!(field: product*(image - z));
        }
        Ok(field.pow(&conjugates.pth_root, self.p())? == z && field.is_unit(&product))
    }

    /// Whether the modulus has no factor of degree up to `bound`, which must be below d.
    ///
    /// The factors of degree up to `first_test` are looked for with a single gcd.
    pub fn has_no_small_factor(&self, first_test: usize, bound: usize) -> Result<bool> {
        if self.binary().is_none() {
            let pth_power = |a: &Packed| self.repeated_pth_power(a, 1);
            return ben_or(self, &self.generator(), first_test, bound, pth_power, |a| self.is_unit(a));
        }
        let bits = Binary::new(self.clone());
        let modulus = binary::pack(self.modulus().low_words());
        let is_unit = |a: &binary::Bits| binary::are_coprime(&modulus, a);
        ben_or(&bits, &bits.unpack(&self.generator()), first_test, bound, |a| bits.conjugate(a), is_unit)
    }
}

/// Whether ∏ (z^(p^k) − z) over k ≤ `bound` is a unit. A gcd costs more than a product, so the product so far is tested
/// only at k = `bound`, and where k is a power of two that is at least `first_test`.
fn ben_or<R: Ring>(
    ring: &R,
    z: &R::El,
    first_test: usize,
    bound: usize,
    pth_power: impl Fn(&R::El) -> Result<R::El>,
    is_unit: impl Fn(&R::El) -> bool,
) -> Result<bool> {
    let mut power = z.clone();
    let mut product = ring.one();
    for k in 1..=bound {
        power = pth_power(&power)?;
        product = formula!(ring: product*(power - z));
        let is_tested = k == bound || (k.is_power_of_two() && k >= first_test);
        if is_tested && !is_unit(&product) {
            return Ok(false);
        }
    }
    Ok(true)
}
