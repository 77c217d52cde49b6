//! What every representation of a finite field offers.
//!
//! A field is GF(p)\[z\]/(f) for a monic irreducible f. Whatever its own type of element, it converts to and from the
//! vector of coefficients, which is an element of the p-adic ring [`Zq`] at precision 1. The default methods work on
//! that vector, and a representation overrides those that it can do faster.

use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use crate::runtime::Rng;
use rug::Integer;
use rug::ops::Pow;

/// GF(p)\[z\]/(f). Each element has one form, so `==` decides equality in the field.
pub trait Field: Ring<El: PartialEq + Send + Sync> + Send + Sync {
    /// The characteristic.
    fn p(&self) -> &Integer;
    /// The degree over GF(p).
    fn degree(&self) -> usize;
    /// The same field on vectors of coefficients, which the kernel and the p-adic rings take.
    fn as_zq(&self) -> &Zq;
    /// The element whose coefficients begin at entry `at`.
    fn read(&self, from: &Packed, at: usize) -> Self::El;
    /// Writes the coefficients of `a` from entry `at` on.
    fn write(&self, a: &Self::El, to: &mut Packed, at: usize);
    /// A hash of the element. Different elements may have the same hash.
    fn fingerprint(&self, a: &Self::El) -> u64;

    /// The number of elements.
    fn q(&self) -> Integer {
        Integer::from(self.p().pow(self.degree() as u32))
    }

    /// The vector of the coefficients of `a`, with all its leading zeros, which is an element of [`Field::as_zq`].
    fn pack(&self, a: &Self::El) -> Packed {
        let mut packed = self.as_zq().zero();
        self.write(a, &mut packed, 0);
        packed
    }

    /// The inverse of [`Field::pack`].
    fn unpack(&self, a: &Packed) -> Self::El {
        self.read(a, 0)
    }

    /// The element `a` of `other`, which must be another representation of the same field.
    fn convert_from<G: Field>(&self, other: &G, a: &G::El) -> Self::El {
        self.unpack(&other.pack(a))
    }

    /// The coefficient of z^0, in [0, p).
    fn constant(&self, a: &Self::El) -> Integer {
        self.pack(a).get(0)
    }

    /// The norm to GF(p), in [0, p).
    fn norm(&self, a: &Self::El) -> Result<Integer> {
        self.as_zq().field_norm(&self.pack(a))
    }

    /// For odd p, the quadratic character, which is 0 at 0. For p = 2, the additive character (−1)^Tr(a), which is 1
    /// exactly if t² + t = a has a root. The default method is for odd p only: each representation that allows p = 2
    /// overrides it.
    fn character(&self, a: &Self::El) -> Result<i32> {
        Ok(self.norm(a)?.jacobi(self.p()))
    }

    /// a^p.
    fn conjugate(&self, a: &Self::El) -> Result<Self::El> {
        if self.degree() == 1 { Ok(a.clone()) } else { self.pow(a, self.p()) }
    }

    /// A uniform element. All representations draw the same one from a seed.
    fn random(&self, rng: &mut Rng) -> Self::El {
        self.unpack(&self.as_zq().random(rng))
    }

    /// Whether `a` generates a smaller field than this one.
    fn is_in_subfield(&self, a: &Self::El) -> Result<bool> {
        Ok(self.degree() > 1 && self.as_zq().is_in_subfield(&self.pack(a))?)
    }
}

/// A multiplicative hash, which mixes in one word at a time.
pub(super) fn hash_words(words: impl IntoIterator<Item = u64>) -> u64 {
    let mut hash = 0;
    for word in words {
        // The factor is 2^64 divided by the golden ratio. A product of two words fits 128 bits.
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        hash = product as u64 ^ (product >> 64) as u64;
    }
    hash
}
