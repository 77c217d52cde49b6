//! The dual of an isogeny of odd degree ℓ = 2n + 1, from its kernel polynomial K and Vélu's formulas.
//!
//! The kernel is the image of the rest of the ℓ-torsion: ψ_ℓ = kernel·x_denominator^n·K(x_map). That gives the values of K at
//! n + 1 points, each from a value of ψ_ℓ, so no polynomial of degree ℓ² is written.

use super::dual::MAX_DEGREE;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::curve::MapParts;
use crate::curve::{DivisionPolynomials, Isogeny, Maps};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// Whether `a` can be divided by, with no loss of digits.
fn is_unit(k: &AnyRing, a: &Element) -> bool {
    !k.is_zero(a) && (k.is_exact() || k.valuation(a, None).is_ok_and(|v| v.is_some_and(|v| v == 0)))
}

/// The polynomial through some points (x, y) with distinct x, by Lagrange's formula.
fn interpolate(polys: &Polys<AnyRing>, points: &[[Element; 2]]) -> Result<Vec<Element>> {
    /// Σ c/(X − x) over some pairs (x, c), as a numerator and a denominator.
    fn sum(polys: &Polys<AnyRing>, terms: &[[Element; 2]]) -> [Vec<Element>; 2] {
        if let [[x, c]] = terms {
            return [polys.constant(c.clone()), polys.linear(x)];
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let ([a, b], [c, d]) = (sum(polys, left), sum(polys, right));
        [polys.add(&polys.mul(&a, &d), &polys.mul(&b, &c)), polys.mul(&b, &d)]
    }
    let k = &polys.0;
    let weighted = watch::map(points, |point @ [x, y]| {
        watch::checkpoint()?;
        let others = points.iter().filter(|other| !std::ptr::eq(*other, point));
        Ok([x.clone(), k.div(y, &others.fold(k.one(), |product, other| k.mul(&product, &k.sub(x, &other[0]))))?])
    });
    let [numerator, _] = sum(polys, &weighted.into_iter().collect::<Result<Vec<_>>>()?);
    Ok(numerator)
}

impl Isogeny<AnyRing> {
    /// The x of the image of a point with this x, and K there, unless the point is in the kernel or reduces to it.
    fn sample(&self, x: &Element, degree: usize) -> Result<Option<[Element; 2]>> {
        watch::checkpoint()?;
        let (k, polys, maps) = (&self.domain.ring, self.polys(), self.maps()?);
        let [above, below, kernel] =
            [&maps.x_numerator, &maps.x_denominator, &maps.kernel].map(|f| polys.evaluate(f, x));
        if !is_unit(k, &below) || !is_unit(k, &kernel) {
            return Ok(None);
        }
        let psi = DivisionPolynomials::new(&self.domain, k.clone(), |f| polys.evaluate(f, x)).f(degree)?;
        Ok(Some([k.div(&above, &below)?, k.div(&psi, &k.mul(&kernel, &k.power(&below, degree / 2)?))?]))
    }

    /// K, if the residue field has enough points with distinct images.
    fn dual_kernel(&self, degree: usize) -> Result<Option<Vec<Element>>> {
        let (k, wanted) = (&self.domain.ring, degree / 2 + 1);
        let field = if k.is_local() { k.residue_field()? } else { k };
        // An image has at most `degree` points above it, but few have that many.
        let tries = field.cardinality().unwrap_or_default().min(Integer::from(8 * degree)).to_usize_wrapping();
        let (mut points, mut seen, mut next) = (Vec::new(), std::collections::BTreeSet::new(), 0);
        while points.len() < wanted && next < tries {
            let numbers: Vec<_> = (next..tries.min(next + wanted - points.len())).collect();
            next += numbers.len();
            let samples = watch::map(&numbers, |&number| {
                let x = field.element_number(&number.into())?;
                self.sample(&if k.is_local() { k.lift(&x)? } else { x }, degree)
            });
            for point in samples.into_iter().filter_map(Result::transpose) {
                let point = point?;
                let residue = if k.is_local() { k.reduce(&point[0]) } else { Ok(point[0].clone()) };
                let Ok(residue) = residue else { return Ok(None) };
                if seen.insert(field.number_of(&residue)?) {
                    points.push(point);
                }
            }
        }
        (points.len() == wanted).then(|| interpolate(&self.polys(), &points)).transpose()
    }

    /// The dual over a finite field or a p-adic ring, if it is separable and its kernel can be interpolated.
    pub(super) fn interpolated_dual(&self) -> Result<Option<Self>> {
        let (k, polys, own, degree) = (&self.domain.ring, self.polys(), self.maps()?, self.size()?);
        let (n, c) = (degree / 2, &self.multiplier);
        let is_suitable = degree % 2 == 1 && degree > 3 && own.is_reduced && !k.is_zero(&k.int(6));
        // The formulas divide by the square of the dual's multiplier ℓ/c, which a small degree can avoid.
        let keeps_digits = k.is_local() && k.div(&k.int(degree as i64), c).is_ok_and(|ratio| is_unit(k, &ratio));
        if !is_suitable || !(k.is_finite() || keeps_digits || (k.is_local() && degree > MAX_DEGREE)) {
            return Ok(None);
        }
        let Some(kernel) = self.dual_kernel(degree)?.filter(|kernel| polys.known_degree(kernel) == Some(n)) else {
            return Ok(None);
        };
        // ψ_ℓ leads with ℓ. So for maps that are scaled as a lift's are, K leads with ℓ/c, and has all its digits.
        let is_scaled = k.equal(&polys.coefficient(&own.kernel, n), c)
            && polys.equal(&polys.square(&own.kernel), &own.x_denominator);
        let multiplier = if is_scaled { kernel[n].clone() } else { k.div(&k.int(degree as i64), c)? };
        // Vélu's image is moved by r and scaled by the multiplier, and must then be the domain.
        let (f, square) = (self.codomain.cubic()?, k.square(&multiplier));
        let r = k.unscale(&k.sub(&k.mul(&square, &self.domain.cubic()?[2]), &f[2]), &3.into())?;
        let shift = k.sub(&k.times(2, &k.div(&kernel[n - 1], &kernel[n])?), &r);
        let numerator = polys.velu_numerator(&f, &kernel, &polys.trim(vec![shift, k.int(degree as i64)]));
        let x_numerator = polys.scalar_mul(&numerator, &k.inv(&square)?);
        let y_numerator = polys.scalar_mul(&polys.slope_over_square(&x_numerator, &kernel), &k.inv(&multiplier)?);
        let maps = Maps::new(MapParts {
            x_numerator,
            x_denominator: polys.square(&kernel),
            y_numerator,
            kernel,
            kernel_degree: n,
        });
        Self::new(&self.codomain, self.domain.clone(), degree, maps, multiplier).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;

    #[test]
    fn interpolation_and_descent_give_one_dual() {
        let k = AnyRing::prime_field(&1009.into()).unwrap();
        for (a, m) in [([1, 0, 1, 0, 1], 3), ([0, 0, 0, 5, 7], -3), ([1, 1, 0, 2, 1], 5)] {
            let isogeny = Isogeny::multiplication(&Curve::new(&k, a.map(|c| k.int(c))), m).unwrap();
            let dual = isogeny.interpolated_dual().unwrap().unwrap();
            assert!(dual.equals(&isogeny.descended().unwrap()).unwrap(), "{a:?} {m}");
        }
    }
}
