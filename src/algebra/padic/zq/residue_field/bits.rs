//! GF(2)\[z\]/(f) on packed bits. Products, squares and inverses there use the kernel's carry-less arithmetic.
//!
//! In the code, `n()` does arithmetic on vectors of coefficients.

use crate::algebra::Zq;
use crate::kernel::Packed;
use crate::kernel::binary::{self, BinaryRing};

impl Zq {
    /// The ring on packed bits, if p = 2 and the precision is 1.
    pub(in crate::algebra::padic::zq) fn binary(&self) -> Option<&BinaryRing> {
        if self.n().word() != Some(2) {
            return None;
        }
        Some(self.shared.binary.get_or_init(|| BinaryRing::new(self.modulus().low_words())))
    }

    /// Converts an element of the ring on packed bits back to a vector with one entry for each coefficient.
    pub(in crate::algebra::padic::zq) fn unpack_bits(&self, bits: &[u64]) -> Packed {
        self.n().pack_words(self.degree(), binary::unpack(bits))
    }
}
