//! The p-th and the q-th power modulo a polynomial. Each is a ring homomorphism, so the image of x determines it, and
//! a composition can stand for the squarings (von zur Gathen and Shoup).

use super::cosets::{Cosets, Substitution};
use crate::algebra::Field;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The map a → a^exponent, for a power of p.
pub struct Frobenius<R: Cosets> {
    ring: R,
    exponent: Integer,
    /// The image of x.
    image: R::El,
    /// Its substitution, if that is the faster way.
    substitution: Option<Substitution<R::El>>,
}

impl<R: Cosets> Frobenius<R> {
    /// For about `uses` calls, where the exponent is p or a power of q.
    pub fn new(ring: &R, exponent: Integer, image: R::El, uses: usize) -> Result<Self> {
        let products = (exponent.significant_bits() as usize - 1) * 5 / 4;
        let substitution = if uses > 0 && products > 1 { ring.substitution(&image, uses, products)? } else { None };
        Ok(Self { ring: ring.clone(), exponent, image, substitution })
    }

    /// The p-th power.
    pub fn of_prime(ring: &R) -> Result<Self> {
        let field = ring.field();
        Self::new(ring, field.p().clone(), ring.power_of_x(field.p())?, field.degree() - 1)
    }

    pub fn apply(&self, a: &R::El) -> Result<R::El> {
        let (ring, field) = (&self.ring, self.ring.field());
        match &self.substitution {
            None if self.exponent.is_power_of_two() => (1..self.exponent.significant_bits())
                .try_fold(a.clone(), |power, _| watch::checkpoint().map(|()| ring.square(&power))),
            None => ring.pow(a, &self.exponent),
            Some(substitute) if field.degree() == 1 || self.exponent != *field.p() => substitute(a),
            Some(substitute) => {
                let conjugates = ring.poly(a).iter().map(|c| field.conjugate(c)).collect::<Result<Vec<_>>>()?;
                substitute(&ring.class(&conjugates)?)
            }
        }
    }

    /// x^q, where this map is the p-th power.
    pub fn x_to_q(&self) -> Result<R::El> {
        (1..self.ring.field().degree()).try_fold(self.image.clone(), |power, _| self.apply(&power))
    }

    /// `a` combined with its first images under this map, `count` values in all.
    pub fn orbit(&self, a: &R::El, count: usize, combine: fn(&R, &R::El, &R::El) -> R::El) -> Result<R::El> {
        (1..count).try_fold(a.clone(), |total, _| Ok(combine(&self.ring, &self.apply(&total)?, a)))
    }

    /// a^((q − 1)/2), where this map is the p-th power and p is odd.
    pub fn half_power(&self, a: &R::El) -> Result<R::El> {
        let field = self.ring.field();
        self.ring.pow(&self.orbit(a, field.degree(), R::mul)?, &Integer::from(field.p() >> 1))
    }
}
