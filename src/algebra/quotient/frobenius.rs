//! The p-th and the q-th power in F_q\[x\]/(g), where q = p^d.
//!
//! Both maps are ring homomorphisms, so each is determined by the image of x and by its action on the coefficients c_i:
//!
//! ```text
//! (Σ c_i·x^i)^p = Σ c_i^p·(x^p)^i        (Σ c_i·x^i)^q = Σ c_i·(x^q)^i
//! ```
//!
//! One modular composition (`compose.rs`) can therefore replace the log₂ q squarings of a power (von zur Gathen and
//! Shoup 1992). Each map uses whichever of the two methods costs fewer products.

use super::finite::{FiniteQuotient, Substitution};
use crate::algebra::{Field, FiniteField};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The map a → a^exponent, where the exponent is p or a power of q.
pub struct Frobenius<R: FiniteQuotient> {
    field: FiniteField,
    ring: R,
    exponent: Integer,
    /// x^exponent.
    image: R::El,
    /// The substitution of `image` for x, if that is the faster way.
    substitution: Option<Substitution<R::El>>,
}

impl<R: FiniteQuotient> Frobenius<R> {
    /// The map that takes x to `image` = x^exponent, prepared for about `uses` calls. If `uses` is 0, the map always
    /// computes by powering, and only [`Frobenius::x_to_q`] reads `image`.
    pub fn new(field: &FiniteField, ring: &R, exponent: Integer, image: R::El, uses: usize) -> Result<Self> {
        // A power by windows takes a square for each bit, and about a quarter as many other products.
        let products = (exponent.significant_bits() as usize - 1) * 5 / 4;
        let substitution = if uses > 0 && products > 1 { ring.substitution(&image, uses, products)? } else { None };
        Ok(Self { field: field.clone(), ring: ring.clone(), exponent, image, substitution })
    }

    /// The p-th power.
    pub fn of_prime(field: &FiniteField, ring: &R) -> Result<Self> {
        let image = ring.power_of_x(field, field.p())?;
        Self::new(field, ring, field.p().clone(), image, field.degree() - 1)
    }

    /// a^exponent.
    pub fn apply(&self, a: &R::El) -> Result<R::El> {
        let Self { field, ring, .. } = self;
        let Some(substitute) = &self.substitution else { return self.by_powering(a) };
        let fixes_coefficients = field.degree() == 1 || self.exponent != *field.p();
        if fixes_coefficients {
            return substitute(a);
        }
        let conjugates = ring.poly(field, a).iter().map(|c| field.conjugate(c)).collect::<Result<Vec<_>>>()?;
        substitute(&ring.class(field, &conjugates)?)
    }

    /// a^exponent, without a composition.
    fn by_powering(&self, a: &R::El) -> Result<R::El> {
        if !self.exponent.is_power_of_two() {
            return self.ring.pow(a, &self.exponent);
        }
        let mut power = a.clone();
        for _ in 1..self.exponent.significant_bits() {
            watch::checkpoint()?;
            power = self.ring.square(&power);
        }
        Ok(power)
    }

    /// x^q, where this map is the p-th power.
    pub fn x_to_q(&self) -> Result<R::El> {
        let mut power = self.image.clone();
        for _ in 1..self.field.degree() {
            power = self.apply(&power)?;
        }
        Ok(power)
    }

    /// a + φ(a) + … + φ^(count − 1)(a), where φ is this map.
    pub fn trace(&self, a: &R::El, count: usize) -> Result<R::El> {
        let mut sum = a.clone();
        for _ in 1..count {
            sum = self.ring.add(&self.apply(&sum)?, a);
        }
        Ok(sum)
    }

    /// a^((q − 1)/2) = (a·a^p ⋯ a^(p^(d − 1)))^((p − 1)/2), where this map is the p-th power and p is odd.
    pub fn half_power(&self, a: &R::El) -> Result<R::El> {
        let mut norm = a.clone();
        for _ in 1..self.field.degree() {
            norm = self.ring.mul(&self.apply(&norm)?, a);
        }
        self.ring.pow(&norm, &Integer::from(self.field.p() >> 1))
    }
}
