//! Greatest common divisors over Q and number fields, from those modulo primes (Encarnación 1995; van Hoeij and Monagan
//! 2002).
//!
//! Euclid's algorithm over Q lets the coefficients swell, so it is run modulo one prime p after another instead. A
//! number field is given by a *tower* of simple extensions of Q, and reducing each modulus of the tower mod p gives a
//! ring over GF(p). That ring need not be a field, and a prime at which a division fails is skipped. Every other prime
//! gives a gcd of at least the true degree, and all but finitely many give the image of the true gcd. The images of the
//! least degree are joined by the Chinese remainder theorem, and their coefficients are reconstructed as fractions. A
//! result that divides both polynomials is the gcd, since its degree is at least the true one.
//!
//! The *flat coefficients* of an element are its coordinates over Q, or over GF(p), in the basis of products of powers
//! of the generators.

use super::order::flat_coefficients;
use crate::algebra::integer::primes::next_prime;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::ops::RemRounding;
use rug::{Integer, Rational};
use std::mem::replace;

/// If a polynomial has at most this many coefficients, Euclid's algorithm has too few steps to let the coefficients
/// grow.
const MOST_EUCLID_LENGTH: usize = 4;

/// The primes begin just above 2 to this power, so that a residue fits a `u64`, and also one 52-bit limb of the kernel.
const PRIME_BITS: u32 = 49;

/// The fraction that is congruent to `residue` modulo n, and whose numerator and denominator are at most √(n/2) in
/// absolute value, if there is one (von zur Gathen and Gerhard, 5.10). If there is none, the result may still be a
/// fraction, since its denominator is not tested to be prime to n. The trial division rejects a wrong gcd.
fn rational_reconstruction(residue: &Integer, n: &Integer) -> Option<Rational> {
    let bound = Integer::from(n >> 1).sqrt();
    // Euclid's algorithm, in which every remainder r has r ≡ t·residue.
    let mut previous_r = n.clone();
    let mut previous_t = Integer::new();
    let mut r = residue.clone();
    let mut t = Integer::from(1);
    while r > bound {
        let (quotient, next_r) = previous_r.div_rem(r.clone());
        let next_t = previous_t - quotient * &t;
        previous_r = replace(&mut r, next_r);
        previous_t = replace(&mut t, next_t);
    }
    (*t.as_abs() <= bound).then(|| Rational::from((r, t)))
}

/// The rational coefficients of a gcd, modulo the product of some primes.
struct CombinedImages {
    residues: Vec<Integer>,
    modulus: Integer,
    primes: usize,
}

impl CombinedImages {
    /// `len` coefficients modulo 1, before any prime has been used.
    fn new(len: usize) -> Self {
        Self { residues: vec![Integer::new(); len], modulus: Integer::from(1), primes: 0 }
    }

    /// Combines the residues with their `image` modulo a new prime p, by the Chinese remainder theorem.
    fn add(&mut self, image: Vec<Integer>, p: &Integer) -> Result<()> {
        let inverse = self.modulus.clone().invert(p).map_err(|_| Error::Internal("a prime came twice"))?;
        for (residue, new) in self.residues.iter_mut().zip(image) {
            let digit = ((new - &*residue) % p * &inverse).rem_euc(p);
            *residue += digit * &self.modulus;
        }
        self.modulus *= p;
        self.primes += 1;
        Ok(())
    }

    /// The rational reconstructions of all the residues, if each has one. The fractions mostly share a denominator. So
    /// each residue is first multiplied by the denominator found so far, which makes its reconstruction short.
    fn fractions(&self) -> Option<Vec<Rational>> {
        let mut denominator = Integer::from(1);
        let mut fractions = Vec::with_capacity(self.residues.len());
        for residue in &self.residues {
            let cleared = Integer::from(residue * &denominator) % &self.modulus;
            let fraction = rational_reconstruction(&cleared, &self.modulus)?;
            fractions.push(Rational::from(&fraction / &denominator));
            denominator *= fraction.denom();
        }
        Some(fractions)
    }
}

