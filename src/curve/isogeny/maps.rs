//! The rational maps of an isogeny.
//!
//! An isogeny commutes with −1, so it takes (x, y) to (X, Y), where X is a function of x and Y is linear in y:
//!
//! ```text
//! X = x_numerator / x_denominator,        Y = (y·y_numerator + y_offset) / (x_denominator·kernel).
//! ```
//!
//! In characteristic 0 an isogeny of degree n has an `x_numerator` of degree n and an `x_denominator` of degree n − 1.
//! These formal degrees are used in every ring, also where the leading coefficients vanish.
//!
//! The maps are reduced if the polynomial `kernel` has no repeated root in characteristic 0.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::Curve;
use crate::error::Result;

/// The five polynomials of the maps.
#[derive(Clone)]
pub struct Maps<R: Ring> {
    pub x_numerator: Poly<R>,
    pub x_denominator: Poly<R>,
    pub y_numerator: Poly<R>,
    /// Zero between curves with a1 = a3 = 0.
    pub y_offset: Poly<R>,
    /// A polynomial whose roots are the x of the kernel's points.
    pub kernel: Poly<R>,
    /// The degree that `kernel` has in characteristic 0.
    pub kernel_degree: usize,
    /// Whether `kernel` has each of those roots once in characteristic 0.
    pub is_reduced: bool,
}

/// The parts of [`Maps`] that determine the rest, where 2 is not zero.
pub struct MapParts<R: Ring> {
    pub x_numerator: Poly<R>,
    pub x_denominator: Poly<R>,
    pub y_numerator: Poly<R>,
    pub kernel: Poly<R>,
    pub kernel_degree: usize,
}

impl<R: Ring> Maps<R> {
    /// Maps with a reduced `kernel`, whose `y_offset` is still zero.
    pub fn new(parts: MapParts<R>) -> Self {
        let MapParts { x_numerator, x_denominator, y_numerator, kernel, kernel_degree } = parts;
        Self { x_numerator, x_denominator, y_numerator, y_offset: Vec::new(), kernel, kernel_degree, is_reduced: true }
    }

    /// The maps with the `y_offset` for which 2Y + a1·X + a3 is a multiple of 2y + a1·x + a3, as it must be because the
    /// isogeny commutes with −1.
    pub(super) fn completed(self, domain: &Curve<R>, codomain: &Curve<R>) -> Result<Self> {
        let polys = Polys(domain.ring.clone());
        let y_offset =
            formula!(polys: (self.y_numerator*domain.y_coefficient() - self.image_y_coefficient(codomain))/2)?;
        Ok(Self { y_offset, ..self })
    }

    /// The codomain's a1·X + a3, times the denominator of Y.
    pub(super) fn image_y_coefficient(&self, codomain: &Curve<R>) -> Poly<R> {
        let polys = Polys(codomain.ring.clone());
        let a1_term = polys.scalar_mul(&self.x_numerator, &codomain.a1);
        let a3_term = polys.scalar_mul(&self.x_denominator, &codomain.a3);
        formula!(polys: self.kernel*(a1_term + a3_term))
    }

    /// The maps followed by −1, which takes Y to −Y − a1·X − a3.
    pub(super) fn negated(self, codomain: &Curve<R>) -> Self {
        let polys = Polys(codomain.ring.clone());
        let y_numerator = formula!(polys: -self.y_numerator);
        let y_offset = formula!(polys: -(self.y_offset + self.image_y_coefficient(codomain)));
        Self { y_numerator, y_offset, ..self }
    }

    /// The maps with `f` applied to each polynomial.
    pub(super) fn map<S: Ring>(&self, f: impl Fn(&Poly<R>) -> Result<Poly<S>>) -> Result<Maps<S>> {
        Ok(Maps {
            x_numerator: f(&self.x_numerator)?,
            x_denominator: f(&self.x_denominator)?,
            y_numerator: f(&self.y_numerator)?,
            y_offset: f(&self.y_offset)?,
            kernel: f(&self.kernel)?,
            kernel_degree: self.kernel_degree,
            is_reduced: self.is_reduced,
        })
    }
}
