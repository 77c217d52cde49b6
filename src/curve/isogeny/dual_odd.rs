//! The dual of an isogeny F of odd degree ℓ = 2n + 1, from the dual's kernel polynomial K and Vélu's formulas
//! (`velu.rs`).
//!
//! The dual's kernel is the image of the ℓ-torsion. So if F has the x-map N/D and the kernel polynomial V,
//!
//! ```text
//! ψ_ℓ = V·Dⁿ·K(N/D).
//! ```
//!
//! This identity gives the values of K at n + 1 points, each from one value of ψ_ℓ (`division.rs`), and K is
//! interpolated. The method takes O(ℓ²) products of scalars, and no polynomial of degree ℓ² is written. The ring is a
//! finite field or p-adic, with 6 ≠ 0.
//!
//! In the code, `is_local` says that a ring is p-adic.

use super::Isogeny;
use super::division::DivisionPolynomials;
use super::dual_descent::MAX_DEGREE;
use super::maps::{MapParts, Maps};
use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;
use std::collections::BTreeSet;

/// At most this many times ℓ values of x are tried. Up to ℓ values of x can have the same image N/D, but few images
/// have that many preimages. If the tries do not suffice, `dual_descent.rs` finds the dual.
const TRIES_PER_DEGREE: usize = 8;

/// A value that belongs to a point x.
struct InterpolationNode {
    x: Element,
    value: Element,
}

/// A sum of fractions value/(X − x).
struct PartialFractions {
    numerator: Poly<AnyRing>,
    denominator: Poly<AnyRing>,
}

impl PartialFractions {
    /// The sum over some nodes, by halves.
    fn sum(polys: &Polys<AnyRing>, nodes: &[InterpolationNode]) -> Self {
        if let [InterpolationNode { x, value }] = nodes {
            return Self { numerator: polys.constant(value.clone()), denominator: polys.linear(x) };
        }
        let (left, right) = nodes.split_at(nodes.len() / 2);
        let left = Self::sum(polys, left);
        let right = Self::sum(polys, right);
        Self {
            numerator: formula!(polys: left.numerator*right.denominator + left.denominator*right.numerator),
            denominator: formula!(polys: left.denominator*right.denominator),
        }
    }
}

/// The polynomial with the values of some nodes at their distinct x, by Lagrange's formula.
fn interpolate(polys: &Polys<AnyRing>, nodes: &[InterpolationNode]) -> Result<Poly<AnyRing>> {
    let k = &polys.0;
    let weighted = watch::map(nodes, |node| {
        watch::checkpoint()?;
        let mut product = k.one();
        for other in nodes.iter().filter(|other| !std::ptr::eq(*other, node)) {
            product = formula!(k: product*(node.x - other.x));
        }
        Ok(InterpolationNode { x: node.x.clone(), value: k.div(&node.value, &product)? })
    });
    let weighted = weighted.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(PartialFractions::sum(polys, &weighted).numerator)
}

/// Whether a division by `a` is possible and loses no digits.
fn is_unit(k: &AnyRing, a: &Element) -> bool {
    !k.is_zero(a) && (k.is_exact() || matches!(k.valuation(a, None), Ok(Some(v)) if v == 0))
}

