//! The isogeny of odd prime degree ℓ at a root h of the modular polynomial (Elkies 1998; Schoof 1995, sections 7 and
//! 8).
//!
//! The curve y² = x³ + A·x + B over a field of characteristic p is deformed with a parameter ε as in `eisenstein.rs`,
//! and h is deformed with it. D is d/dε, and a jet is a truncated series in ε. As a modular form, h is
//! ±ℓ·η(ℓτ)²·η(τ)^(2r−2) with r = (1 − ℓ) mod 12 (`table.rs`). Since D·log η = E2/24, the derivatives of h give the
//! Eisenstein series F2, F4 and F6 at ℓτ:
//!
//! ```text
//! F2 = (12·Dh/h − (r − 1)·E2)/ℓ,        F4 = F2² − 12·D·F2/ℓ,        F6 = F2·F4 − 3·D·F4/ℓ.
//! ```
//!
//! At ε = 0 the image has A′ = −3ℓ⁴·F4 and B′ = −2ℓ⁶·F6, and the roots of the kernel's polynomial have the sum ℓ²·F2/2.
//! Comparing the two ℘-functions then gives all their power sums, in O(ℓ²) products. The method needs p > ℓ.

use super::eisenstein::{EisensteinValues, MovingCurve};
use super::jets::{Jet, lift_simple_root};
use super::modular::ModularPolynomial;
use super::table::eta_exponent;
use crate::algebra::{FiniteField, Polys, Ring, Scalar};
use crate::curve::Curve;
use crate::error::Result;

/// The number of terms of h that an isogeny needs, since F6 depends on the first three derivatives of h.
pub const JET_TERMS: usize = 4;

/// The image y² = x³ + A′·x + B′ of an isogeny.
pub struct ElkiesImage {
    pub a: Scalar,
    pub b: Scalar,
    /// The sum of the roots of the kernel's polynomial.
    first_sum: Scalar,
}

impl ElkiesImage {
    /// The isogeny at a simple `root` of the `modular` polynomial of the curve whose E4 and E6 are the `values`.
    pub fn new(values: &EisensteinValues<FiniteField>, modular: &ModularPolynomial, root: &Scalar) -> Result<Self> {
        let moving = values.moving(JET_TERMS)?;
        let h = lift_simple_root(&moving.values.ring, &modular.moving(&moving.values)?, root)?;
        Self::at(&moving, modular.l, &h)
    }

    /// The isogeny at a root h that is known as a jet.
    pub fn at(moving: &MovingCurve, l: usize, h: &Jet) -> Result<Self> {
        let jets = &moving.values.ring;
        let polys = &jets.polys;
        let k = jets.base();
        let r = eta_exponent(l) as i64;
        let l = k.int(l as i64);
        let over_l = formula!(k: 1/l)?;
        // n·f/ℓ.
        let scaled = |n: i64, f: &Jet| polys.scalar_mul(f, &k.times(n, &over_l));
        let d = |f: &Jet| polys.derivative(f);

        let dh_over_h = jets.div(&d(h), h)?;
        let f2 = formula!(jets: scaled(12, &dh_over_h) - scaled(r - 1, &moving.e2));
        let f4 = formula!(jets: f2^2 - scaled(12, &d(&f2)));
        let f6 = formula!(jets: f2*f4 - scaled(3, &d(&f4)));

        let at_zero = |f: &Jet| polys.coefficient(f, 0);
        Ok(Self {
            a: formula!(k: -3*l^4*at_zero(&f4)),
            b: formula!(k: -2*l^6*at_zero(&f6)),
            first_sum: formula!(k: (l^2*at_zero(&f2))/2)?,
        })
    }

    /// The polynomial of the kernel, of degree n = (ℓ − 1)/2.
    ///
    /// The H_i are the differences between the Laurent coefficients of the two ℘-functions, and the s_i are the power
    /// sums of the roots. The code calls the two lists `laurent` and `sums`.
    ///
    /// ```text
    /// H_0 = 0,    H_1 = (A − A′)/5,    H_2 = (B − B′)/7,
    /// (2i + 3)·H_i     = 3/(i − 2)·Σ H_j·H_(i−1−j) − (2i − 3)·A·H_(i−2) − (2i − 6)·B·H_(i−3),
    /// (2i + 1)·s_(i+1) = H_i/2 − (2i − 1)·A·s_(i−1) − (2i − 2)·B·s_(i−2).
    /// ```
    pub fn kernel(&self, curve: &Curve<FiniteField>, l: usize) -> Result<Vec<Scalar>> {
        let Curve { ring: k, a4: a, a6: b, .. } = curve;
        let n = l / 2;
        // No divisor below exceeds 2n + 1 = ℓ.
        let inverses = k.inverses(&(1..=l as i64).map(|i| k.int(i)).collect::<Vec<_>>())?;
        let over = |value: &Scalar, i: usize| k.mul(value, &inverses[i - 1]);

        let mut laurent = vec![k.zero(), over(&formula!(k: a - self.a), 5)];
        if n > 2 {
            laurent.push(over(&formula!(k: b - self.b), 7));
        }
        for i in 3..n {
            let inner = &laurent[1..i - 1];
            let convolution = over(&k.dot(inner.iter().zip(inner.iter().rev())), i - 2);
            let a_term = k.times(2 * i as i64 - 3, &formula!(k: a*laurent[i - 2]));
            let b_term = k.times(2 * i as i64 - 6, &formula!(k: b*laurent[i - 3]));
            laurent.push(over(&formula!(k: 3*convolution - a_term - b_term), 2 * i + 3));
        }

        let mut sums = vec![k.int(n as i64), self.first_sum.clone()];
        for i in 1..n {
            let a_term = k.times(2 * i as i64 - 1, &formula!(k: a*sums[i - 1]));
            let b_term = if i == 1 { k.zero() } else { k.times(2 * i as i64 - 2, &formula!(k: b*sums[i - 2])) };
            sums.push(over(&formula!(k: over(&laurent[i], 2) - a_term - b_term), 2 * i + 1));
        }
        // Newton's identities.
        Polys(k.clone()).with_power_sums_by(&sums[1..], |i, total| Ok(k.neg(&over(&total, i))))
    }
}

#[cfg(test)]
mod tests {
    use super::super::table::ModularTable;
    use super::*;

    /// The values are PARI's: `ellisogeny` of each kernel gives the image.
    #[test]
    fn the_isogenies_of_a_small_curve() {
        let k = FiniteField::prime(&1009.into());
        let curve = Curve::short(&k, k.int(1), k.int(3));
        let table = ModularTable::shared(&1009.into(), 5..8).unwrap();
        let values = EisensteinValues::of(&curve).unwrap();
        let all = |integers: &[i64]| integers.iter().map(|&c| k.int(c)).collect::<Vec<_>>();
        let cases = [
            (5, &[241, 150, 0, 28, 0, 0, 1][..], 450, &[441, 997], &[351, 425, 1][..]),
            (7, &[268, 675, 221, 0, 580, 0, 232, 0, 1], 506, &[645, 457], &[116, 538, 100, 1]),
        ];
        for (l, polynomial, root, coefficients, kernel) in cases {
            let modular = ModularPolynomial::new(&values, l, &table).unwrap();
            assert_eq!(modular.polynomial, all(polynomial));
            let image = ElkiesImage::new(&values, &modular, &k.int(root)).unwrap();
            assert_eq!(image.kernel(&curve, l).unwrap(), all(kernel));
            assert_eq!(vec![image.a, image.b], all(coefficients));
        }
    }
}
