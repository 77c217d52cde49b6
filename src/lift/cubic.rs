//! The model Y² = f(x) of a curve, where Y = y + (a1·x + a3)/2. The formulas for odd p are written on this model.

use crate::algebra::{Poly, Ring};
use crate::curve::Curve;
use crate::error::{Error, Result};

/// f = x³ + a2·x² + a4·x + a6. These equal the curve's own a2, a4 and a6 only if a1 = a3 = 0.
pub struct MonicCubic<T> {
    pub a2: T,
    pub a4: T,
    pub a6: T,
}

impl<T: Clone> MonicCubic<T> {
    /// The f of a curve.
    pub fn of<R: Ring<El = T>>(curve: &Curve<R>) -> Result<Self> {
        let [a6, a4, a2, _] = curve.cubic()?.try_into().map_err(|_| Error::Internal("a cubic has another degree"))?;
        Ok(Self { a2, a4, a6 })
    }

    /// The same cubic with `f` applied to its coefficients.
    pub fn map(&self, f: impl Fn(&T) -> T) -> Self {
        Self { a2: f(&self.a2), a4: f(&self.a4), a6: f(&self.a6) }
    }

    /// f as a polynomial over `ring`.
    pub fn polynomial<R: Ring<El = T>>(&self, ring: &R) -> Poly<R> {
        vec![self.a6.clone(), self.a4.clone(), self.a2.clone(), ring.one()]
    }

    /// The curve with this f, a1 and a3.
    pub fn into_curve<R: Ring<El = T>>(self, ring: &R, a1: T, a3: T) -> Result<Curve<R>> {
        Curve::with_cubic(ring, a1, a3, &[self.a6, self.a4, self.a2])
    }
}
