//! The order of a number field K that is maximal at p, by the Round 2 method (Cohen, 6.1).
//!
//! Every prime but p counts as a unit, so a lattice is a module over Z localised at p. Let O be an order, and I its
//! p-radical: the elements that are nilpotent modulo p·O. By the theorem of Pohst and Zassenhaus, the ring
//!
//! ```text
//! O′ = { x in K : x·I ⊂ I }
//! ```
//!
//! is larger than O unless O is maximal at p. Both I/pO and pO′/pO are kernels of linear maps over GF(p). If K has
//! degree n, one round, which replaces O by O′, takes about n² products in K.
//!
//! K is given by a *tower* of simple extensions of Q. Each level adjoins a generator, a root of its modulus, to the
//! level below it, its *base*. A *basis mod p* of a submodule M of a lattice L, with pL ⊂ M, is a list of elements
//! whose classes form a basis of M/pL.

use crate::algebra::integer::{Rationals, primes};
use crate::algebra::matrix::echelon::{Echelon, relations};
use crate::algebra::{AnyRing, Element, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// Coordinates mod p in the basis of a lattice.
pub type Residues = Vec<Element>;

/// A lattice L of full rank in a number field. Where a method says so, it must be an order.
#[derive(Clone)]
pub struct Lattice {
    pub field: AnyRing,
    pub p: Integer,
    /// GF(p).
    pub prime_field: AnyRing,
    pub basis: Vec<Element>,
    /// The basis, as vectors over Q.
    echelon: Echelon<Rationals>,
}

/// The coordinates of `a` in the basis of products of powers of the generators of its tower. They lie in Q, or in \[0,
/// p) if the tower stands on GF(p).
pub fn flat_coefficients(field: &AnyRing, a: &Element) -> Vec<Rational> {
    let Some(base) = field.base() else { return vec![field.lift_to_rational(a)] };
    let mut all: Vec<_> = a.poly().iter().flat_map(|c| flat_coefficients(base, c)).collect();
    all.resize(field.absolute_degree(), Rational::new());
    all
}

impl Lattice {
    fn new(field: &AnyRing, p: &Integer, basis: Vec<Element>) -> Result<Self> {
        let mut echelon = Echelon::new(Rationals);
        for element in &basis {
            echelon.insert(flat_coefficients(field, element))?;
        }
        Ok(Self { field: field.clone(), p: p.clone(), prime_field: AnyRing::prime_field(p)?, basis, echelon })
    }

    /// The rational coordinates of any element of the field in the basis of L.
    fn coordinates(&self, a: &Element) -> Vec<Rational> {
        self.echelon.reduce(flat_coefficients(&self.field, a)).coordinates
    }

    /// The greatest k for which a/p^k lies in L, unless `a` is zero.
    pub fn content(&self, a: &Element) -> Option<i64> {
        self.coordinates(a).iter().filter(|c| **c != 0).map(|c| primes::rational_valuation(c, &self.p)).min()
    }

    /// The class in L/pL of an element of L.
    pub fn residues(&self, a: &Element) -> Result<Residues> {
        self.coordinates(a).into_iter().map(|c| self.prime_field.embed(AnyRing::rationals(), &c.into())).collect()
    }

    /// The element of L that represents a class of L/pL, and has its coordinates in \[0, p).
    pub fn element(&self, residues: &[Element]) -> Element {
        let field = &self.field;
        let mut sum = field.zero();
        for (b, residue) in self.basis.iter().zip(residues) {
            let coordinate = self.prime_field.lift_to_rational(residue);
            // The lift of an element of GF(p) is an integer, and so equals its numerator.
            sum = field.add(&sum, &field.scale(b, coordinate.numer()));
        }
        sum
    }

    /// a·b modulo p, in an order.
    pub fn product(&self, a: &Element, b: &Element) -> Result<Element> {
        Ok(self.element(&self.residues(&self.field.mul(a, b))?))
    }

    /// a^exponent modulo p, in an order.
    fn power(&self, a: &Element, exponent: &Integer) -> Result<Element> {
        let mut power = self.field.one();
        for bit in (0..exponent.significant_bits()).rev() {
            watch::checkpoint()?;
            power = self.product(&power, &power)?;
            if exponent.get_bit(bit) {
                power = self.product(&power, a)?;
            }
        }
        Ok(power)
    }

    /// The lattice that some elements of L span together with pL.
    fn sublattice(&self, elements: &[Element]) -> Result<Self> {
        let mut mod_p = Echelon::new(self.prime_field.clone());
        let mut basis = Vec::new();
        for a in elements {
            if mod_p.insert(self.residues(a)?)?.is_none() {
                basis.push(a.clone());
            }
        }
        for b in &self.basis {
            if mod_p.insert(self.residues(b)?)?.is_none() {
                basis.push(self.field.scale(b, &self.p));
            }
        }
        Self::new(&self.field, &self.p, basis)
    }

    /// A basis of the kernel of a linear map on L/pL.
    fn kernel(&self, map: impl Fn(&Element) -> Result<Residues>) -> Result<Vec<Element>> {
        let images = self.basis.iter().map(map).collect::<Result<Vec<_>>>()?;
        Ok(relations(&self.prime_field, images)?.iter().map(|relation| self.element(relation)).collect())
    }

    /// A basis mod p of the elements a of L for which a·f lies in p·`target` for every f in `factors`. All the products
    /// of L with the `factors` must lie in `target`.
    pub fn annihilator(&self, factors: &[Element], target: &Self) -> Result<Vec<Element>> {
        self.kernel(|a| {
            watch::checkpoint()?;
            let mut image = Vec::new();
            for factor in factors {
                image.extend(target.residues(&self.field.mul(a, factor))?);
            }
            Ok(image)
        })
    }

    /// A basis mod p of the p-radical of an order. It is the kernel of a → a^(p^j), for p^j at least the degree. That
    /// map is a power of Frobenius on O/pO, and so is linear over GF(p).
    pub fn radical(&self) -> Result<Vec<Element>> {
        let mut exponent = self.p.clone();
        while exponent < self.basis.len() {
            exponent *= &self.p;
        }
        self.kernel(|a| self.residues(&self.power(a, &exponent)?))
    }

    /// The order that the generators of the tower generate, each times a power of p that makes it integral.
    fn equation_order(field: &AnyRing, p: &Integer) -> Result<Self> {
        let Some((base, modulus)) = field.base().zip(field.modulus()) else {
            return Self::new(field, p, vec![field.one()]);
        };
        let base_order = Self::equation_order(base, p)?;
        let n = field.degree();

        // If θ is a root of Σ c_k·x^k, then p^j·θ is a root of Σ p^(j·(n − k))·c_k·x^k. The loop finds the least j ≥ 0
        // that makes all these coefficients lie in the order of the base. A zero c_k imposes no condition.
        let mut j = 0;
        for (k, c) in modulus[..n].iter().enumerate() {
            let pole = base_order.content(c).unwrap_or(0).min(0).unsigned_abs();
            j = j.max(pole.div_ceil((n - k) as u64));
        }
        let generator = field.scale(&field.generator()?, &p.clone().pow(j as u32));

        let mut basis = base_order.basis.iter().map(|b| field.embed(base, b)).collect::<Result<Vec<_>>>()?;
        for k in 0..(n - 1) * base_order.basis.len() {
            basis.push(field.mul(&basis[k], &generator));
        }
        Self::new(field, p, basis)
    }

    /// The order that is maximal at p.
    pub fn maximal_order(field: &AnyRing, p: &Integer) -> Result<Self> {
        let mut order = Self::equation_order(field, p)?;
        loop {
            let radical = order.sublattice(&order.radical()?)?;
            // The x with x·I ⊂ p·I make up p·O′. They lie in O, since p lies in I.
            let multipliers = order.annihilator(&radical.basis, &radical)?;
            if multipliers.is_empty() {
                return Ok(order);
            }
            let p_times_larger = order.sublattice(&multipliers)?;
            let basis = p_times_larger.basis.iter().map(|b| field.unscale(b, p)).collect::<Result<_>>()?;
            order = Self::new(field, p, basis)?;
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
