//! Complex numbers to any number of bits, for values that are rounded to integers in the end.
//!
//! A number is a pair of integers with one binary exponent, so its error is relative to the larger part. Each operation
//! is told how many bits to keep, and rounds down. No error is tracked: the caller, which computes class polynomials,
//! adds the guard bits.

use crate::error::Result;
use crate::runtime::watch;
use rug::{Complete, Integer};

/// The bits of a value that was computed in doubles and can be relied on.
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
/// (a + b)²/(4t) tends to π, and each step doubles its right bits.
pub fn pi(bits: u32) -> Result<Integer> {
    // Each of the fewer than 32 steps rounds by a few units, which one more word covers amply.
    let wide = bits + 64;
    let one = Integer::from(1) << wide;
    let mut a = one.clone();
    let mut b = (one.clone() << (wide - 1)).sqrt();
    let mut t = one >> 2;
    for k in 0..wide.ilog2() {
        watch::checkpoint()?;
        let mean: Integer = (&a + &b).complete() >> 1;
        b = (b * &a).sqrt();
        t -= (a - &mean).square() >> (wide - k);
        a = mean;
    }
    Ok(((a + b).square() / t) >> (wide - bits + 2))
}

impl Complex {
    /// re·2^exponent.
    pub fn real(re: Integer, exponent: i64) -> Self {
        Self { re, im: Integer::new(), exponent }
    }

    /// 2^size·e^(i·angle), to about [`DOUBLE_BITS`].
    pub fn polar(size: f64, angle: f64) -> Self {
        // The modulus is scaled to between 2^60 and 2^61, so that each part fits a word.
        let part = |c: f64| Integer::from((c * (60.0 + size - size.floor()).exp2()) as i64);
        Self { re: part(angle.cos()), im: part(angle.sin()), exponent: size.floor() as i64 - 60 }
    }

    /// e^y for y = x/2^bits, to `bits` bits, as (e^(y/2^h))^(2^h).
    ///
    /// With y/2^h below 2^(−√bits), the series and the squarings each take about √bits products.
    pub fn exp(x: &Integer, bits: u32) -> Result<Self> {
        let halvings = bits.isqrt() + x.significant_bits().saturating_sub(bits);
        // Each squaring doubles the relative error, and 32 bits cover the rounding of the terms.
        let wide = bits + halvings + 32;
        // y/2^h, in units of 2^(−wide).
        let small = (x << 32u32).complete();
        let mut term = Integer::from(1) << wide;
        let mut sum = term.clone();
        for k in 1u32.. {
            watch::checkpoint()?;
            term = ((term * &small) >> wide) / k;
            if term == 0 {
                break;
            }
            sum += &term;
        }
        let mut power = Self::real(sum, -i64::from(wide));
        for _ in 0..halvings {
            watch::checkpoint()?;
            power = power.square(wide);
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

    /// The value as a multiple of 2^exponent.
    pub fn at(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        Self { re: shifted(&self.re, shift), im: shifted(&self.im, shift), exponent }
    }

    /// The value to at most `bits` bits.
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

    /// The sum, to `bits` bits of the larger term.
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

    /// The w with c·w^n = 1 that is near this value of [`Complex::polar`], by Newton's method:
    /// w ← w + w·(1 − c·w^n)/n.
    pub fn inverse_root(&self, c: &Self, n: u64, bits: u32) -> Self {
        // A step squares the error and multiplies it by n, so this many bits do not double.
        let lost = n.ilog2() + 4;
        if bits <= DOUBLE_BITS.max(lost + 2) {
            return self.clone();
        }
        let wide = bits + lost;
        let known = wide.div_ceil(2);
        let w = self.inverse_root(c, n, known);
        let error = Self::real(1.into(), 0).add(&w.power(n, wide).mul(c, wide).neg(), wide);
        // The error is about 2^(−known), so its product needs only the other half of the bits.
        let step = w.mul(&error, known + lost);
        w.add(&Self { re: step.re / n, im: step.im / n, ..step }, wide)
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
