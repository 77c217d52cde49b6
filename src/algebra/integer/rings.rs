//! The integers and the rationals.

use crate::algebra::Ring;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::error::{Error, Result};
use rug::{Complete, Integer, Rational};

/// The ring Z.
#[derive(Clone, Copy, Debug)]
pub struct Integers;

/// The field Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

/// The value of a polynomial at 2^bits.
fn at_power_of_two(f: &[Integer], bits: u32) -> Integer {
    match f {
        [single] => single.clone(),
        _ => {
            let (low, high) = f.split_at(f.len() / 2);
            at_power_of_two(low, bits) + (at_power_of_two(high, bits) << (bits * low.len() as u32))
        }
    }
}

/// Appends the `len` balanced digits of `value` in base 2^bits.
fn balanced_digits(value: Integer, bits: u32, len: usize, digits: &mut Vec<Integer>) {
    if len == 1 {
        return digits.push(value);
    }
    let cut = bits * (len / 2) as u32;
    let low = value.keep_signed_bits_ref(cut).complete();
    let high = (value - &low) >> cut;
    balanced_digits(low, bits, len / 2, digits);
    balanced_digits(high, bits, len - len / 2, digits);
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
        let (bits, mut product) = (bits as u32, Vec::with_capacity(len));
        balanced_digits(at_power_of_two(a, bits) * at_power_of_two(b, bits), bits, len, &mut product);
        product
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
        let ((a, below_a), (b, below_b)) = (clear_denominators(a), clear_denominators(b));
        let denominator = below_a * below_b;
        Integers.poly_mul(&a, &b).into_iter().map(|c| Rational::from((c, &denominator))).collect()
    }
}