/// The inverse of [`flat_coefficients`].
fn from_flat_coefficients(ring: &AnyRing, all: &[Rational]) -> Result<Element> {
    let Some(base) = ring.base() else { return ring.embed(AnyRing::rationals(), &all[0].clone().into()) };
    let coefficients = all.chunks(base.absolute_degree()).map(|c| from_flat_coefficients(base, c));
    ring.compose(coefficients.collect::<Result<_>>()?)
}

/// The image of a polynomial over `field` in the ring `reduced`, which [`reduce_tower`] made from that field.
fn reduce_polynomial(field: &AnyRing, f: &[Element], reduced: &AnyRing) -> Result<Vec<Element>> {
    Polys(reduced.clone()).try_map(f, |c| from_flat_coefficients(reduced, &flat_coefficients(field, c)))
}

/// The ring over GF(p) that has the generators of `field`, with each modulus reduced mod p.
fn reduce_tower(field: &AnyRing, p: &Integer) -> Result<AnyRing> {
    let Some(((base, name), modulus)) = field.base().zip(field.name()).zip(field.modulus()) else {
        return AnyRing::prime_field(p);
    };
    let reduced_base = reduce_tower(base, p)?;
    reduced_base.unchecked_quotient(name, reduce_polynomial(base, &modulus, &reduced_base)?)
}

/// The flat coefficients of all the terms of the monic gcd mod p, as integers in \[0, p). If p is a bad prime at which
/// a division fails, the result is that error.
fn gcd_modulo(field: &AnyRing, f: &[Element], g: &[Element], p: &Integer) -> Result<Vec<Integer>> {
    let ring = reduce_tower(field, p)?;
    let polys = Polys(ring.clone());
    let with_unit_lead = |h: &[Element]| -> Result<Vec<Element>> {
        let reduced = reduce_polynomial(field, h, &ring)?;
        ring.inv(&polys.coefficient(&reduced, h.len() - 1))?;
        Ok(reduced)
    };
    let gcd = polys.gcd(&with_unit_lead(f)?, &with_unit_lead(g)?)?;
    let mut integers = Vec::new();
    for c in gcd.iter().flat_map(|c| flat_coefficients(&ring, c)) {
        let (numerator, _) = c.into_numer_denom();
        integers.push(numerator);
    }
    Ok(integers)
}

impl AnyRing {
    /// Whether this is Q or a number field, and both polynomials are long enough for [`AnyRing::modular_gcd`].
    pub(crate) fn suits_modular_gcd(&self, f: &[Element], g: &[Element]) -> bool {
        f.len().min(g.len()) > MOST_EUCLID_LENGTH && self.is_global() && !self.is_integers()
    }

    /// The monic gcd of two polynomials that are not zero, over Q or a number field.
    pub(crate) fn modular_gcd(&self, f: &[Element], g: &[Element]) -> Result<Vec<Element>> {
        let polys = Polys(self.clone());
        let field_degree = self.absolute_degree();
        let shorter_first = if f.len() < g.len() { [f, g] } else { [g, f] };
        let mut images = CombinedImages::new(0);
        let mut p = Integer::from(1) << PRIME_BITS;
        'primes: loop {
            watch::checkpoint()?;
            p = next_prime(&p);
            let image = match gcd_modulo(self, f, g, &p) {
                Err(Error::DivisionByZero | Error::NotInvertible) => continue,
                image => image?,
            };
            // Each term has `field_degree` flat coefficients, so the length of an image measures its degree.
            let is_constant = image.len() == field_degree;
            if is_constant {
                return Ok(polys.one());
            }
            if images.primes == 0 || image.len() < images.residues.len() {
                images = CombinedImages::new(image.len());
            } else if image.len() > images.residues.len() {
                continue;
            }
            images.add(image, &p)?;

            // Reconstruction is tried only when the number of primes has doubled. So all the failed tries together cost
            // no more than the last try.
            if !images.primes.is_power_of_two() {
                continue;
            }
            let Some(fractions) = images.fractions() else { continue };
            let gcd =
                fractions.chunks(field_degree).map(|c| from_flat_coefficients(self, c)).collect::<Result<Vec<_>>>()?;
            for h in shorter_first {
                if !polys.rem(h, &gcd)?.is_empty() {
                    continue 'primes;
                }
            }
            return Ok(gcd);
        }
    }
}
