//! The prime ideals above p in a number field, by splitting the maximal order modulo its radical
//! (Cohen, *A course in computational algebraic number theory*, 6.2 and 4.8.3).

use super::order::Lattice;
use crate::algebra::any::{AnyRing, Element, factor};
use crate::algebra::matrix::echelon::Echelon;
use crate::algebra::{Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// A prime ideal.
#[derive(Clone)]
pub struct PrimeIdeal {
    order: Lattice,
    /// A basis of the ideal mod p.
    generators: Vec<Element>,
    /// The generators, and then the powers of `primitive`.
    span: Echelon<AnyRing>,
    /// An element whose class generates the residue field.
    primitive: Element,
    pub residue_field: AnyRing,
    /// An element of valuation −1 that is integral at the other primes above p.
    pub inverse_uniformizer: Element,
    pub ramification: i64,
}

/// The elements that are independent mod p.
fn independent(order: &Lattice, elements: impl IntoIterator<Item = Element>) -> Result<Vec<Element>> {
    let (mut span, mut kept) = (Echelon::new(order.scalars.clone()), Vec::new());
    for element in elements {
        let residues = order.residues(&element)?;
        if span.insert(residues.clone())?.is_none() {
            kept.push(order.element(&residues));
        }
    }
    Ok(kept)
}

/// The minimal polynomial of `a` modulo an ideal, and the span of the ideal's basis and the powers of `a`.
fn minimal_polynomial(order: &Lattice, ideal: &[Element], a: &Element) -> Result<(Vec<Element>, Echelon<AnyRing>)> {
    let (mut span, mut power) = (Echelon::new(order.scalars.clone()), order.field.one());
    for generator in ideal {
        span.insert(order.residues(generator)?)?;
    }
    loop {
        if let Some(mut relation) = span.insert(order.residues(&power)?)? {
            return Ok((relation.split_off(ideal.len()), span));
        }
        power = order.product(&power, a)?;
    }
}

/// f(a) for an f over GF(p), whose coefficients are lifted to [0, p).
fn lifted_value(order: &Lattice, f: &[Element], a: &Element) -> Element {
    let polys = Polys(order.field.clone());
    polys.evaluate(&polys.map(f, |c| order.field.integer(order.scalars.lift_to_rational(c).numer())), a)
}

fn random_element(order: &Lattice, rng: &mut Rng) -> Result<Element> {
    Ok(order.element(&order.basis.iter().map(|_| order.scalars.random(rng)).collect::<Result<Vec<_>>>()?))
}

impl PrimeIdeal {
    /// All the primes above p.
    pub fn above(field: &AnyRing, p: &Integer) -> Result<Vec<Self>> {
        let order = watch::stage("maximal order", || Lattice::maximal_order(field, p))?;
        let (generator, mut rng) = (field.generator()?, Rng::new(0));
        let is_integral = order.content(&generator).is_none_or(|k| k >= 0);
        let (mut pending, mut found) = (vec![(order.radical()?, is_integral)], Vec::new());
        while let Some((ideal, tries_generator)) = pending.pop() {
            let a = if tries_generator { generator.clone() } else { random_element(&order, &mut rng)? };
            let (minimal, span) = minimal_polynomial(&order, &ideal, &a)?;
            let factors = factor::factor(&order.scalars, &minimal)?;
            if factors.len() > 1 {
                for (g, _) in factors.iter().rev() {
                    let value = lifted_value(&order, g, &a);
                    let multiples = order.basis.iter().map(|b| field.mul(b, &value));
                    pending.push((independent(&order, multiples.chain(ideal.clone()))?, is_integral));
                }
            } else if span.rank() == order.basis.len() {
                found.push(Self::new(&order, ideal, span, a, &minimal)?);
            } else {
                pending.push((ideal, false));
            }
        }
        Ok(found)
    }

    fn new(
        order: &Lattice,
        generators: Vec<Element>,
        span: Echelon<AnyRing>,
        primitive: Element,
        minimal: &[Element],
    ) -> Result<Self> {
        let field = &order.field;
        let name = match field.name().filter(|_| field.generator().is_ok_and(|own| field.equal(&own, &primitive))) {
            Some(name) => name.to_owned(),
            None => field.free_name(&["w"]),
        };
        let residue_field =
            if minimal.len() == 2 { order.scalars.clone() } else { order.scalars.extension(&name, minimal)? };
        let annihilator = order.annihilator(&generators, order)?;
        let inverse_uniformizer =
            field.unscale(annihilator.first().ok_or(Error::Internal("an ideal is not proper"))?, &order.p)?;
        let order = order.clone();
        let mut ideal =
            Self { order, generators, span, primitive, residue_field, inverse_uniformizer, ramification: 0 };
        ideal.ramification = ideal.integral_valuation(field.integer(&ideal.order.p));
        Ok(ideal)
    }

    /// The valuation of an integral element that is not zero.
    fn integral_valuation(&self, a: Element) -> i64 {
        let next = |a: &Element| Some(self.order.field.mul(a, &self.inverse_uniformizer));
        let quotients = std::iter::successors(Some(a), next).skip(1);
        quotients.take_while(|quotient| self.order.content(quotient) >= Some(0)).count() as i64
    }

    /// p^k in the field.
    fn p_power(&self, k: i64) -> Result<Element> {
        self.order.field.checked_pow(&self.order.field.integer(&self.order.p), &k.into())
    }

    /// The exponent of this ideal in `a`, unless that is zero.
    pub fn valuation(&self, a: &Element) -> Result<Option<i64>> {
        let Some(content) = self.order.content(a) else { return Ok(None) };
        let primitive_part = self.order.field.mul(a, &self.p_power(-content)?);
        Ok(Some(content * self.ramification + self.integral_valuation(primitive_part)))
    }

    fn integral_residue(&self, a: &Element) -> Result<Element> {
        let mut coordinates = self.span.reduce(self.order.residues(a)?).coordinates;
        self.residue_field.compose(coordinates.split_off(self.generators.len()))
    }

    /// The class of an element whose valuation is not negative.
    pub fn residue(&self, a: &Element) -> Result<Element> {
        let (field, poles) = (&self.order.field, (-self.order.content(a).unwrap_or(0)).max(0));
        // A unit here, and as divisible as p^poles at the other primes.
        let shift = field.power(&self.inverse_uniformizer, (poles * self.ramification) as usize)?;
        let unit = field.mul(&self.p_power(poles)?, &shift);
        self.residue_field.div(&self.integral_residue(&field.mul(a, &unit))?, &self.integral_residue(&unit)?)
    }

    /// An element of a class.
    pub fn lift(&self, class: &Element) -> Element {
        lifted_value(&self.order, &self.residue_field.coefficients(class), &self.primitive)
    }

    /// An element that, of all the primes above p, lies in this one alone.
    pub fn separating_element(&self, all: &[Self]) -> Result<Element> {
        let mut rng = Rng::new(0);
        for attempt in 0.. {
            let candidate = match self.generators.get(attempt) {
                Some(generator) => generator.clone(),
                None => self.random_member(&mut rng)?,
            };
            let valuations = all.iter().map(|ideal| ideal.valuation(&candidate)).collect::<Result<Vec<_>>>()?;
            if valuations.iter().filter(|v| **v != Some(0)).count() == 1 {
                return Ok(candidate);
            }
        }
        Err(Error::Internal("an endless search ended"))
    }

    fn random_member(&self, rng: &mut Rng) -> Result<Element> {
        let (order, field) = (&self.order, &self.order.field);
        self.generators.iter().try_fold(field.zero(), |sum, generator| {
            Ok(field.add(&sum, &order.product(generator, &random_element(order, rng)?)?))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ramification indices and residue degrees of p.
    fn shape(modulus: &[i64], p: u32) -> Vec<(i64, usize)> {
        let rationals = AnyRing::rationals();
        let field = rationals.extension("t", &Polys(rationals.clone()).map(modulus, |&c| rationals.int(c))).unwrap();
        let primes = PrimeIdeal::above(&field, &p.into()).unwrap();
        let mut shape: Vec<_> = primes.iter().map(|ideal| (ideal.ramification, ideal.residue_field.degree())).collect();
        shape.sort();
        shape
    }

    #[test]
    fn two_splits_completely_in_dedekinds_cubic_field() {
        assert_eq!(shape(&[-8, -2, -1, 1], 2), [(1, 1); 3]);
    }

    #[test]
    fn primes_of_the_twelfth_cyclotomic_field() {
        let shapes = [2, 3, 5, 13].map(|p| shape(&[1, 0, -1, 0, 1], p));
        assert_eq!(shapes, [vec![(2, 2)], vec![(2, 2)], vec![(1, 2); 2], vec![(1, 1); 4]]);
    }
}
