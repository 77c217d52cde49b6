//! Orders of a number field over the integers localised at p, and the maximal one by Zassenhaus's Round 2
//! (Cohen, *A course in computational algebraic number theory*, 6.1).

use crate::algebra::Ring;
use crate::algebra::any::{AnyRing, Element};
use crate::algebra::integer::{Rationals, primes};
use crate::algebra::matrix::echelon::{Echelon, relations};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::{Integer, Rational};

/// Coordinates mod p in the basis of a lattice.
pub type Residues = Vec<Element>;

/// A lattice of a number field in which every prime but p is a unit.
#[derive(Clone)]
pub struct Lattice {
    pub field: AnyRing,
    /// GF(p).
    pub scalars: AnyRing,
    pub p: Integer,
    pub basis: Vec<Element>,
    span: Echelon<Rationals>,
}

/// The coefficients in the ground ring of an element of a tower of quotients.
pub fn flat_coefficients(field: &AnyRing, a: &Element) -> Vec<Rational> {
    let Some(base) = field.base() else { return vec![field.lift_to_rational(a)] };
    let mut all: Vec<_> = a.poly().iter().flat_map(|c| flat_coefficients(base, c)).collect();
    all.resize(field.absolute_degree(), Rational::new());
    all
}

impl Lattice {
    fn new(field: &AnyRing, p: &Integer, basis: Vec<Element>) -> Result<Self> {
        let mut span = Echelon::new(Rationals);
        for element in &basis {
            span.insert(flat_coefficients(field, element))?;
        }
        Ok(Self { field: field.clone(), scalars: AnyRing::prime_field(p)?, p: p.clone(), basis, span })
    }

    fn coordinates(&self, a: &Element) -> Vec<Rational> {
        self.span.reduce(flat_coefficients(&self.field, a)).coordinates
    }

    /// The greatest k for which a/p^k lies in the lattice, unless `a` is zero.
    pub fn content(&self, a: &Element) -> Option<i64> {
        self.coordinates(a).iter().filter(|c| **c != 0).map(|c| primes::rational_valuation(c, &self.p)).min()
    }

    /// The class mod p of an element of the lattice.
    pub fn residues(&self, a: &Element) -> Result<Residues> {
        self.coordinates(a).into_iter().map(|c| self.scalars.embed(AnyRing::rationals(), &c.into())).collect()
    }

    /// An element of a class mod p.
    pub fn element(&self, residues: &[Element]) -> Element {
        let field = &self.field;
        let terms =
            self.basis.iter().zip(residues).map(|(b, c)| field.scale(b, self.scalars.lift_to_rational(c).numer()));
        terms.fold(field.zero(), |sum, term| field.add(&sum, &term))
    }

    /// A small element that is a·b mod p, in an order.
    pub fn product(&self, a: &Element, b: &Element) -> Result<Element> {
        Ok(self.element(&self.residues(&self.field.mul(a, b))?))
    }

    /// The lattice that some of its elements span together with its multiples of p.
    pub fn sublattice(&self, elements: &[Element]) -> Result<Self> {
        let (mut span, mut basis) = (Echelon::new(self.scalars.clone()), Vec::new());
        for (k, a) in elements.iter().chain(&self.basis).enumerate() {
            if span.insert(self.residues(a)?)?.is_none() {
                basis.push(if k < elements.len() { a.clone() } else { self.field.scale(a, &self.p) });
            }
        }
        Self::new(&self.field, &self.p, basis)
    }

    /// A basis mod p of the kernel of a linear map.
    pub fn kernel(&self, map: impl Fn(&Element) -> Result<Residues>) -> Result<Vec<Element>> {
        let images = self.basis.iter().map(map).collect::<Result<Vec<_>>>()?;
        Ok(relations(&self.scalars, images)?.iter().map(|relation| self.element(relation)).collect())
    }

    /// A basis mod p of the elements that multiply all of `factors` into p times `target`.
    pub fn annihilator(&self, factors: &[Element], target: &Self) -> Result<Vec<Element>> {
        self.kernel(|a| {
            watch::checkpoint()?;
            let products = factors.iter().map(|factor| target.residues(&self.field.mul(a, factor)));
            Ok(products.collect::<Result<Vec<_>>>()?.concat())
        })
    }

    /// A basis of the nilpotent elements of an order mod p: the kernel of a high power of Frobenius.
    pub fn radical(&self) -> Result<Vec<Element>> {
        let mut exponent = self.p.clone();
        while exponent < self.basis.len() {
            exponent *= &self.p;
        }
        self.kernel(|a| {
            let mut power = self.field.one();
            for bit in (0..exponent.significant_bits()).rev() {
                watch::checkpoint()?;
                power = self.product(&power, &power)?;
                if exponent.get_bit(bit) {
                    power = self.product(&power, a)?;
                }
            }
            self.residues(&power)
        })
    }

    /// The order of the generators, each times a power of p that makes it integral.
    fn equation_order(field: &AnyRing, p: &Integer) -> Result<Self> {
        let (Some(base), Some(modulus)) = (field.base(), field.modulus()) else {
            return Self::new(field, p, vec![field.one()]);
        };
        let (below, degree) = (Self::equation_order(base, p)?, field.degree());
        let needed =
            |(k, c): (usize, &Element)| Some((-below.content(c)?).max(0).unsigned_abs().div_ceil((degree - k) as u64));
        let exponent = modulus[..degree].iter().enumerate().filter_map(needed).max().unwrap_or(0);
        let generator = field.scale(&field.generator()?, &rug::ops::Pow::pow(p.clone(), exponent as u32));
        let mut basis = below.basis.iter().map(|b| field.embed(base, b)).collect::<Result<Vec<_>>>()?;
        for k in 0..(degree - 1) * below.basis.len() {
            basis.push(field.mul(&basis[k], &generator));
        }
        Self::new(field, p, basis)
    }

    /// The order that is maximal at p. An order is that if no more elements multiply its radical into itself.
    pub fn maximal_order(field: &AnyRing, p: &Integer) -> Result<Self> {
        let mut order = Self::equation_order(field, p)?;
        loop {
            let radical = order.sublattice(&order.radical()?)?;
            let more = order.annihilator(&radical.basis, &radical)?;
            if more.is_empty() {
                return Ok(order);
            }
            let larger = order.sublattice(&more)?.basis.into_iter().map(|b| field.unscale(&b, p));
            order = Self::new(field, p, larger.collect::<std::result::Result<_, Error>>()?)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_golden_ratio_is_integral() {
        let rationals = AnyRing::rationals();
        let field = rationals.extension("s", &[-5, 0, 1].map(|c| rationals.int(c))).unwrap();
        let sum = field.add(&field.one(), &field.generator().unwrap());
        assert_eq!(Lattice::equation_order(&field, &2.into()).unwrap().content(&sum), Some(0));
        assert_eq!(Lattice::maximal_order(&field, &2.into()).unwrap().content(&sum), Some(1));
    }
}
