//! Hilbert's class polynomial, from the complex values of j at the reduced forms of a discriminant.
//!
//! If 3 does not divide D, the cube roots γ_2 of those values have an integral polynomial too (Weber), with a third of the digits.

use crate::algebra::complex::{Complex, pi, shifted};
use crate::algebra::integer::Integers;
use crate::algebra::{Polys, Ring};
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;
use rug::Integer;
use std::f64::consts::{LN_2, PI};

/// The largest |D|. Listing the forms takes time in proportion.
const MAX_DISCRIMINANT: usize = 1_000_000_000;

/// |j − 1/q| is below this on the fundamental domain (Brisebarre and Philibert).
const TAIL_OF_J: f64 = 2115.0;

/// The bits beyond the bound on the coefficients. Each coefficient must be an integer to half of them.
const GUARD_BITS: u32 = 96;

/// A reduced primitive form a·x² + b·x·y + c·y² with b ≥ 0. It stands for its opposite too.
struct Form {
    a: i64,
    b: i64,
    c: i64,
}

/// The forms of the discriminant −n.
fn reduced_forms(n: i64) -> Result<Vec<Form>> {
    let mut forms = Vec::new();
    for b in (n % 2..=(n / 3).isqrt()).step_by(2) {
        watch::checkpoint()?;
        let product = (b * b + n) / 4;
        let divisors = (b.max(1)..=product.isqrt()).filter(|a| product % a == 0);
        let is_primitive = |form: &Form| Integer::from(form.a).gcd(&form.b.into()).gcd(&form.c.into()) == 1;
        forms.extend(divisors.map(|a| Form { a, b, c: product / a }).filter(is_primitive));
    }
    Ok(forms)
}

/// ∏ (1 − q^k) and ∏ (1 − q^2k), from Euler's sum of (−1)^k·q^(k(3k ∓ 1)/2). Each term has only the bits that reach the sum.
fn euler_products(q: &Complex, bits: u32) -> [Complex; 2] {
    let room = |size: i64| u32::try_from(i64::from(bits) + size).ok().map(|room| room + 8);
    let product = |a: &Complex, b: &Complex| a.mul(b, room(a.size() + b.size()).unwrap_or(1));
    let (mut sums, mut power, mut term) = ([0, 1].map(|_| Complex::real(1.into(), 0)), q.clone(), q.clone());
    for k in 1.. {
        let Some(needed) = room(term.size()) else { break };
        let signed = |term: Complex| if k % 2 == 1 { term.neg() } else { term };
        let partner = product(&term, &power);
        for term in [&term, &partner] {
            sums[0] = sums[0].add(&signed(term.clone()), bits);
            if let Some(needed) = room(2 * term.size()) {
                sums[1] = sums[1].add(&signed(term.square(needed)), bits);
            }
        }
        let next = power.mul(q, needed);
        term = product(&partner, &power.mul(&next, needed));
        power = next;
    }
    sums
}

impl Form {
    /// Whether the form is equivalent to its opposite, so that its j is real.
    fn is_ambiguous(&self) -> bool {
        self.b == 0 || self.b == self.a || self.a == self.c
    }

    /// log2 |1/q|, where q = e^(2πi·τ) at the root τ of the form.
    fn height(&self) -> f64 {
        PI * ((4 * self.a * self.c - self.b * self.b) as f64).sqrt() / (self.a as f64 * LN_2)
    }

    /// The γ_2 that is a conjugate of the principal form's, given `huge` = e^(π√|D|).
    ///
    /// With w = q^(1/3)·∏ ((1 − q^2k)/(1 − q^k))^8 it is 1/w + 256·w², for the right cube root of q.
    fn cube_root_of_j(&self, huge: &Complex, bits: u32) -> Complex {
        let Self { a, b, c } = *self;
        let turns = if a % 3 == 0 { -b * c } else { a * b }.rem_euclid(3);
        let start = Complex::polar(-self.height() / 3.0, -PI * (b as f64 / a as f64 + 2.0 * turns as f64) / 3.0);
        let signed = if b % 2 == 0 { huge.clone() } else { huge.clone().neg() };
        let root = start.inverse_root(&signed, 3 * a as u64, bits);
        let [once, twice] = euler_products(&root.power(3, bits), bits);
        let small = twice.mul(&once.inv(bits), bits).power(8, bits).mul(&root, bits);
        small.inv(bits).add(&small.square(bits).times_power_of_two(8), bits)
    }
}

/// A real polynomial whose coefficients are multiples of 2^exponent.
struct Rounded {
    coefficients: Vec<Integer>,
    exponent: i64,
}

