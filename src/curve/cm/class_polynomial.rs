//! Hilbert's class polynomial ∏ (x − j(τ)), over the reduced forms of a discriminant D (Cohen, 7.6; Enge 2009).
//!
//! Its coefficients are integers (Silverman, C.11). Each form has a root τ in the upper half plane. The complex values
//! j(τ) of `forms.rs` are computed to more bits than any coefficient has, the linear factors are multiplied in a tree,
//! and the coefficients are rounded. If 3 does not divide D, the cube roots γ_2 of the j have an integral polynomial
//! too (Cox, 12.A), whose coefficients have a third of the digits. The polynomial of the j follows from it exactly.
//!
//! In this file q = e^(2πi·τ) and n = −D. The benchmark's part `classes` times the computation.

use super::forms::{QuadraticForm, reduced_forms};
use crate::algebra::complex::{Complex, pi, shifted};
use crate::algebra::integer::Integers;
use crate::algebra::{Polys, Ring};
use crate::error::{CurveError, Error, Result};
use crate::runtime::watch;
use rug::Integer;
use std::f64::consts::LN_2;

/// The largest |D|. Listing the forms takes time in proportion.
const MAX_DISCRIMINANT: usize = 1_000_000_000;

/// |j − 1/q| is below this on the fundamental domain (Enge 2009, from Brisebarre and Philibert's bound on the
/// coefficients of j).
const TAIL_OF_J: f64 = 2115.0;

/// The bits of precision beyond the bound on the coefficients. Half of them absorb the rounding errors. The other half
/// are a check: each coefficient must equal an integer to that many binary places.
const GUARD_BITS: u32 = 96;

/// The coefficients of the monic polynomial whose roots are the j of the curves with the order of discriminant D.
pub fn class_polynomial(discriminant: &Integer) -> Result<Vec<Integer>> {
    if *discriminant >= 0 || discriminant.mod_u(4) > 1 {
        return Err(CurveError::NotDiscriminant.into());
    }
    let n = match (-discriminant.clone()).to_usize() {
        Some(n) if n <= MAX_DISCRIMINANT => n as i64,
        _ => return Err(Error::limit("the size of a discriminant", MAX_DISCRIMINANT)),
    };
    // If 3 divides D, the polynomial of j = γ_2³ is computed directly. Otherwise that of γ_2 comes first.
    if n % 3 == 0 { polynomial_of_powers(n, 3) } else { Ok(with_cubed_roots(&polynomial_of_powers(n, 1)?)) }
}

/// ∏ (x − γ_2^exponent) over the classes of the discriminant −n.
fn polynomial_of_powers(n: i64, exponent: u64) -> Result<Vec<Integer>> {
    let forms = reduced_forms(n)?;
    let bound: f64 = forms.iter().map(|form| bits_of_factor(form, exponent)).sum();
    watch::reserve(8.0 * forms.len() as f64 * bound, "the class polynomial")?;
    let bits = bound as u32 + GUARD_BITS;

    // √n and π·√n, in fixed point.
    let root_of_n = (Integer::from(n) << (2 * bits)).sqrt();
    let exponential = Complex::exp(&((pi(bits)? * root_of_n) >> bits), bits)?;
    let factors = watch::map(&forms, |form| {
        watch::checkpoint()?;
        let root = form.cube_root_of_j(&exponential, bits).power(exponent, bits);
        Ok(RealPoly::with_root(root, form.is_ambiguous(), bits))
    });
    let factors = factors.into_iter().collect::<Result<Vec<_>>>()?;
    RealPoly::product(factors, bits)?.to_integers()
}

/// A bound on log2 ∏ (1 + |root|), over a form and its opposite. The sum over all forms bounds every coefficient.
fn bits_of_factor(form: &QuadraticForm, exponent: u64) -> f64 {
    let of_inverse_q = form.bits_of_inverse_q();
    let of_j = of_inverse_q + (TAIL_OF_J * (-of_inverse_q).exp2()).ln_1p() / LN_2;
    let of_root = of_j * exponent as f64 / 3.0;
    let of_factor = of_root + (-of_root).exp2().ln_1p() / LN_2;
    if form.is_ambiguous() { of_factor } else { 2.0 * of_factor }
}

/// The polynomial whose roots are the cubes of the roots of f. For f = A(x³) + x·B(x³) + x²·C(x³) it is
/// A³ + x·B³ + x²·C³ − 3x·ABC.
fn with_cubed_roots(f: &[Integer]) -> Vec<Integer> {
    let polys = Polys(Integers);
    let section = |first: usize| polys.trim(f.iter().skip(first).step_by(3).cloned().collect());
    let a = section(0);
    let b = section(1);
    let c = section(2);
    let times_x = |g: Vec<Integer>| polys.shift(&g, 1);
    // Two halves of about equal cost, for two cores.
    let with_a = || formula!(polys: a*(a^2 - times_x(formula!(polys: 3*b*c))));
    let without_a = || times_x(formula!(polys: b^3 + times_x(polys.cube(&c))));
    let halves: [&(dyn Fn() -> Vec<Integer> + Sync); 2] = [&with_a, &without_a];
    let halves = watch::map(&halves, |half| half());
    polys.add(&halves[0], &halves[1])
}

/// A real polynomial: integer coefficients times 2^exponent.
struct RealPoly {
    coefficients: Vec<Integer>,
    exponent: i64,
}

impl RealPoly {
    /// x − root for a real root, and else x² − 2·Re(root)·x + |root|².
    fn with_root(root: Complex, is_real: bool, bits: u32) -> Self {
        let one = Complex::real(1.into(), 0);
        let terms =
            if is_real { vec![root.neg(), one] } else { vec![root.norm(), root.neg().times_power_of_two(1), one] };
        // The largest coefficient keeps `bits` bits. `size` is a binary exponent above a value, and `at(e)` gives the
        // value as a multiple of 2^e.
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

    /// The product of at least one factor, by levels of a tree. The pairs of a level go to all cores.
    fn product(mut factors: Vec<Self>, bits: u32) -> Result<Self> {
        while factors.len() > 1 {
            let unpaired = if factors.len() % 2 == 1 { Some(factors.remove(0)) } else { None };
            let (pairs, _) = factors.as_chunks();
            let products = watch::map(pairs, |[f, g]| {
                watch::checkpoint()?;
                Ok(f.mul(g, bits))
            });
            factors = products.into_iter().collect::<Result<_>>()?;
            factors.extend(unpaired);
        }
        Ok(factors.swap_remove(0))
    }

    /// The coefficients, rounded to integers. Fails unless each is an integer to half of the [`GUARD_BITS`].
    fn to_integers(&self) -> Result<Vec<Integer>> {
        let checked_bits = GUARD_BITS / 2;
        let mut integers = Vec::new();
        for c in &self.coefficients {
            // With one unit added, a value just below an integer has the fraction 0, and one just above has 1.
            let fixed: Integer = shifted(c, self.exponent + i64::from(checked_bits)) + 1;
            if fixed.clone().keep_bits(checked_bits) > 1 {
                return Err(Error::Internal("a class polynomial is not integral"));
            }
            integers.push(fixed >> checked_bits);
        }
        Ok(integers)
    }
}
