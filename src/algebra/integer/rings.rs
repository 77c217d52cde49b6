//! The integers and the rationals.

use crate::algebra::Ring;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use rug::integer::Order;
use rug::{Complete, Integer, Rational};

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub struct Integers;

/// The field Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

/// The value of a polynomial at 2^(64·slot).
fn at_power_of_two(f: &[Integer], slot: usize) -> Integer {
    let [positive, negative] = [false, true].map(|is_negative| {
        let mut digits = vec![0u64; f.len() * slot];
        let places = digits.chunks_mut(slot).zip(f).filter(|(_, c)| (**c < 0) == is_negative);
        places.for_each(|(place, c)| c.write_digits(place, Order::Lsf));
        Integer::from_digits(&digits, Order::Lsf)
    });
    positive - negative
}

/// The first `len` balanced digits of `value` in base 2^(64·slot).
fn balanced_digits(value: &Integer, slot: usize, len: usize) -> Vec<Integer> {
    let (mut digits, mut carry) = (vec![0u64; len * slot], false);
    value.write_digits(&mut digits, Order::Lsf);
    let balanced = |place: &[u64]| {
        let digit = Integer::from_digits(place, Order::Lsf) + u32::from(carry);
        carry = digit.significant_bits() as usize >= 64 * slot;
        let digit = digit.keep_signed_bits(64 * slot as u32);
        if *value < 0 { -digit } else { digit }
    };
    digits.chunks(slot).map(balanced).collect()
}

impl Ring for Integers {
    type El = Integer;

    fn integer(&self, n: &Integer) -> Integer {
        n.clone()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        (a + b).complete()
    }

    fn neg(&self, a: &Integer) -> Integer {
        (-a).complete()
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).complete()
    }

    fn inv(&self, a: &Integer) -> Result<Integer> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        match (*b == 0, a.is_divisible(b)) {
            (true, _) => Err(Error::DivisionByZero),
            (_, true) => Ok(a.div_exact_ref(b).complete()),
            _ => Err(Error::NotInvertible),
        }
    }

    fn is_zero(&self, a: &Integer) -> bool {
        *a == 0
    }

    fn poly_mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let height = |f: &[Integer]| f.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let len = a.len() + b.len() - 1;
        let bits = u64::from(height(a)) + u64::from(height(b)) + u64::from(len.ilog2()) + 3;
        if is_sparse_product(self, a, b, 12) || bits * len as u64 > 1 << 31 {
            return schoolbook(self, a, b);
        }
        let slot = bits.div_ceil(64) as usize;
        let left = at_power_of_two(a, slot);
        let product = if std::ptr::eq(a, b) { left.square() } else { left * at_power_of_two(b, slot) };
        balanced_digits(&product, slot, len)
    }
}

/// Integers n_i and the least d > 0 with f_i = n_i / d.
pub fn clear_denominators(f: &[Rational]) -> (Vec<Integer>, Integer) {
    let denominator = f.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
    (f.iter().map(|c| denominator.div_exact_ref(c.denom()).complete() * c.numer()).collect(), denominator)
}

impl Ring for Rationals {
    type El = Rational;

    fn integer(&self, n: &Integer) -> Rational {
        Rational::from(n)
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        Rational::from(a + b)
    }

    fn neg(&self, a: &Rational) -> Rational {
        Rational::from(-a)
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        Rational::from(a * b)
    }

    fn inv(&self, a: &Rational) -> Result<Rational> {
        if *a == 0 { Err(Error::DivisionByZero) } else { Ok(a.clone().recip()) }
    }

    fn is_zero(&self, a: &Rational) -> bool {
        *a == 0
    }

    fn poly_mul(&self, a: &[Rational], b: &[Rational]) -> Vec<Rational> {
        if is_sparse_product(self, a, b, 2) {
            return schoolbook(self, a, b);
        }
        let (left, right) = (clear_denominators(a), (!std::ptr::eq(a, b)).then(|| clear_denominators(b)));
        let right = right.as_ref().unwrap_or(&left);
        let denominator = (&left.1 * &right.1).complete();
        Integers.poly_mul(&left.0, &right.0).into_iter().map(|c| Rational::from((c, &denominator))).collect()
    }
}
