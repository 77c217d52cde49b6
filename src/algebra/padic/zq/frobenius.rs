//! The Frobenius automorphism σ of Z_q = (Z/p^m)\[z\]/(f).
//!
//! σ fixes the coefficients, so σ(a(z)) = a(σ(z)), and σ(z) is the root of f that is congruent to z^p modulo p.
//! Newton's method finds that root once for each precision. Then σ costs one composition (`compose.rs`), and σ^k about
//! 2·log2(k) compositions. In the residue field σ is the p-th power (`residue_field/pth_power.rs`).
//!
//! In the code, `at(1)` is the residue field; `cast` brings an element to a ring's precision; `shift_down` divides
//! exactly by a power of p.

use super::Zq;
use super::newton::Residual;
use crate::algebra::Ring;
use crate::error::Result;
use crate::kernel::Packed;

/// σ or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Zq {
    /// σ^k(a), for any integer k.
    pub fn frobenius(&self, a: &Packed, k: i64) -> Result<Packed> {
        let k = k.rem_euclid(self.degree() as i64) as usize;
        if k == 0 {
            return Ok(a.clone());
        }
        if self.precision() == 1 && (k == 1 || *self.p() == 2) {
            return self.repeated_pth_power(a, k);
        }
        let sigma_z = match self.tables.frobenius_image.get() {
            Some(sigma_z) => sigma_z,
            None => {
                let sigma_z = self.image_of_generator(Direction::Forward)?;
                self.tables.frobenius_image.get_or_init(|| sigma_z)
            }
        };
        self.compose(a, &self.conjugate_of_generator(sigma_z, k)?)
    }

    /// σ(z) or σ^−1(z).
    pub fn image_of_generator(&self, direction: Direction) -> Result<Packed> {
        let field = self.at(1);
        let start = match direction {
            Direction::Forward => field.pow(&field.generator(), self.p())?,
            Direction::Backward => self.conjugates()?.pth_root.clone(),
        };
        if self.degree() == 1 {
            return Ok(self.generator());
        }
        // Newton's correction is written x·f(x)/(x·f′(x)), since x·f′(x) has the same powers of x as f(x). Here x is a
        // unit, because f is irreducible mod p and d > 1.
        self.newton_with(&start, |low, high, x| {
            let (f_x, x_times_derivative) = high.modulus_at(x, low)?;
            let error = low.mul(&low.shift_down(&f_x, low.precision()), &low.cast(x));
            Ok(Residual { error, derivative: x_times_derivative })
        })
    }

    /// σ^k(z) for k ≥ 1, from σ(z): σ^(i + j)(z) is σ^i(z) composed with σ^j(z).
    pub(super) fn conjugate_of_generator(&self, sigma_z: &Packed, k: usize) -> Result<Packed> {
        if k == 1 {
            return Ok(sigma_z.clone());
        }
        let half = self.conjugate_of_generator(sigma_z, k / 2)?;
        let to_even_power = self.compose(&half, &half)?;
        if k.is_multiple_of(2) {
            Ok(to_even_power)
        } else if self.precision() == 1 && self.pth_power_cost() < self.composition_cost() {
            self.pow(&to_even_power, self.p())
        } else {
            self.compose(&to_even_power, sigma_z)
        }
    }
}
