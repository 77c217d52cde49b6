//! The Frobenius automorphism σ of Z_q, by the root of the modulus that is z^p mod p.

use super::Zq;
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
    /// σ(z) or σ^−1(z).
    pub fn image_of_generator(&self, direction: Direction) -> Result<Packed> {
        let field = self.at(1);
        let start = match direction {
            Direction::Forward => field.pow(&field.generator(), self.p())?,
            Direction::Backward => self.conjugates()?.root.clone(),
        };
        if self.degree() == 1 {
            return Ok(self.generator());
        }
        // Newton's step is x·f(x) / (x·f′(x)).
        self.newton_with(&start, |low, high, x| {
            let [value, slope] = high.modulus_at(x, low)?;
            Ok([low.mul(&low.shift_down(&value, low.precision()), &low.cast(x)), slope])
        })
    }

    /// σ^k(a), for any integer k.
    pub fn frobenius(&self, a: &Packed, k: i64) -> Result<Packed> {
        let k = k.rem_euclid(self.degree() as i64) as usize;
        if k == 0 {
            return Ok(a.clone());
        } else if self.precision() == 1 && (k == 1 || *self.p() == 2) {
            return self.power_repeatedly(a, k);
        }
        let image = match self.level.frobenius_image.get() {
            Some(image) => image,
            None => {
                let image = self.image_of_generator(Direction::Forward)?;
                self.level.frobenius_image.get_or_init(|| image)
            }
        };
        self.compose(a, &self.iterate_image(image, k)?)
    }
}
