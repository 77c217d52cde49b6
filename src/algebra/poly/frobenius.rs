//! The p-th and the q-th power modulo a polynomial. Each is a ring homomorphism, so the image of x determines it, and
//! a composition can stand for the squarings (von zur Gathen and Shoup).

use super::compose::Composer;
use super::residues::Residues;
use crate::algebra::{Field, Ring};
use crate::error::Result;
use crate::kernel::Packed;
use rug::Integer;

/// The map a → a^exponent, for a power of p.
pub struct Frobenius {
    ring: Residues,
    exponent: Integer,
    /// The image of x.
    pub image: Packed,
    /// The table of that image, if composition is the faster way.
    composer: Option<Composer<Residues>>,
}

impl Frobenius {
    /// For about `uses` calls, where the exponent is p or a power of q.
    pub fn new(ring: &Residues, exponent: Integer, image: Packed, uses: usize) -> Result<Self> {
        let (n, plain) = (ring.degree(), ring.field().plain());
        // The costs in products. The linear algebra of a composition is quadratic, with a small constant.
        let by_squares = (exponent.significant_bits() as usize - 1) * 5 / 4;
        let by_table = 2 * (n / uses.max(1)).isqrt() + n * plain.degree() * plain.n().width() / 150;
        let composer = (uses > 0 && by_table < by_squares).then(|| Composer::new(ring, &image, n, uses)).transpose()?;
        Ok(Self { ring: ring.clone(), exponent, image, composer })
    }

    /// The p-th power.
    pub fn of_prime(ring: &Residues) -> Result<Self> {
        let field = ring.field();
        Self::new(ring, field.p().clone(), ring.power_of_x(field.p())?, field.degree() - 1)
    }

    pub fn apply(&self, a: &Packed) -> Result<Packed> {
        let (ring, field) = (&self.ring, self.ring.field());
        match &self.composer {
            None if self.exponent == 2 => Ok(ring.square(a)),
            None => ring.pow(a, &self.exponent),
            Some(composer) if field.degree() == 1 || self.exponent != *field.p() => composer.evaluate(a),
            Some(composer) => {
                let conjugates = ring.poly(a).iter().map(|c| field.conjugate(c)).collect::<Result<Vec<_>>>()?;
                composer.evaluate(&ring.class(&conjugates)?)
            }
        }
    }

    /// x^q, where this map is the p-th power.
    pub fn x_to_q(&self) -> Result<Packed> {
        (1..self.ring.field().degree()).try_fold(self.image.clone(), |power, _| self.apply(&power))
    }

    /// `a` combined with its first images under this map, `count` values in all.
    pub fn orbit(
        &self,
        a: &Packed,
        count: usize,
        combine: fn(&Residues, &Packed, &Packed) -> Packed,
    ) -> Result<Packed> {
        (1..count).try_fold(a.clone(), |total, _| Ok(combine(&self.ring, &self.apply(&total)?, a)))
    }

    /// a^((q − 1)/2), where this map is the p-th power and p is odd.
    pub fn half_power(&self, a: &Packed) -> Result<Packed> {
        let field = self.ring.field();
        self.ring.pow(&self.orbit(a, field.degree(), Residues::mul)?, &Integer::from(field.p() >> 1))
    }
}
