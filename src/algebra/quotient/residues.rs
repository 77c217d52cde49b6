//! Polynomials over a finite field modulo one polynomial, for long chains of products. An element is a flat vector.

use super::compose::Flat;
use crate::algebra::field::ShortRing;
use crate::algebra::quotient::Runs;
use crate::algebra::ring::by_windows;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::kernel::{Matrix, Modulus, Operand, Packed};
use crate::runtime::watch;
use rug::Integer;
use std::ops::Range;
use std::sync::Arc;

/// F_q\[x\]/(g). Clones share their tables.
#[derive(Clone)]
pub struct Residues {
    polys: Polys<FiniteField>,
    modulus: Arc<[Scalar]>,
    runs: Runs,
}

/// The flat vector of the first `len` coefficients.
fn flatten(field: &FiniteField, f: &[Scalar], len: usize) -> Packed {
    let stride = field.as_zq().run();
    let mut flat = field.as_zq().n().zeros(len * stride);
    f.iter().take(len).enumerate().for_each(|(i, c)| field.write(c, &mut flat, i * stride));
    flat
}

impl Residues {
    /// The ring modulo a monic polynomial of positive degree.
    pub fn new(field: &FiniteField, modulus: &[Scalar]) -> Result<Self> {
        let runs = Runs::new(field.as_zq(), flatten(field, modulus, modulus.len() - 1))?;
        Ok(Self { polys: Polys(field.clone()), modulus: modulus.into(), runs })
    }

    pub fn field(&self) -> &FiniteField {
        &self.polys.0
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The class of any polynomial.
    pub fn class(&self, f: &[Scalar]) -> Result<Packed> {
        Ok(flatten(self.field(), &self.polys.rem(f, &self.modulus)?, self.degree()))
    }

    /// The shortest polynomial of a class.
    pub fn poly(&self, a: &Packed) -> Vec<Scalar> {
        (0..a.used()).step_by(self.stride()).map(|at| self.field().read(a, at)).collect()
    }

    /// The monic greatest common divisor with the modulus.
    pub fn gcd(&self, a: &Packed) -> Result<Vec<Scalar>> {
        self.polys.gcd(&self.modulus, &self.poly(a))
    }

    /// c·a.
    pub fn stretch(&self, a: &Packed, c: &Scalar) -> Packed {
        self.runs.stretch(a, &self.field().pack(c))
    }

    /// x·a.
    pub fn times_x(&self, a: &Packed) -> Packed {
        self.runs.times_x(a)
    }

    /// The class of x.
    pub fn x(&self) -> Packed {
        self.times_x(&self.one())
    }

    /// The ring on scalars, if a power is faster there.
    fn short(&self, exponent: &Integer) -> Option<ShortRing> {
        ShortRing::new(self.field(), self.runs.over_scalars().filter(|_| exponent.significant_bits() > 16)?)
    }

    /// x^exponent.
    pub fn power_of_x(&self, exponent: &Integer) -> Result<Packed> {
        if let Some(short) = self.short(exponent) {
            return short.pow(None, exponent);
        }
        // The leading bits give a monomial that needs no reduction.
        let bits = exponent.significant_bits().saturating_sub(self.degree().ilog2());
        let leading = Integer::from(exponent >> bits).to_usize_wrapping();
        let mut power = self.runs.monomial(leading);
        for bit in (0..bits).rev() {
            watch::checkpoint()?;
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.times_x(&power);
            }
        }
        Ok(power)
    }
}

impl Flat for Residues {
    fn n(&self) -> &Modulus {
        self.runs.n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        self.runs.operand(a)
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        self.runs.product(a, b)
    }

    fn stride(&self) -> usize {
        self.runs.stride()
    }

    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        self.runs.combination(rows, f, range)
    }
}

impl Ring for Residues {
    type El = Packed;

    fn integer(&self, n: &Integer) -> Packed {
        self.runs.integer(n)
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().add(a, b)
    }

    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().sub(a, b)
    }

    fn neg(&self, a: &Packed) -> Packed {
        self.n().neg(a)
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.runs.mul(a, b)
    }

    fn inv(&self, a: &Packed) -> Result<Packed> {
        self.class(&self.polys.inverse_mod(&self.poly(a), &self.modulus)?)
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }

    fn pow(&self, a: &Packed, exponent: &Integer) -> Result<Packed> {
        match self.short(exponent) {
            Some(short) => short.pow(Some(a), exponent),
            None => by_windows(self, a, exponent, |a| self.operand(a), |a, kept| self.product(&self.operand(a), kept)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Quotient;
    use crate::algebra::field::tests::{field, monic};
    use crate::algebra::quotient::{Composer, Frobenius};
    use crate::runtime::Rng;

    #[test]
    fn flat_arithmetic_agrees_with_polynomials() {
        let mut rng = Rng::new(5);
        for (bits, d) in [(1, 1), (2, 1), (31, 1), (64, 1), (130, 1), (1, 5), (20, 3), (66, 2)] {
            for degree in [1, 2, 7, 25, 41, 64, 65] {
                let k = field(bits, d);
                let [g, a] = [degree, degree + 1].map(|degree| monic(&k, degree, &mut rng));
                let (flat, plain) = (Residues::new(&k, &g).unwrap(), Quotient::new(k.clone(), g).unwrap());
                let (class, a, exponent) = (flat.class(&a).unwrap(), plain.reduce(a), Integer::from(0x1_85b0));
                assert_eq!(flat.poly(&flat.pow(&class, &exponent).unwrap()), plain.pow(&a, &exponent).unwrap());
                let image = Frobenius::of_prime(&flat).and_then(|map| map.x_to_q()).unwrap();
                assert_eq!(image, flat.pow(&flat.x(), &k.q()).unwrap());
                let composed = Composer::new(&flat, &image, degree, 1).unwrap().evaluate(&class).unwrap();
                assert_eq!(composed, flat.pow(&class, &k.q()).unwrap());
            }
        }
    }
}
