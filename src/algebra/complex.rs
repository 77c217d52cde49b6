//! Complex numbers to any number of bits, for values that are rounded to integers in the end.
//!
//! A number is a pair of integers with one shared binary exponent, so its error is relative to the larger of its real
//! and imaginary parts. Each operation is told how many bits to keep, and drops the others without rounding to nearest.
//! No error is tracked: the caller, which computes class polynomials, adds the guard bits.

use crate::error::Result;
use crate::runtime::watch;
use rug::{Complete, Integer};

/// The number of leading bits that can be relied on in a value that was computed with `f64`.
const DOUBLE_BITS: u32 = 44;

/// (re + i·im)·2^exponent.
#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Integer,
    pub im: Integer,
    pub exponent: i64,
}

/// n·2^k, rounded down.
pub fn shifted(n: &Integer, k: i64) -> Integer {
    if k >= 0 { (n << k as usize).complete() } else { (n >> k.unsigned_abs() as usize).complete() }
}

/// π·2^bits, to a few units, by the arithmetic-geometric mean (Salamin 1976; Brent 1976).
///
/// From a = 1, b = 1/√2 and t = 1/4, step k takes a′ = (a + b)/2, b′ = √(a·b) and t′ = t − 2^k·(a − a′)². Then
/// (a + b)²/(4t) tends to π, and each step doubles the number of its correct bits.
pub fn pi(bits: u32) -> Result<Integer> {
    // Each of the fewer than 32 steps has a rounding error of a few units, which 64 guard bits cover amply. The values
    // a, b and t are held as multiples of 2^(−working_bits).
    let working_bits = bits + 64;
    let one = Integer::from(1) << working_bits;
    let mut a = one.clone();
    let mut b = (one.clone() << (working_bits - 1)).sqrt();
    let mut t = one >> 2;
    // After k steps about 9·2^k bits are correct, so ⌊log₂ working_bits⌋ steps are enough.
    for k in 0..working_bits.ilog2() {
        watch::checkpoint()?;
        let mean: Integer = (&a + &b).complete() >> 1;
        b = (b * &a).sqrt();
        t -= (a - &mean).square() >> (working_bits - k);
        a = mean;
    }
    Ok(((a + b).square() / t) >> (working_bits - bits + 2))
}

impl Complex {
    /// re·2^exponent.
    pub fn real(re: Integer, exponent: i64) -> Self {
        Self { re, im: Integer::new(), exponent }
    }

    /// 2^size·e^(i·angle), correct to about [`DOUBLE_BITS`] bits.
    pub fn polar(size: f64, angle: f64) -> Self {
        // The absolute value is scaled to lie between 2^60 and 2^61, so that each part fits an `i64`.
        let part = |c: f64| Integer::from((c * (60.0 + size - size.floor()).exp2()) as i64);
        Self { re: part(angle.cos()), im: part(angle.sin()), exponent: size.floor() as i64 - 60 }
    }

    /// e^y for y = x/2^bits, to `bits` bits, as (e^(y/2^h))^(2^h).
    ///
    /// The number h of halvings makes y/2^h smaller than 2^(−√bits). Then the series and the squarings each take about
    /// √bits products.
    pub fn exp(x: &Integer, bits: u32) -> Result<Self> {
        let halvings = bits.isqrt() + x.significant_bits().saturating_sub(bits);
        // Each squaring doubles the relative error, and so needs one guard bit. Another 32 guard bits cover the
        // rounding of the terms of the series.
        let working_bits = bits + halvings + 32;
        // y/2^h, in units of 2^(−working_bits).
        let small = (x << 32u32).complete();
        let mut term = Integer::from(1) << working_bits;
        let mut sum = term.clone();
        for k in 1u32.. {
            watch::checkpoint()?;
            term = ((term * &small) >> working_bits) / k;
            if term == 0 {
                break;
            }
            sum += &term;
        }
        let mut power = Self::real(sum, -i64::from(working_bits));
        for _ in 0..halvings {
            watch::checkpoint()?;
            power = power.square(working_bits);
        }
        Ok(power)
    }

    /// The bits of the larger part.
    fn length(&self) -> u32 {
        self.re.significant_bits().max(self.im.significant_bits())
    }

    /// The exponent of a power of 2 that is above both parts.
    pub fn size(&self) -> i64 {
        i64::from(self.length()) + self.exponent
    }

