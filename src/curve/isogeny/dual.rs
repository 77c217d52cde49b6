//! The dual isogeny, by undoing the composition that gives multiplication by the degree.

use super::Origin;
use crate::algebra::{AnyRing, DivRem, Element, Polys, Ring};
use crate::curve::MapParts;
use crate::curve::{Isogeny, Maps};
use crate::error::{Error, Result};
use crate::runtime::watch;

/// The largest degree of an isogeny whose dual is computed from its maps: the work has polynomials of its square.
pub(super) const MAX_DEGREE: usize = 200;

/// The place of a coefficient of `f` that costs the fewest digits to divide by.
pub(super) fn pivot(ring: &AnyRing, f: &[Element]) -> Result<usize> {
    let known = (0..f.len()).rev().filter(|&k| !ring.is_zero(&f[k]));
    let best = known.min_by_key(|&k| ring.is_local().then(|| ring.valuation(&f[k], None).ok()));
    best.ok_or_else(|| Error::precision("the dual has no known digit", ring.precision_cap().unwrap_or(0) + 1))
}

/// The c with f = c·g.
fn ratio(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Element> {
    let k = pivot(&polys.0, g)?;
    polys.0.div(&polys.coefficient(f, k), &g[k])
}

/// f/g for a g that divides f. A kernel polynomial has its unit at the bottom, so it divides as a series.
pub(super) fn exact_quotient(polys: &Polys<AnyRing>, f: &[Element], g: &[Element]) -> Result<Vec<Element>> {
    if polys.0.is_exact() || pivot(&polys.0, g)? > 0 {
        return polys.quotient(f, g);
    }
    let len = (f.len() + 1).saturating_sub(g.len());
    Ok(polys.truncate(&polys.mul(&f.to_vec(), &polys.series_inverse(g, len)?), len))
}

impl Isogeny<AnyRing> {
    /// The h with f = h(x_numerator/x_denominator)·x_denominator^degree, one coefficient for each division by x_numerator.
    fn descend(&self, f: &[Element], degree: usize) -> Result<Vec<Element>> {
        let (polys, own) = (self.polys(), self.maps()?);
        let powers = std::iter::successors(Some(polys.one()), |power| Some(polys.mul(power, &own.x_denominator)));
        let (mut f, mut h) = (f.to_vec(), Vec::new());
        for power in powers.take(degree + 1).collect::<Vec<_>>().iter().rev() {
            watch::progress(h.len(), degree)?;
            let DivRem { quotient: whole, remainder: rest } = polys.div_rem(&f, &own.x_numerator)?;
            let DivRem { quotient: part, remainder: unit } = polys.div_rem(power, &own.x_numerator)?;
            let c = ratio(&polys, &rest, &unit)?;
            f = polys.sub(&whole, &polys.scalar_mul(&part, &c));
            h.push(c);
        }
        Ok(polys.trim(h))
    }

    /// The dual's maps with x_denominator² below y, over an exact field. `cofactor` is its x_denominator, pulled back.
    ///
    /// If the dual's y-map is y·s + r, then s and r pulled back follow from the y-maps of this isogeny and of `whole`.
    fn descended_maps(
        &self,
        whole: &Maps<AnyRing>,
        cofactor: &Vec<Element>,
        x_map: [Vec<Element>; 2],
    ) -> Result<Maps<AnyRing>> {
        let (polys, own, n) = (self.polys(), self.maps()?, self.size()?);
        let scale = &polys.mul(cofactor, &own.kernel);
        let slope = &polys.div(&polys.mul(&whole.y_numerator, scale), &polys.mul(&whole.kernel, &own.y_numerator))?;
        let rest = polys.formula(&[(1, &[&whole.y_offset, scale]), (-1, &[&own.y_offset, slope, &whole.kernel])]);
        let rest = polys.div(&rest, &polys.mul(&whole.kernel, &own.kernel))?;
        let [above, below] = x_map;
        let maps = Maps::new(MapParts {
            x_numerator: above,
            x_denominator: below.clone(),
            y_numerator: self.descend(slope, 2 * n - 2)?,
            kernel: below,
            kernel_degree: n - 1,
        });
        Ok(Maps { y_offset: self.descend(&rest, 2 * n - 1)?, is_reduced: n <= 2, ..maps })
    }

    /// The dual, from the maps alone.
    pub(super) fn descended(&self) -> Result<Self> {
        let (polys, own, n) = (self.polys(), self.maps()?, self.size()?);
        if n > MAX_DEGREE {
            return Err(Error::limit("the degree of the isogeny, for a dual,", MAX_DEGREE));
        }
        let multiplication = Self::multiplication(&self.domain, n as i64)?;
        let (ring, whole) = (&polys.0, multiplication.maps()?);
        let cofactor = exact_quotient(&polys, &whole.x_denominator, &own.x_denominator)?;
        let (above, below) = (self.descend(&whole.x_numerator, n)?, self.descend(&cofactor, n - 1)?);
        // The numerator of the x-map's derivative, which is the multiplier times the y-map's slope.
        let slope =
            polys.formula(&[(1, &[&polys.derivative(&above), &below]), (-1, &[&above, &polys.derivative(&below)])]);
        let maps = if n % 2 == 1 && own.is_reduced && !ring.is_exact_zero(&ring.int(2)) {
            let part = |f, g, degree| self.descend(&exact_quotient(&polys, f, g)?, degree);
            let (kernel, y_numerator) =
                (part(&whole.kernel, &own.kernel, n / 2)?, part(&whole.y_numerator, &own.y_numerator, 3 * (n / 2))?);
            Maps::new(MapParts { x_numerator: above, x_denominator: below, y_numerator, kernel, kernel_degree: n / 2 })
        } else if ring.is_exact() {
            self.descended_maps(whole, &cofactor, [above, below])?
        } else {
            let y_numerator = polys.unscale(&polys.scalar_mul(&slope, &self.multiplier), &n.into())?;
            Maps {
                is_reduced: n <= 2,
                ..Maps::new(MapParts {
                    x_numerator: above,
                    x_denominator: below.clone(),
                    y_numerator,
                    kernel: below,
                    kernel_degree: n - 1,
                })
            }
        };
        let multiplier =
            ratio(&polys, &polys.mul(&slope, &maps.kernel), &polys.mul(&maps.x_denominator, &maps.y_numerator))?;
        match ring.is_exact_zero(&ring.int(2)) {
            true => Ok(Self::with_maps(&self.codomain, self.domain.clone(), n, maps, multiplier)),
            false => Self::new(&self.codomain, self.domain.clone(), n, maps, multiplier),
        }
    }

    /// The isogeny back, which after this one is multiplication by the degree.
    pub fn dual(&self) -> Result<Self> {
        match &self.origin {
            Origin::Multiplication(_) => Ok(self.clone()),
            Origin::Composition(parts) if self.is_deferred() => parts[1].dual()?.deferred_after(&parts[0].dual()?),
            Origin::Composition(parts) => parts[1].dual()?.after(&parts[0].dual()?),
            Origin::DualOf(first) => Ok((**first).clone()),
            Origin::Maps => {
                let dual = self.interpolated_dual()?.map_or_else(|| self.descended(), Ok)?;
                Ok(dual.with_origin(Origin::DualOf(self.clone().into())))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Curve;

    #[test]
    fn the_maps_of_a_multiplication_descend_to_themselves() {
        let prime = |p: u32| AnyRing::prime_field(&p.into()).unwrap();
        for k in [AnyRing::rationals().clone(), prime(2), prime(3), prime(5), prime(7).unramified(&30.into()).unwrap()]
        {
            for a in [[1, 0, 1, 0, 1], [0, 0, 1, -1, 0], [1, 1, 0, 2, 1]] {
                let Ok(curve) = Curve::new(&k, a.map(|c| k.int(c))).checked() else { continue };
                for m in [1, -2, 2, 3] {
                    let isogeny = Isogeny::multiplication(&curve, m).unwrap();
                    assert!(isogeny.descended().unwrap().equals(&isogeny).unwrap(), "{} {a:?} {m}", k.describe());
                }
            }
        }
    }
}
