//! The prime ideals above p in a number field (Cohen, 6.2 and 4.8.3).
//!
//! Let O be the order that is maximal at p, and I its p-radical (`order.rs`). Then O/I is the product of the residue
//! fields. Let J ⊃ I be an ideal and a an element of O. Then O/J is a product of fields too, so the minimal
//! polynomial of a in O/J over GF(p) is squarefree. If it has several irreducible factors g, then J is the intersection
//! of the larger ideals J + g(a)·O. If it is irreducible and a generates O/J, then J is prime. Otherwise another a is
//! tried.
//!
//! For a prime P, take any b in O, outside pO, with b·P ⊂ pO. Then b/p has valuation −1 at P and is integral at the
//! other primes. So the valuation of an integral element is the number of times that it can be multiplied by b/p and
//! stay in O. Valuations here are integers, and e = v(p) is the ramification index.
//!
//! From `order.rs`: `residues(a)` is the vector of a in O/pO, and `element` lifts such a vector to O. `content(a)` is
//! the greatest k for which a/p^k lies in O, and is `None` for a = 0. A *basis mod p* of an ideal J is a list of
//! elements whose classes form a basis of J/pO.

use super::order::Lattice;
use crate::algebra::any::factor;
use crate::algebra::matrix::echelon::Echelon;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::{Rng, watch};
use rug::Integer;

/// O/J with an element a, for an ideal J that contains p.
#[derive(Clone)]
struct ResidueAlgebra {
    /// A basis of J mod p.
    ideal: Vec<Element>,
    a: Element,
    /// The minimal polynomial of a modulo J, over GF(p).
    minimal: Vec<Element>,
    /// The basis of J, and then 1, a, a², …, as vectors of O/pO.
    echelon: Echelon<AnyRing>,
}

impl ResidueAlgebra {
    /// Finds the minimal polynomial of `a` as the first linear relation among 1, a, a², … modulo J.
    fn new(order: &Lattice, ideal: Vec<Element>, a: Element) -> Result<Self> {
        let mut echelon = Echelon::new(order.prime_field.clone());
        for generator in &ideal {
            echelon.insert(order.residues(generator)?)?;
        }
        let mut power = order.field.one();
        loop {
            if let Some(mut relation) = echelon.insert(order.residues(&power)?)? {
                let minimal = relation.split_off(ideal.len());
                return Ok(Self { ideal, a, minimal, echelon });
            }
            power = order.product(&power, &a)?;
        }
    }

    /// f(a) for an f over GF(p), whose coefficients are lifted to [0, p).
    fn value_of(&self, order: &Lattice, f: &[Element]) -> Element {
        let polys = Polys(order.field.clone());
        // The lift of an element of GF(p) is an integer, and so equals its numerator.
        let lifted = polys.map(f, |c| order.field.integer(order.prime_field.lift_to_rational(c).numer()));
        polys.evaluate(&lifted, &self.a)
    }

    /// A basis mod p of J + g(a)·O.
    fn ideal_with(&self, order: &Lattice, g: &[Element]) -> Result<Vec<Element>> {
        let value = self.value_of(order, g);
        let multiples = order.basis.iter().map(|b| order.field.mul(b, &value));
        let mut echelon = Echelon::new(order.prime_field.clone());
        let mut basis = Vec::new();
        for element in multiples.chain(self.ideal.iter().cloned()) {
            let residues = order.residues(&element)?;
            if echelon.insert(residues.clone())?.is_none() {
                basis.push(order.element(&residues));
            }
        }
        Ok(basis)
    }
}

/// An ideal that is still to be split or shown prime.
struct PendingIdeal {
    basis: Vec<Element>,
    /// The element to try, if not a random one.
    candidate: Option<Element>,
}

/// A prime ideal P.
#[derive(Clone)]
pub struct PrimeIdeal {
    order: Lattice,
    /// O/P, with an element that generates it.
    quotient: ResidueAlgebra,
    pub residue_field: AnyRing,
    /// b/p.
    pub inverse_uniformizer: Element,
    /// The valuation of p.
    pub ramification: i64,
}

/// A random element of O, whose class in O/pO is uniform.
fn random_element(order: &Lattice, rng: &mut Rng) -> Result<Element> {
    let residues = order.basis.iter().map(|_| order.prime_field.random(rng)).collect::<Result<Vec<_>>>()?;
    Ok(order.element(&residues))
}

impl PrimeIdeal {
    /// All the primes above p.
    pub fn above(field: &AnyRing, p: &Integer) -> Result<Vec<Self>> {
        let order = watch::stage("maximal order", || Lattice::maximal_order(field, p))?;
        // The generator of the field is tried first if it is integral. Where it generates a residue field, the
        // generator of that residue field gets the same name.
        let generator = field.generator()?;
        let is_integral = order.content(&generator).is_none_or(|k| k >= 0);
        let first_candidate = is_integral.then_some(generator);

        let mut rng = Rng::new(0);
        let mut pending = vec![PendingIdeal { basis: order.radical()?, candidate: first_candidate.clone() }];
        let mut primes = Vec::new();
        while let Some(PendingIdeal { basis, candidate }) = pending.pop() {
            let a = match candidate {
                Some(a) => a,
                None => random_element(&order, &mut rng)?,
            };
            let quotient = ResidueAlgebra::new(&order, basis, a)?;
            let factors = factor::factor(&order.prime_field, &quotient.minimal)?;
            if factors.len() > 1 {
                for (g, _) in factors.iter().rev() {
                    pending.push(PendingIdeal {
                        basis: quotient.ideal_with(&order, g)?,
                        candidate: first_candidate.clone(),
                    });
                }
            } else if quotient.echelon.rank() == order.basis.len() {
                // J and the powers of a span O/pO, so a generates O/J.
                primes.push(Self::new(&order, quotient)?);
            } else {
                pending.push(PendingIdeal { basis: quotient.ideal, candidate: None });
            }
        }
        Ok(primes)
    }

