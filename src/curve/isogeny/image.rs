//! What an isogeny gives: the images of points, its maps as functions, and the polynomial of its kernel.

use super::Origin;
use super::dual::{exact_quotient, pivot};
use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Place, Polys, Ring};
use crate::curve::Affine;
use crate::curve::local::{least_valuation, no_digit};
use crate::curve::{AnyPoint, Curve, Isogeny};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Rational;

/// The valuation of the u that leads to a minimal model of a p-adic curve.
fn excess(curve: &Curve<AnyRing>) -> Result<Rational> {
    let change = curve.minimal_at(&Place::own(&curve.ring)?)?.change;
    Ok(change.and_then(|change| least_valuation(&curve.ring, &change.u)).unwrap_or_default())
}

/// A g of a given degree whose square is a multiple of f, if there is one, where 2 is not zero.
fn square_root(polys: &Polys<AnyRing>, f: &[Element], degree: usize) -> Result<Option<Vec<Element>>> {
    let k = &polys.0;
    // The series begins at the end of f that costs no digits to divide by.
    let is_rising = k.is_local() && pivot(k, f)? == 0;
    let (degree, series) = match polys.known_degree(f) {
        _ if is_rising => (degree, f.to_vec()),
        visible => (visible.unwrap_or(0) / 2, polys.reverse(f, visible.unwrap_or(0))),
    };
    let (series, mut root) = (polys.scalar_mul(&series, &k.inv(&series[0])?), vec![k.one()]);
    for i in 1..=degree {
        watch::checkpoint()?;
        let known = (1..i).fold(k.zero(), |sum, j| k.add(&sum, &k.mul(&root[j], &root[i - j])));
        root.push(k.unscale(&k.sub(&polys.coefficient(&series, i), &known), &2.into())?);
    }
    let is_square = polys.equal(&polys.square(&root), &series);
    Ok(is_square.then(|| if is_rising { polys.trim(root) } else { polys.reverse(&root, degree) }))
}

impl Isogeny<AnyRing> {
    /// A point of the codomain whose parameter is only known to have at least a valuation.
    fn near_zero(&self, valuation: Rational) -> Result<AnyPoint> {
        let k = &self.codomain.ring;
        let t = k.truncate(&k.zero(), &((valuation * k.ramification()).ceil() / k.ramification()))?;
        self.codomain.formal_point(&t)?.ok_or_else(|| no_digit(k))
    }

    fn affine_image(&self, Affine { x, y }: &Affine<Element>) -> Result<AnyPoint> {
        let (k, polys, maps) = (&self.domain.ring, self.polys(), self.maps()?);
        let [above, below, kernel] =
            [&maps.x_numerator, &maps.x_denominator, &maps.kernel].map(|f| polys.evaluate(f, x));
        let y_numerator = k.add(&k.mul(y, &polys.evaluate(&maps.y_numerator, x)), &polys.evaluate(&maps.y_offset, x));
        if k.is_exact_zero(&below) {
            return Ok(AnyPoint::Zero);
        } else if !k.is_local() {
            return Ok(AnyPoint::Affine(Affine {
                x: k.div(&above, &below)?,
                y: k.div(&k.div(&y_numerator, &below)?, &kernel)?,
            }));
        }
        let image = self.codomain.local_point(&[k.mul(&above, &kernel), y_numerator, k.mul(&below, &kernel)]);
        match (image, k.valuation(&above, None)?, least_valuation(k, &below)) {
            // At a point of order 2 in the kernel all three coordinates vanish, but x = 1/t² still bounds t.
            (Err(Error::Precision { .. }), Some(above), Some(below)) => self.near_zero((below - above) / 2u32),
            (image, ..) => image,
        }
    }