    /// The same value with this `exponent`. Both parts are rounded down to multiples of 2^exponent.
    pub fn at(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        Self { re: shifted(&self.re, shift), im: shifted(&self.im, shift), exponent }
    }

    /// The value with only the leading `bits` bits of its larger part kept.
    pub fn cut(&self, bits: u32) -> Self {
        self.at(self.exponent.max(self.size() - i64::from(bits)))
    }

    /// The value times 2^k.
    pub fn times_power_of_two(self, k: i64) -> Self {
        Self { exponent: self.exponent + k, ..self }
    }

    /// The negative.
    pub fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }

    /// The sum, to `bits` bits of the term of larger [`Complex::size`]. The size of a zero is its `exponent`.
    pub fn add(&self, other: &Self, bits: u32) -> Self {
        let exponent = self.size().max(other.size()) - i64::from(bits);
        let a = self.at(exponent);
        let b = other.at(exponent);
        Self { re: a.re + b.re, im: a.im + b.im, exponent }
    }

    /// The product to `bits` bits, from three real products.
    pub fn mul(&self, other: &Self, bits: u32) -> Self {
        let a = self.cut(bits);
        let b = other.cut(bits);
        let real = (&a.re * &b.re).complete();
        let imaginary = (&a.im * &b.im).complete();
        let im = (a.re + a.im) * (b.re + b.im) - &real - &imaginary;
        Self { re: real - imaginary, im, exponent: a.exponent + b.exponent }.cut(bits)
    }

    /// The square to `bits` bits, as (re + im)·(re − im) + 2i·re·im.
    pub fn square(&self, bits: u32) -> Self {
        let Self { re, im, exponent } = self.cut(bits);
        let twice: Integer = (&re * &im).complete() << 1;
        Self { re: (&re + &im).complete() * (re - im), im: twice, exponent: 2 * exponent }.cut(bits)
    }

    /// A power with a positive exponent.
    pub fn power(&self, n: u64, bits: u32) -> Self {
        let mut power = self.cut(bits);
        for bit in (0..n.ilog2()).rev() {
            power = power.square(bits);
            if n >> bit & 1 == 1 {
                power = power.mul(self, bits);
            }
        }
        power
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Self {
        Self::real(self.re.square_ref().complete() + self.im.square_ref(), 2 * self.exponent)
    }

    /// The inverse of a value that is not zero: its conjugate over its norm.
    pub fn inv(&self, bits: u32) -> Self {
        let norm = self.norm().cut(bits);
        let scale = bits + norm.length();
        let inverse = Self::real((Integer::from(1) << scale) / norm.re, -i64::from(scale) - norm.exponent);
        Self { im: -self.im.clone(), ..self.clone() }.mul(&inverse, bits)
    }

    /// The solution w of c·w^n = 1 that is near `self`, to `bits` bits, by Newton's method: w ← w + w·(1 − c·w^n)/n.
    /// `self` must be correct to [`DOUBLE_BITS`] bits, as a value of [`Complex::polar`] is.
    pub fn inverse_root(&self, c: &Self, n: u64, bits: u32) -> Self {
        // A step squares the relative error and multiplies it by about n. So b correct bits become 2b − `lost`, where
        // `lost` is log₂ n and a margin of 4 bits.
        let lost = n.ilog2() + 4;
        // Above `lost` + 2 bits, `known` is less than `bits`, so the recursion ends.
        if bits <= DOUBLE_BITS.max(lost + 2) {
            return self.clone();
        }
        let working_bits = bits + lost;
        let known = working_bits.div_ceil(2);
        let w = self.inverse_root(c, n, known);
        let error = Self::real(1.into(), 0).add(&w.power(n, working_bits).mul(c, working_bits).neg(), working_bits);
        // The error is about 2^(−known), so its product needs only the other half of the bits.
        let step = w.mul(&error, known + lost);
        w.add(&Self { re: step.re / n, im: step.im / n, ..step }, working_bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The digits are PARI's.
    #[test]
    fn ramanujans_constant_is_almost_an_integer() {
        let x = (pi(200).unwrap() * (Integer::from(163) << 400u32).sqrt()) >> 200;
        let power = Complex::exp(&x, 200).unwrap();
        let digits = shifted(&(power.re * Integer::u_pow_u(10, 20).complete()), power.exponent);
        assert_eq!(digits.to_string(), "26253741264076874399999999999925007259");
    }
}
