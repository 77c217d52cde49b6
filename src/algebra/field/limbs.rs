//! GF(p) for a p of two to nine *words* of 64 bits.
//!
//! An element a is kept in *Montgomery's form* a·R mod p, where R is 2^64 to the number of words
//! (`kernel/field/multiword.rs`). Sums and products allocate nothing. Inverses and powers are left to GMP.

use super::characteristic::Characteristic;
use super::products::prime_field_product;
use super::traits::{Field, hash_words};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::multiword::{MultiwordMontgomery, Words};
use crate::kernel::words::MAX_WORDS;
use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use std::sync::Arc;

/// The largest p, in bits.
pub const MAX_BITS: u32 = 64 * MAX_WORDS as u32;

/// The field. An element is an array of words in Montgomery's form.
#[derive(Clone, Debug)]
pub struct Limbs {
    constants: Arc<MontgomeryConstants>,
    prime: Characteristic,
}

#[derive(Debug)]
struct MontgomeryConstants {
    montgomery: MultiwordMontgomery,
    /// R, R² and R³ modulo p.
    r: Words,
    r_squared: Words,
    r_cubed: Words,
}

fn words_of(n: &Integer) -> Words {
    let mut words = [0; MAX_WORDS];
    n.write_digits(&mut words, Order::Lsf);
    words
}

/// The words of entry `at` of a vector, without a conversion to Montgomery's form.
fn entry(from: &Packed, at: usize) -> Words {
    let mut words = [0; MAX_WORDS];
    from.get_digits(at, &mut words);
    words
}

impl Limbs {
    /// GF(p), for a prime of more than 64 and at most [`MAX_BITS`] bits.
    pub fn new(p: Integer) -> Self {
        let montgomery = MultiwordMontgomery::new(&p.to_digits(Order::Lsf));
        let power = |k: u32| words_of(&((Integer::from(1) << (64 * k * montgomery.len as u32)) % &p));
        let constants = MontgomeryConstants { r: power(1), r_squared: power(2), r_cubed: power(3), montgomery };
        Self { constants: Arc::new(constants), prime: Characteristic::new(p) }
    }

    /// The same field, presented as GF(p)\[z\]/(f) for the modulus f of `zq`, which has degree 1.
    pub(super) fn on(self, zq: &Zq) -> Self {
        Self { prime: Characteristic::of(zq), ..self }
    }

    fn montgomery(&self) -> &MultiwordMontgomery {
        &self.constants.montgomery
    }

    /// a·R mod p, which is Montgomery's form of a residue a.
    fn encode(&self, a: &Words) -> Words {
        self.mul(a, &self.constants.r_squared)
    }
}

impl Ring for Limbs {
    type El = Words;

    fn integer(&self, n: &Integer) -> Words {
        self.encode(&words_of(&n.clone().rem_euc(self.p())))
    }

    fn int(&self, n: i64) -> Words {
        let mut words = [0; MAX_WORDS];
        words[0] = n.unsigned_abs();
        let magnitude = self.encode(&words);
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn zero(&self) -> Words {
        [0; MAX_WORDS]
    }

    fn one(&self) -> Words {
        self.constants.r
    }

    #[inline]
    fn add(&self, a: &Words, b: &Words) -> Words {
        self.montgomery().add(a, b)
    }

    #[inline]
    fn sub(&self, a: &Words, b: &Words) -> Words {
        self.montgomery().sub(a, b)
    }

    fn neg(&self, a: &Words) -> Words {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.montgomery().mul(a, b)
    }

    fn times(&self, n: i64, a: &Words) -> Words {
        self.mul(&self.int(n), a)
    }

    /// GMP inverts the form aR to 1/(aR). Montgomery's product with R³, which divides by R, then gives the form R/a.
    fn inv(&self, a: &Words) -> Result<Words> {
        let inverse = Integer::from_digits(a, Order::Lsf).invert(self.p()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.mul(&words_of(&inverse), &self.constants.r_cubed))
    }

    #[inline]
    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Words, &'a Words)> + Clone) -> Words {
        self.montgomery().dot(pairs)
    }

    fn pow(&self, a: &Words, exponent: &Integer) -> Result<Words> {
        let power = self.constant(a).pow_mod(exponent, self.p()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.integer(&power))
    }

    /// Short polynomials are multiplied by the schoolbook method. For long ones the kernel multiplies the forms a·R and
    /// b·R, which gives ab·R², and `decode` removes one factor R.
    fn poly_mul(&self, a: &[Words], b: &[Words]) -> Vec<Words> {
        let write = |c: &Words, to: &mut Packed, at| to.set_digits(at, c);
        let read = |from: &Packed, at| self.montgomery().decode(&entry(from, at));
        by_convolution(self, a, b).unwrap_or_else(|| prime_field_product(self, a, b, write, read))
    }

    /// The length of polynomials from which the kernel's product is faster than the schoolbook one. It is a tuning
    /// constant.
    fn fast_length(&self) -> Option<usize> {
        Some(12)
    }
}

impl Field for Limbs {
    fn p(&self) -> &Integer {
        self.prime.p()
    }

    fn degree(&self) -> usize {
        1
    }

    fn as_zq(&self) -> &Zq {
        self.prime.as_zq()
    }

    fn read(&self, from: &Packed, at: usize) -> Words {
        self.encode(&entry(from, at))
    }

    fn write(&self, a: &Words, to: &mut Packed, at: usize) {
        to.set_digits(at, &self.montgomery().decode(a));
    }

    fn fingerprint(&self, a: &Words) -> u64 {
        hash_words(a[..self.montgomery().len].iter().copied())
    }

    fn constant(&self, a: &Words) -> Integer {
        Integer::from_digits(&self.montgomery().decode(a), Order::Lsf)
    }

    fn norm(&self, a: &Words) -> Result<Integer> {
        Ok(self.constant(a))
    }
}