impl Isogeny<AnyRing> {
    /// The dual, if it is separable and its kernel can be interpolated.
    pub(super) fn dual_by_interpolation(&self) -> Result<Option<Self>> {
        let k = &self.domain.ring;
        let polys = self.polys();
        let of_isogeny = self.maps()?;
        let degree = self.size()?;
        let n = degree / 2;
        let l = k.int(degree as i64);
        let c = &self.multiplier;

        let is_suitable = degree % 2 == 1 && degree > 3 && of_isogeny.is_reduced && !k.is_zero(&k.int(6));
        // The multiplier c is the scalar by which F acts on differentials. The formulas divide by the square of the
        // dual's multiplier ℓ/c, which loses p-adic digits unless ℓ/c is a unit. `dual_descent.rs` avoids that loss,
        // and is preferred where the degree allows it.
        let is_best = k.is_finite()
            || (k.is_local() && (degree > MAX_DEGREE || k.div(&l, c).is_ok_and(|ratio| is_unit(k, &ratio))));
        if !is_suitable || !is_best {
            return Ok(None);
        }
        let Some(kernel) = self.dual_kernel(degree)? else { return Ok(None) };
        if polys.known_degree(&kernel) != Some(n) {
            return Ok(None);
        }

        // ψ_ℓ has the leading coefficient ℓ. In a lift of Frobenius, V has the leading coefficient c and D = V². Then
        // the leading coefficient of K is ℓ/c, and no digit is lost to a division.
        let is_scaled = k.equal(&polys.coefficient(&of_isogeny.kernel, n), c)
            && polys.equal(&polys.square(&of_isogeny.kernel), &of_isogeny.x_denominator);
        let multiplier = if is_scaled { kernel[n].clone() } else { formula!(k: l/c)? };
        let multiplier_squared = k.square(&multiplier);

        // Vélu's image is moved by r and scaled by the multiplier, and must then have the domain's term in x².
        let f = self.codomain.cubic()?;
        let target = self.domain.cubic()?;
        let r = formula!(k: (multiplier_squared*target[2] - f[2])/3)?;
        let minus_sum_of_roots = formula!(k: (kernel[n - 1])/(kernel[n]))?;
        let linear_part = polys.trim(vec![formula!(k: 2*minus_sum_of_roots - r), l]);
        let x_numerator =
            polys.scalar_mul(&polys.velu_numerator(&f, &kernel, &linear_part), &k.inv(&multiplier_squared)?);
        let y_numerator = polys.scalar_mul(&polys.slope_over_square(&x_numerator, &kernel), &k.inv(&multiplier)?);
        let x_denominator = polys.square(&kernel);
        let maps = Maps::new(MapParts { x_numerator, x_denominator, y_numerator, kernel, kernel_degree: n });
        Self::new(&self.codomain, self.domain.clone(), degree, maps, multiplier).map(Some)
    }

    /// K, if the residue field has enough points with distinct images.
    fn dual_kernel(&self, degree: usize) -> Result<Option<Poly<AnyRing>>> {
        let k = &self.domain.ring;
        let field = if k.is_local() { k.residue_field()? } else { k };
        let wanted = degree / 2 + 1;
        let tries = field.cardinality().unwrap_or_default().min(Integer::from(TRIES_PER_DEGREE * degree));
        // `tries` is at most a small multiple of the degree, so it fits.
        let mut untried = 0..tries.to_usize_wrapping();
        let mut nodes = Vec::new();
        let mut residues = BTreeSet::new();
        while nodes.len() < wanted {
            let numbers: Vec<_> = untried.by_ref().take(wanted - nodes.len()).collect();
            if numbers.is_empty() {
                return Ok(None);
            }
            let found = watch::map(&numbers, |&number| {
                let x = field.element_number(&number.into())?;
                let x = if k.is_local() { k.lift(&x)? } else { x };
                self.node_from(&x, degree)
            });
            for node in found {
                let Some(node) = node? else { continue };
                // Nodes with distinct residues make the interpolation divide by units.
                let residue = if k.is_local() { k.reduce(&node.x) } else { Ok(node.x.clone()) };
                let Ok(residue) = residue else { return Ok(None) };
                if residues.insert(field.number_of(&residue)?) {
                    nodes.push(node);
                }
            }
        }
        interpolate(&self.polys(), &nodes).map(Some)
    }

    /// The image N/D of x and the value of K there, unless x belongs to the kernel or reduces to it.
    fn node_from(&self, x: &Element, degree: usize) -> Result<Option<InterpolationNode>> {
        watch::checkpoint()?;
        let k = &self.domain.ring;
        let polys = self.polys();
        let maps = self.maps()?;
        let numerator = polys.evaluate(&maps.x_numerator, x);
        let denominator = polys.evaluate(&maps.x_denominator, x);
        let v = polys.evaluate(&maps.kernel, x);
        if !is_unit(k, &denominator) || !is_unit(k, &v) {
            return Ok(None);
        }
        let psi = DivisionPolynomials::new(&self.domain, k.clone(), |f| polys.evaluate(f, x)).f(degree)?;
        let power = k.power(&denominator, degree / 2)?;
        Ok(Some(InterpolationNode { x: formula!(k: numerator/denominator)?, value: formula!(k: psi/(v*power))? }))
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
            let dual = isogeny.dual_by_interpolation().unwrap().unwrap();
            assert!(dual.equals(&isogeny.dual_by_descent().unwrap()).unwrap(), "{a:?} {m}");
        }
    }
}
