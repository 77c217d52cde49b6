//! The image of a point under an isogeny, and its maps (`maps.rs`) as rational functions.
//!
//! Over a p-adic ring a point near the kernel has an image near zero, which is known by its parameter t = −x/y in the
//! formal group (`local/formal_group.rs`). So there the image is formed in projective coordinates, with no division.
//!
//! In the code, `Place::own` is the one place of a p-adic ring; `is_local` says that a ring is p-adic.

use super::{Isogeny, Origin};
use crate::algebra::{AnyRing, Element, Place, Poly, Ring};
use crate::curve::local::{least_valuation, no_digit};
use crate::curve::point::Projective;
use crate::curve::{Affine, AnyPoint, Curve};
use crate::error::{Error, Result};
use rug::Rational;

/// The valuation of the scale u in the change of coordinates x = u²·x′ + r that leads to a minimal model of a p-adic
/// curve. It is zero if the curve is minimal already.
fn distance_from_minimal(curve: &Curve<AnyRing>) -> Result<Rational> {
    let change = curve.minimal_at(&Place::own(&curve.ring)?)?.change;
    Ok(change.and_then(|change| least_valuation(&curve.ring, &change.u)).unwrap_or_default())
}

impl Isogeny<AnyRing> {
    /// The image of a point.
    pub fn image(&self, point: &AnyPoint) -> Result<AnyPoint> {
        match (&self.origin, point) {
            (_, AnyPoint::Zero) => Ok(AnyPoint::Zero),
            (Origin::Multiplication(m), _) => self.domain.times(m, point),
            (Origin::Composition { first, second }, _) => second.image(&first.image(point)?),
            (_, AnyPoint::Affine(affine) | AnyPoint::Formal { affine, .. }) => self.affine_image(affine),
            (_, AnyPoint::NearZero { t }) => {
                // Between minimal models the map of formal groups is integral, and a change multiplies t by about u.
                let valuation = least_valuation(&self.domain.ring, t).unwrap_or_default();
                let gain = distance_from_minimal(&self.domain)? - distance_from_minimal(&self.codomain)?;
                self.near_zero(valuation + gain)
            }
        }
    }

    /// The image of a point that is given by its coordinates.
    fn affine_image(&self, Affine { x, y }: &Affine<Element>) -> Result<AnyPoint> {
        let k = &self.domain.ring;
        let polys = self.polys();
        let maps = self.maps()?;
        let at_x = |f: &Poly<AnyRing>| polys.evaluate(f, x);
        let x_numerator = at_x(&maps.x_numerator);
        let denominator = at_x(&maps.x_denominator);
        let kernel = at_x(&maps.kernel);
        let y_numerator = formula!(k: y*at_x(&maps.y_numerator) + at_x(&maps.y_offset));
        if k.is_exact_zero(&denominator) {
            return Ok(AnyPoint::Zero);
        }
        if !k.is_local() {
            let x = formula!(k: x_numerator/denominator)?;
            let y = k.div(&k.div(&y_numerator, &denominator)?, &kernel)?;
            return Ok(AnyPoint::Affine(Affine { x, y }));
        }
        let coordinates =
            Projective { x: formula!(k: x_numerator*kernel), y: y_numerator, z: formula!(k: denominator*kernel) };
        let image = self.codomain.local_point(&coordinates);
        // At a point of order 2 in the kernel all three coordinates vanish, but X ≈ 1/t² still bounds t.
        if let Err(Error::Precision { .. }) = image
            && let Some(of_numerator) = k.valuation(&x_numerator, None)?
            && let Some(of_denominator) = least_valuation(k, &denominator)
        {
            return self.near_zero((of_denominator - of_numerator) / 2u32);
        }
        image
    }

    /// A point of the codomain whose parameter t is unknown, except that v(t) ≥ `valuation`.
    fn near_zero(&self, valuation: Rational) -> Result<AnyPoint> {
        let k = &self.codomain.ring;
        let e = k.ramification();
        // Valuations are multiples of 1/e, so the bound is rounded up to such a multiple.
        let t = k.truncate(&k.zero(), &((valuation * e).ceil() / e))?;
        self.codomain.formal_point(&t)?.ok_or_else(|| no_digit(k))
    }

    /// The x-map, in a ring of rational `functions` over the curves' ring.
    pub fn x_map(&self, functions: &AnyRing) -> Result<Element> {
        let maps = self.maps()?;
        functions.div(&functions.compose(maps.x_numerator.clone())?, &functions.compose(maps.x_denominator.clone())?)
    }

    /// The y-map, as a polynomial in y over rational `functions` of x.
    pub fn y_map(&self, functions: &AnyRing) -> Result<Vec<Element>> {
        let maps = self.maps()?;
        let denominator = functions.compose(self.polys().mul(&maps.x_denominator, &maps.kernel))?;
        let over_denominator = |f: &Poly<AnyRing>| {
            if f.is_empty() {
                return Ok(functions.zero());
            }
            functions.div(&functions.compose(f.clone())?, &denominator)
        };
        Ok(vec![over_denominator(&maps.y_offset)?, over_denominator(&maps.y_numerator)?])
    }
}