impl Rounded {
    /// x − root for a real root, and else the product with the conjugate factor.
    fn with_root(root: Complex, is_real: bool, bits: u32) -> Self {
        let (one, minus) = (Complex::real(1.into(), 0), root.clone().neg());
        let terms = if is_real { vec![minus, one] } else { vec![root.norm(), minus.times_power_of_two(1), one] };
        let exponent = terms.iter().map(Complex::size).max().unwrap_or(0) - i64::from(bits);
        Self { coefficients: terms.iter().map(|c| c.at(exponent).re).collect(), exponent }
    }

    /// The product, whose largest coefficient keeps `bits` bits.
    fn mul(&self, other: &Self, bits: u32) -> Self {
        let product = Integers.poly_mul(&self.coefficients, &other.coefficients);
        let excess = product.iter().map(Integer::significant_bits).max().unwrap_or(0).saturating_sub(bits);
        let exponent = self.exponent + other.exponent + i64::from(excess);
        Self { coefficients: product.into_iter().map(|c| c >> excess).collect(), exponent }
    }

    fn to_integers(&self) -> Result<Vec<Integer>> {
        let nearest = |c: &Integer| {
            let fine: Integer = shifted(c, self.exponent + i64::from(GUARD_BITS / 2)) + 1;
            let is_near = fine.clone().keep_bits(GUARD_BITS / 2) <= 1;
            is_near.then(|| fine >> (GUARD_BITS / 2)).ok_or(Error::Internal("a class polynomial is not integral"))
        };
        self.coefficients.iter().map(nearest).collect()
    }
}

/// The polynomial of the cubes of the roots. For A(x³) + x·B(x³) + x²·C(x³) it is A³ + x·B³ + x²·C³ − 3x·ABC.
fn with_cubed_roots(f: &[Integer]) -> Vec<Integer> {
    let polys = Polys(Integers);
    let [a, b, c] = &[0, 1, 2].map(|k| polys.trim(f.iter().skip(k).step_by(3).cloned().collect()));
    let terms = watch::map(&[0, 1], |&half| match half {
        0 => polys.mul(a, &polys.sub(&polys.square(a), &polys.shift(&polys.times(3, &polys.mul(b, c)), 1))),
        _ => polys.shift(&polys.add(&polys.cube(b), &polys.shift(&polys.cube(c), 1)), 1),
    });
    polys.add(&terms[0], &terms[1])
}

/// The coefficients of the monic polynomial whose roots are the j of the curves with the order of discriminant D.
pub fn class_polynomial(discriminant: &Integer) -> Result<Vec<Integer>> {
    if *discriminant >= 0 || discriminant.mod_u(4) > 1 {
        return Err(CurveError::NotDiscriminant.into());
    }
    let n = (-discriminant.clone()).to_usize().filter(|&n| n <= MAX_DISCRIMINANT);
    let n = n.ok_or_else(|| Error::limit("the size of a discriminant", MAX_DISCRIMINANT))? as i64;
    let (forms, power) = (reduced_forms(n)?, if n % 3 == 0 { 3 } else { 1 });
    // No coefficient is above ∏ (1 + |root|).
    let size = |form: &Form| {
        let of_j = form.height() + (TAIL_OF_J * (-form.height()).exp2()).ln_1p() / LN_2;
        let of_root = of_j * power as f64 / 3.0;
        (of_root + (-of_root).exp2().ln_1p() / LN_2) * if form.is_ambiguous() { 1.0 } else { 2.0 }
    };
    let bound = forms.iter().map(size).sum::<f64>();
    watch::reserve(8.0 * forms.len() as f64 * bound, "the class polynomial")?;
    let bits = bound as u32 + GUARD_BITS;
    let huge = Complex::exp(&((pi(bits)? * (Integer::from(n) << (2 * bits)).sqrt()) >> bits), bits)?;
    let factors = watch::map(&forms, |form| {
        watch::checkpoint()?;
        Ok(Rounded::with_root(form.cube_root_of_j(&huge, bits).power(power, bits), form.is_ambiguous(), bits))
    });
    let mut factors = factors.into_iter().collect::<Result<Vec<_>>>()?;
    while factors.len() > 1 {
        let odd = (factors.len() % 2 == 1).then(|| factors.remove(0));
        let products = watch::map(factors.as_chunks().0, |[f, g]| watch::checkpoint().map(|()| f.mul(g, bits)));
        factors = products.into_iter().chain(odd.map(Ok)).collect::<Result<_>>()?;
    }
    let whole = factors[0].to_integers()?;
    Ok(if power == 3 { whole } else { with_cubed_roots(&whole) })
}
