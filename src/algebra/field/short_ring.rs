//! Powers with a large exponent in a ring GF(p)\[x\]/(g) of small degree, such as the x^q from which polynomials are
//! factored.
//!
//! In such a ring the arithmetic of `extension.rs` is faster than that of the kernel's vectors. The polynomial g may be
//! reducible.

use super::dynamic::{FiniteField, max_degree_over_word};
use super::extension::Extension;
use super::traits::Field;
use crate::algebra::{Ring, Zq};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

/// The greatest degree for a p of several words. Measured by `tools/thresholds.py`.
const MAX_DEGREE_OVER_LIMBS: usize = 14;

/// The ring. It is stored as a [`FiniteField`], which is safe for a reducible g because a power needs no division.
pub struct ShortRing(FiniteField);

impl ShortRing {
    /// The ring `zq` in this representation, if its degree is at least 2 and small enough. `prime` is its prime field.
    pub fn new(prime: &FiniteField, zq: &Zq) -> Option<Self> {
        let d = zq.degree();
        match prime {
            FiniteField::Word(base) if (2..=max_degree_over_word(zq)).contains(&d) => {
                Some(Self(FiniteField::OverWord(Extension::new(base.clone(), zq.clone()))))
            }
            FiniteField::Limbs(base) if (2..=MAX_DEGREE_OVER_LIMBS).contains(&d) => {
                Some(Self(FiniteField::OverLimbs(Extension::new(base.clone(), zq.clone()))))
            }
            _ => None,
        }
    }

    /// a^exponent, or x^exponent if `a` is `None`.
    pub fn pow(&self, a: Option<&Packed>, exponent: &Integer) -> Result<Packed> {
        let ring = &self.0;
        let power = match (ring, a) {
            (_, Some(a)) => ring.pow(&ring.unpack(a), exponent)?,
            (FiniteField::OverWord(ring), None) => ring.power_of_generator(exponent)?.into(),
            (FiniteField::OverLimbs(ring), None) => ring.power_of_generator(exponent)?.into(),
            (_, None) => unreachable!("a short ring is an extension"),
        };
        Ok(ring.pack(&power))
    }
}
