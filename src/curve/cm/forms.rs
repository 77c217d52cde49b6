//! The reduced quadratic forms of a discriminant D < 0, and the complex value of γ_2 = ∛j at each.
//!
//! A form a·x² + b·x·y + c·y² has the root τ = (−b + √D)/2a. Each class of primitive forms contains one reduced form,
//! with |b| ≤ a ≤ c, and with b ≥ 0 if either inequality is an equality (Cohen, 5.3). With q = e^(2πi·τ),
//!
//! ```text
//! γ_2 = 1/w + 256·w²,        w = q^(1/3)·∏ ((1 − q^2k)/(1 − q^k))^8,
//! ```
//!
//! which is Weber's (f^24 + 16)/f^8 for f = f_2 (Cox, 12.B). Each product takes about √bits terms of Euler's series.
//!
//! An argument `bits` is the number of significant bits to which a complex result is computed.

use crate::algebra::complex::Complex;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;
use std::f64::consts::{LN_2, PI};

/// Each term of a series keeps this many bits more than affect the sum, because later terms are computed from it.
const SPARE_BITS: u32 = 8;

/// A reduced primitive form with b ≥ 0. Unless it is ambiguous, it stands for its opposite, with −b, too.
pub struct QuadraticForm {
    a: i64,
    b: i64,
    c: i64,
}

/// The forms of the discriminant −n (Cohen, Algorithm 5.3.5).
pub fn reduced_forms(n: i64) -> Result<Vec<QuadraticForm>> {
    let mut forms = Vec::new();
    for b in (n % 2..=(n / 3).isqrt()).step_by(2) {
        watch::checkpoint()?;
        let ac = (b * b + n) / 4;
        for a in (b.max(1)..=ac.isqrt()).filter(|a| ac % a == 0) {
            let c = ac / a;
            if Integer::from(a).gcd(&b.into()).gcd(&c.into()) == 1 {
                forms.push(QuadraticForm { a, b, c });
            }
        }
    }
    Ok(forms)
}

/// ∏ (1 − q^2k)/(1 − q^k), from Euler's ∏ (1 − q^k) = 1 + Σ (−1)^k·(q^(k(3k − 1)/2) + q^(k(3k + 1)/2)).
fn euler_quotient(q: &Complex, bits: u32) -> Complex {
    // The bits that a term of the size 2^size needs, unless it is too small to matter.
    let bits_for = |size: i64| u32::try_from(i64::from(bits) + size).ok().map(|needed| needed + SPARE_BITS);
    // A product that is too small to matter is computed to a single bit.
    let product = |a: &Complex, b: &Complex| a.mul(b, bits_for(a.size() + b.size()).unwrap_or(1));
    let mut at_q = Complex::real(1.into(), 0);
    let mut at_q_squared = at_q.clone();
    // q^k, and q^(k(3k − 1)/2).
    let mut power = q.clone();
    let mut first = q.clone();
    for k in 1.. {
        let Some(needed) = bits_for(first.size()) else { break };
        let signed = |term: Complex| if k % 2 == 1 { term.neg() } else { term };
        let second = product(&first, &power);
        for term in [&first, &second] {
            at_q = at_q.add(&signed(term.clone()), bits);
            if let Some(needed) = bits_for(2 * term.size()) {
                at_q_squared = at_q_squared.add(&signed(term.square(needed)), bits);
            }
        }
        // The next exponent is larger by 2k + 1.
        let next_power = power.mul(q, needed);
        first = product(&second, &power.mul(&next_power, needed));
        power = next_power;
    }
    at_q_squared.mul(&at_q.inv(bits), bits)
}

impl QuadraticForm {
    /// Whether the form is equivalent to its opposite, so that its j is real.
    pub fn is_ambiguous(&self) -> bool {
        self.b == 0 || self.b == self.a || self.a == self.c
    }

    /// log2 |1/q| = π·√|D|/(a·ln 2).
    pub fn bits_of_inverse_q(&self) -> f64 {
        PI * ((4 * self.a * self.c - self.b * self.b) as f64).sqrt() / (self.a as f64 * LN_2)
    }

    /// γ_2 at the root of this form, given `exponential` = e^(π√|D|). If 3 does not divide D, the cube root of j is
    /// chosen to be a Galois conjugate of γ_2 at the principal form.
    pub fn cube_root_of_j(&self, exponential: &Complex, bits: u32) -> Complex {
        let Self { a, b, c } = *self;
        // The translation of τ that leads to a form with 3 | b and 3 ∤ a rotates q^(1/3) by `thirds` thirds of a full
        // turn.
        let thirds = if a % 3 == 0 { -b * c } else { a * b }.rem_euclid(3);
        let angle = -PI * (b as f64 / a as f64 + 2.0 * thirds as f64) / 3.0;
        let estimate = Complex::polar(-self.bits_of_inverse_q() / 3.0, angle);
        // q^−a = (−1)^b·e^(π√|D|), so one exponential serves all forms, and Newton's method takes its root.
        let q_to_minus_a = if b % 2 == 0 { exponential.clone() } else { exponential.clone().neg() };
        let cube_root_of_q = estimate.inverse_root(&q_to_minus_a, 3 * a as u64, bits);
        let q = cube_root_of_q.power(3, bits);
        let w = euler_quotient(&q, bits).power(8, bits).mul(&cube_root_of_q, bits);
        w.inv(bits).add(&w.square(bits).times_power_of_two(8), bits)
    }
}
