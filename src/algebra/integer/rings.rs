//! Z and Q as rings, on GMP's numbers.
//!
//! Long polynomials over Z are multiplied by Kronecker's substitution (von zur Gathen and Gerhard, 8.4): both are
//! evaluated at a power of 2 that is above twice every coefficient of the product, GMP multiplies the two values, and
//! the balanced digits of the result are the coefficients. Over Q the denominators are cleared first.

use crate::algebra::Ring;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use rug::integer::Order;
use rug::{Complete, Integer, Rational};

/// If one factor has at most this many non-zero terms, a product of polynomials over Z is computed term by term.
/// Measured by `tools/thresholds.py`.
const FEW_INTEGER_TERMS: usize = 12;

/// The same bound over Q. It is lower, because each sum of two rational terms costs a gcd.
const FEW_RATIONAL_TERMS: usize = 2;

/// The most bits in the integer product of Kronecker's substitution. `rug` counts bits in a `u32`, which must not
/// overflow.
const MOST_PACKED_BITS: u64 = 1 << 31;

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub struct Integers;

/// The field Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

/// The value of a polynomial at 2^(64·words). Each coefficient must be below that power in absolute value.
fn at_power_of_two(f: &[Integer], words: usize) -> Integer {
    let absolute_sum = |is_wanted: fn(&Integer) -> bool| {
        let mut digits = vec![0u64; f.len() * words];
        for (place, c) in digits.chunks_mut(words).zip(f) {
            if is_wanted(c) {
                c.write_digits(place, Order::Lsf);
            }
        }
        Integer::from_digits(&digits, Order::Lsf)
    };
    absolute_sum(|c| *c >= 0) - absolute_sum(|c| *c < 0)
}

/// The `len` balanced digits of `value` in base b = 2^(64·words), from the lowest up. A balanced digit is at most b/2
/// in absolute value. `value` must have no more than `len` digits.
fn balanced_digits(value: &Integer, words: usize, len: usize) -> Vec<Integer> {
    let mut absolute = vec![0u64; len * words];
    value.write_digits(&mut absolute, Order::Lsf);
    let mut digits = Vec::with_capacity(len);
    let mut carry = false;
    for place in absolute.chunks(words) {
        let digit = Integer::from_digits(place, Order::Lsf) + u32::from(carry);
        // A digit of at least b/2 is replaced by that digit minus b, and carries 1 to the next place.
        carry = digit.significant_bits() as usize >= 64 * words;
        let digit = digit.keep_signed_bits(64 * words as u32);
        digits.push(if *value < 0 { -digit } else { digit });
    }
    digits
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
        if *b == 0 {
            Err(Error::DivisionByZero)
        } else if a.is_divisible(b) {
            Ok(a.div_exact_ref(b).complete())
        } else {
            Err(Error::NotInvertible)
        }
    }

    fn is_zero(&self, a: &Integer) -> bool {
        *a == 0
    }

    fn poly_mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let height = |f: &[Integer]| f.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let len = a.len() + b.len() - 1;
        // A coefficient of the product is a sum of at most `len` products. Of the three extra bits, one rounds the
        // logarithm up, one is for the sign, and one is spare.
        let bits = u64::from(height(a)) + u64::from(height(b)) + u64::from(len.ilog2()) + 3;
        if is_sparse_product(self, a, b, FEW_INTEGER_TERMS) || bits * len as u64 > MOST_PACKED_BITS {
            return schoolbook(self, a, b);
        }
        let words = bits.div_ceil(64) as usize;
        let left = at_power_of_two(a, words);
        let product = if std::ptr::eq(a, b) { left.square() } else { left * at_power_of_two(b, words) };
        balanced_digits(&product, words, len)
    }
}

/// Integers n_i and the least d > 0 with f_i = n_i / d.
pub fn clear_denominators(f: &[Rational]) -> (Vec<Integer>, Integer) {
    let denominator = f.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
    let numerators = f.iter().map(|c| denominator.div_exact_ref(c.denom()).complete() * c.numer()).collect();
    (numerators, denominator)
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
        if is_sparse_product(self, a, b, FEW_RATIONAL_TERMS) {
            return schoolbook(self, a, b);
        }
        let (left, mut denominator) = clear_denominators(a);
        let numerators = if std::ptr::eq(a, b) {
            denominator.square_mut();
            Integers.poly_mul(&left, &left)
        } else {
            let (right, right_denominator) = clear_denominators(b);
            denominator *= right_denominator;
            Integers.poly_mul(&left, &right)
        };
        numerators.into_iter().map(|c| Rational::from((c, &denominator))).collect()
    }
}
