//! One embedding of a finite field in another, as a linear map over GF(p).
//!
//! GF(p)\[z\]/(f) embeds by z → r for any root r of f. An image costs one sum of deg f products, and a preimage one
//! reduction against an echelon form of 1, r, r², …, which is kept. Here z is the generator of the small field over
//! GF(p), even if the user built that field in several steps. `pack` turns an element of a finite field into its vector
//! of coefficients over GF(p), and `unpack` turns it back.

use crate::algebra::factor::finite::split_roots;
use crate::algebra::matrix::echelon::{Echelon, ReducedVector};
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::{Error, Result};
use crate::runtime::watch;
use std::iter::successors;
use std::sync::OnceLock;

/// An embedding of `small` in `large`.
pub struct FieldMap {
    small: FiniteField,
    large: FiniteField,
    /// The images of 1, z, z², ….
    powers: Vec<Scalar>,
    echelon: OnceLock<Echelon<FiniteField>>,
}

/// The modulus of `small`, as a polynomial over `large`.
fn modulus_over(small: &FiniteField, large: &FiniteField) -> Vec<Scalar> {
    small.as_zq().modulus().integers().map(|c| large.integer(&c)).collect()
}

/// Whether z → `root` is an embedding.
pub fn is_root(small: &FiniteField, large: &FiniteField, root: &Scalar) -> bool {
    let value = Polys(large.clone()).evaluate(&modulus_over(small, large), root);
    large.is_zero(&value)
}

/// The least of the `elements`, when the coefficients of each over GF(p) are read as the digits of a number in base p.
pub fn least(field: &FiniteField, elements: Vec<Scalar>) -> Result<Scalar> {
    let least = elements.into_iter().min_by_key(|a| field.as_zq().number_of(&field.pack(a)));
    least.ok_or(Error::Internal("a modulus has no root"))
}

/// The root that is preferred when no earlier embedding forbids it. It is the norm to the small field of the generator
/// of `large`, if that norm is a root, as it is for Conway's polynomials. Otherwise it is the [`least`] root.
pub fn default_root(small: &FiniteField, large: &FiniteField) -> Result<Scalar> {
    let generator = large.unpack(&large.as_zq().generator());
    let index = (large.q() - 1u32) / (small.q() - 1u32);
    let norm = large.pow(&generator, &index)?;
    if is_root(small, large, &norm) {
        return Ok(norm);
    }
    let roots = watch::stage("embedding", || split_roots(large, modulus_over(small, large)))?;
    least(large, roots)
}

impl FieldMap {
    /// The embedding z → `root`.
    pub fn new(small: &FiniteField, large: &FiniteField, root: &Scalar) -> Self {
        let powers = successors(Some(large.one()), |power| Some(large.mul(power, root)));
        Self {
            small: small.clone(),
            large: large.clone(),
            powers: powers.take(small.degree()).collect(),
            echelon: OnceLock::new(),
        }
    }

    /// An estimate of the bytes that the powers take.
    pub fn bytes(&self) -> f64 {
        self.small.degree() as f64 * self.large.as_zq().bytes_at(1.0)
    }

    /// The image of an element of the small field.
    pub fn image(&self, a: &Scalar) -> Scalar {
        let coefficients: Vec<_> = self.small.pack(a).integers().map(|c| self.large.integer(&c)).collect();
        self.large.dot(coefficients.iter().zip(&self.powers))
    }

    /// The element of the small field whose image is `b`, if there is one.
    pub fn preimage(&self, b: &Scalar) -> Result<Option<Scalar>> {
        let prime = FiniteField::prime(self.small.p());
        let ReducedVector { remainder, coordinates } = self.echelon(&prime)?.reduce(self.vector(&prime, b));
        if !remainder.iter().all(|c| prime.is_zero(c)) {
            return Ok(None);
        }
        let element = self.small.as_zq().element(coordinates.iter().map(|c| prime.constant(c)).collect());
        Ok(Some(self.small.unpack(&element)))
    }

    /// The coefficients of an element of the large field.
    fn vector(&self, prime: &FiniteField, b: &Scalar) -> Vec<Scalar> {
        self.large.pack(b).integers().map(|c| prime.integer(&c)).collect()
    }

    /// The echelon form of the powers over the `prime` field. It is computed at the first call.
    fn echelon(&self, prime: &FiniteField) -> Result<&Echelon<FiniteField>> {
        if let Some(echelon) = self.echelon.get() {
            return Ok(echelon);
        }
        let mut echelon = Echelon::new(prime.clone());
        for power in &self.powers {
            echelon.insert(self.vector(prime, power))?;
        }
        Ok(self.echelon.get_or_init(|| echelon))
    }
}
