//! Constructors for the elements of Z_q = (Z/p^m)\[z\]/(f), and a numbering of the residue field.
//!
//! The modulus f is monic of degree d, and q = p^d. In the code, `n()` does arithmetic on vectors of coefficients.

use super::Zq;
use crate::kernel::Packed;
use crate::runtime::Rng;
use rug::Integer;

impl Zq {
    /// The class of the polynomial with these coefficients, lowest first. There may be more than d of them.
    pub fn element(&self, coefficients: Vec<Integer>) -> Packed {
        self.reduce(&self.n().pack(coefficients.len(), coefficients))
    }

    /// The class of z.
    pub fn generator(&self) -> Packed {
        self.reduce(&self.n().pack_words(2, [0, 1]))
    }

    /// The element whose coefficients are the digits of `index` in base p, for 0 ≤ index < q.
    pub fn element_number(&self, mut index: Integer) -> Packed {
        let next_digit = || {
            let mut digit = self.p().clone();
            index.div_rem_mut(&mut digit);
            digit
        };
        self.n().pack(self.degree(), std::iter::repeat_with(next_digit))
    }

    /// The inverse of [`Zq::element_number`].
    pub fn number_of(&self, a: &Packed) -> Integer {
        a.integers().rev().fold(Integer::new(), |index, digit| index * self.p() + digit)
    }

    /// A uniformly random element.
    pub fn random(&self, rng: &mut Rng) -> Packed {
        self.n().pack(self.degree(), std::iter::repeat_with(|| rng.below(self.n().value())))
    }
}
