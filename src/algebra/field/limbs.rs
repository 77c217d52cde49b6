//! GF(p) for a p of a few words.

use super::common::{Field, Prime, kernel_product, mixed};
use crate::algebra::ring::by_convolution;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;
use crate::kernel::montgomery::{Long, MAX_WORDS, Words};
use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use std::sync::Arc;

/// The largest p, in bits.
pub const MAX_BITS: u32 = 64 * MAX_WORDS as u32;

/// The field. An element is an array of words in Montgomery's form.
#[derive(Clone, Debug)]
pub struct Limbs {
    constants: Arc<Constants>,
    prime: Prime,
}

#[derive(Debug)]
struct Constants {
    long: Long,
    /// R, R² and R³ modulo p.
    radix: [Words; 3],
}

fn words_of(n: &Integer) -> Words {
    let mut words = [0; MAX_WORDS];
    n.write_digits(&mut words, Order::Lsf);
    words
}

fn entry(from: &Packed, at: usize) -> Words {
    let mut words = [0; MAX_WORDS];
    from.get_digits(at, &mut words);
    words
}

impl Limbs {
    pub fn new(p: Integer) -> Self {
        let long = Long::new(&p.to_digits(Order::Lsf));
        let radix = [1, 2, 3].map(|k| words_of(&((Integer::from(1) << (64 * k * long.len as u32)) % &p)));
        Self { constants: Arc::new(Constants { long, radix }), prime: Prime::new(p) }
    }

    /// The same field on the modulus of `plain`, which has degree 1.
    pub(super) fn on(self, plain: &Zq) -> Self {
        Self { prime: Prime::of(plain), ..self }
    }

    fn long(&self) -> &Long {
        &self.constants.long
    }

    fn encode(&self, a: &Words) -> Words {
        self.mul(a, &self.constants.radix[1])
    }
}

impl Ring for Limbs {
    type El = Words;

    fn integer(&self, n: &Integer) -> Words {
        self.encode(&words_of(&n.clone().rem_euc(self.p())))
    }

    fn int(&self, n: i64) -> Words {
        let size = self.encode(&std::array::from_fn(|i| if i == 0 { n.unsigned_abs() } else { 0 }));
        if n < 0 { self.neg(&size) } else { size }
    }

    fn zero(&self) -> Words {
        [0; MAX_WORDS]
    }

    fn one(&self) -> Words {
        self.constants.radix[0]
    }

    #[inline]
    fn add(&self, a: &Words, b: &Words) -> Words {
        self.long().add(a, b)
    }

    #[inline]
    fn sub(&self, a: &Words, b: &Words) -> Words {
        self.long().sub(a, b)
    }

    fn neg(&self, a: &Words) -> Words {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.long().mul(a, b)
    }

    fn times(&self, n: i64, a: &Words) -> Words {
        self.mul(&self.int(n), a)
    }

    fn inv(&self, a: &Words) -> Result<Words> {
        let inverse = Integer::from_digits(a, Order::Lsf).invert(self.p()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.mul(&words_of(&inverse), &self.constants.radix[2]))
    }

    #[inline]
    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Words, &'a Words)> + Clone) -> Words {
        self.long().dot(pairs)
    }

    fn pow(&self, a: &Words, exponent: &Integer) -> Result<Words> {
        Ok(self.integer(&self.constant(a).pow_mod(exponent, self.p()).map_err(|_| Error::DivisionByZero)?))
    }

    /// The kernel multiplies the kept forms, whose product has the factor R once too often.
    fn poly_mul(&self, a: &[Words], b: &[Words]) -> Vec<Words> {
        let read = |from: &Packed, at| self.long().decode(&entry(from, at));
        by_convolution(self, a, b)
            .unwrap_or_else(|| kernel_product(self, [a, b], |c, to, at| to.set_digits(at, c), read))
    }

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
        to.set_digits(at, &self.long().decode(a));
    }

    fn fingerprint(&self, a: &Words) -> u64 {
        mixed(a[..self.long().len].iter().copied())
    }

    fn constant(&self, a: &Words) -> Integer {
        Integer::from_digits(&self.long().decode(a), Order::Lsf)
    }

    fn norm(&self, a: &Words) -> Result<Integer> {
        Ok(self.constant(a))
    }
}