    /// The image of a point.
    pub fn image(&self, point: &AnyPoint) -> Result<AnyPoint> {
        match (&self.origin, point) {
            (_, AnyPoint::Zero) => Ok(AnyPoint::Zero),
            (Origin::Multiplication(m), _) => self.domain.times(m, point),
            (Origin::Composition(parts), _) => parts[0].image(&parts[1].image(point)?),
            (_, AnyPoint::Affine(coordinates) | AnyPoint::Formal { affine: coordinates, t: _ }) => {
                self.affine_image(coordinates)
            }
            // Between minimal models the map of formal groups is integral.
            (_, AnyPoint::NearZero { t }) => {
                let valuation = least_valuation(&self.domain.ring, t).unwrap_or_default();
                self.near_zero(valuation + excess(&self.domain)? - excess(&self.codomain)?)
            }
        }
    }

    /// The same isogeny with denominators whose coefficients are integral at a place, and not all divisible there.
    pub fn with_primitive_maps(&self, place: &Place) -> Result<Self> {
        let polys = self.polys();
        let scaled = self.rewritten(|maps| {
            let [x, y] = [&maps.x_denominator, &maps.kernel].map(|f| place.least_order(&polys.0, f));
            let (x, y) = (x?.unwrap_or(0), y?.unwrap_or(0));
            let contents = [x, x, x + y, x + y, y];
            let parts = [
                &mut maps.x_numerator,
                &mut maps.x_denominator,
                &mut maps.y_numerator,
                &mut maps.y_offset,
                &mut maps.kernel,
            ];
            for (f, content) in parts.into_iter().zip(contents) {
                *f = polys.try_map(f, |c| place.shift(c, -content))?;
            }
            Ok(())
        })?;
        // The parts of a composition may pass through a model that is not good.
        Ok(if matches!(self.origin, Origin::Multiplication(_)) { scaled } else { scaled.with_origin(Origin::Maps) })
    }

    /// The x-map, in a ring of rational `functions` over the curves' ring.
    pub fn x_map(&self, functions: &AnyRing) -> Result<Element> {
        let maps = self.maps()?;
        functions.div(&functions.compose(maps.x_numerator.clone())?, &functions.compose(maps.x_denominator.clone())?)
    }

    /// The y-map, as a polynomial in y over rational `functions` of x.
    pub fn y_map(&self, functions: &AnyRing) -> Result<Vec<Element>> {
        let maps = self.maps()?;
        let below = functions.compose(self.polys().mul(&maps.x_denominator, &maps.kernel))?;
        let part = |f: &Vec<Element>| {
            if f.is_empty() { Ok(functions.zero()) } else { functions.div(&functions.compose(f.clone())?, &below) }
        };
        Ok(vec![part(&maps.y_offset)?, part(&maps.y_numerator)?])
    }

    /// The polynomial whose roots are the x of the kernel's points, each once if the isogeny is separable.
    ///
    /// The denominator of the x-map is T·S², where T belongs to the points of order 2, and this polynomial is T·S.
    pub fn kernel(&self) -> Result<Vec<Element>> {
        let (k, polys, maps) = (&self.domain.ring, self.polys(), self.maps()?);
        if maps.is_reduced {
            return Ok(maps.kernel.clone());
        } else if k.is_exact_zero(&k.int(2)) {
            return factor::radical(k, &maps.x_denominator);
        }
        let (cubic, degree) = (self.domain.two_torsion().to_vec(), self.size()?);
        let candidates = match k.is_exact() {
            true => vec![polys.gcd(&cubic, &maps.x_denominator)?],
            false if degree % 2 == 1 => vec![polys.one()],
            false => factor::roots(k, &cubic)?.iter().map(|e| polys.linear(e)).chain([cubic]).collect(),
        };
        let mut found = Vec::new();
        for two_torsion in candidates.into_iter().filter(|t| t.len() <= degree) {
            let square = exact_quotient(&polys, &maps.x_denominator, &two_torsion)?;
            if polys.equal(&polys.mul(&square, &two_torsion), &maps.x_denominator) {
                let root = square_root(&polys, &square, (degree - two_torsion.len()) / 2)?;
                found.extend(root.map(|root| polys.mul(&root, &two_torsion)));
            }
        }
        let unknown =
            || Error::precision("the kernel's points of order 2 are not known", k.precision_cap().unwrap_or(0) + 1);
        found.pop().filter(|_| found.is_empty()).ok_or_else(unknown)
    }
}