    /// The prime ideal J of a `quotient` O/J that is a field and is generated by its element a.
    fn new(order: &Lattice, quotient: ResidueAlgebra) -> Result<Self> {
        let field = &order.field;
        let name = match field.name() {
            Some(name) if field.equal(&field.generator()?, &quotient.a) => name.to_owned(),
            _ => field.free_name(&["w"]),
        };
        let has_degree_one = quotient.minimal.len() == 2;
        let residue_field = if has_degree_one {
            order.prime_field.clone()
        } else {
            order.prime_field.extension(&name, &quotient.minimal)?
        };
        let annihilator = order.annihilator(&quotient.ideal, order)?;
        let b = annihilator.first().ok_or(Error::Internal("an ideal is not proper"))?;
        let inverse_uniformizer = field.unscale(b, &order.p)?;
        let mut ideal = Self { order: order.clone(), quotient, residue_field, inverse_uniformizer, ramification: 0 };
        ideal.ramification = ideal.integral_valuation(field.integer(&order.p))?;
        Ok(ideal)
    }

    /// The valuation of an integral element that is not zero.
    fn integral_valuation(&self, mut a: Element) -> Result<i64> {
        let mut valuation = 0;
        loop {
            watch::checkpoint()?;
            a = self.order.field.mul(&a, &self.inverse_uniformizer);
            if self.order.content(&a).is_none_or(|k| k < 0) {
                return Ok(valuation);
            }
            valuation += 1;
        }
    }

    /// p^k in the field.
    fn p_power(&self, k: i64) -> Result<Element> {
        let field = &self.order.field;
        field.checked_pow(&field.integer(&self.order.p), &k.into())
    }

    /// The exponent of this ideal in the factorisation of `a`, or `None` if `a` is zero.
    pub fn valuation(&self, a: &Element) -> Result<Option<i64>> {
        let Some(content) = self.order.content(a) else { return Ok(None) };
        let primitive_part = self.order.field.mul(a, &self.p_power(-content)?);
        Ok(Some(content * self.ramification + self.integral_valuation(primitive_part)?))
    }

    /// The class of an element of O.
    fn integral_residue(&self, a: &Element) -> Result<Element> {
        let mut coordinates = self.quotient.echelon.reduce(self.order.residues(a)?).coordinates;
        self.residue_field.compose(coordinates.split_off(self.quotient.ideal.len()))
    }

    /// The class of an element whose valuation is not negative. It may have poles at the other primes above p.
    pub fn residue(&self, a: &Element) -> Result<Element> {
        let field = &self.order.field;
        // The least k ≥ 0 for which p^k·a lies in O. It is 0 for a = 0.
        let k = (-self.order.content(a).unwrap_or(0)).max(0);
        // u = p^k·(b/p)^(k·e) is a unit at P, and a multiple of p^k at the other primes above p. So u and a·u lie in O.
        let shift = field.power(&self.inverse_uniformizer, (k * self.ramification) as usize)?;
        let u = field.mul(&self.p_power(k)?, &shift);
        self.residue_field.div(&self.integral_residue(&field.mul(a, &u))?, &self.integral_residue(&u)?)
    }

    /// An element of O that reduces to this `class` of the residue field.
    pub fn lift(&self, class: &Element) -> Element {
        self.quotient.value_of(&self.order, &self.residue_field.coefficients(class))
    }

    /// An element that lies in this prime and in no other of `all` the primes above p. The elements of the basis of
    /// this prime are tried first, and then random members of it.
    pub fn separating_element(&self, all: &[Self]) -> Result<Element> {
        let mut rng = Rng::new(0);
        let mut basis = self.quotient.ideal.iter();
        loop {
            let candidate = match basis.next() {
                Some(element) => element.clone(),
                None => self.random_member(&mut rng)?,
            };
            let valuations = all.iter().map(|ideal| ideal.valuation(&candidate)).collect::<Result<Vec<_>>>()?;
            if valuations.iter().filter(|v| **v != Some(0)).count() == 1 {
                return Ok(candidate);
            }
        }
    }

    /// A random element of this ideal, up to multiples of p.
    fn random_member(&self, rng: &mut Rng) -> Result<Element> {
        let order = &self.order;
        let mut sum = order.field.zero();
        for element in &self.quotient.ideal {
            let multiple = order.product(element, &random_element(order, rng)?)?;
            sum = order.field.add(&sum, &multiple);
        }
        Ok(sum)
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
