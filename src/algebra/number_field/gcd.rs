//! Greatest common divisors over QQ and number fields, from those modulo primes (Encarnación; van Hoeij and Monagan).

use super::order::flat_coefficients;
use crate::algebra::any::{AnyRing, Element};
use crate::algebra::{Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::ops::RemRounding;
use rug::{Integer, Rational};

/// The fraction that is `residue` modulo n and has parts below √(n/2), if there is one.
fn fraction(residue: &Integer, n: &Integer) -> Option<Rational> {
    let bound = Integer::from(n >> 1).sqrt();
    // Each row is (r, s) with r ≡ s·residue.
    let (mut upper, mut lower) = ((n.clone(), Integer::new()), (residue.clone(), Integer::from(1)));
    while lower.0 > bound {
        let (quotient, rest) = upper.0.div_rem(lower.0.clone());
        let next = (rest, upper.1 - quotient * &lower.1);
        upper = std::mem::replace(&mut lower, next);
    }
    (*lower.1.as_abs() <= bound).then(|| Rational::from(lower))
}

/// The fractions of all the residues. Those of one polynomial mostly share a denominator, which saves the search.
fn fractions(residues: &[Integer], n: &Integer) -> Option<Vec<Rational>> {
    let mut common = Integer::from(1);
    let next = |residue: &Integer| {
        let scaled = fraction(&(Integer::from(residue * &common) % n), n)?;
        let value = Rational::from(&scaled / &common);
        common *= scaled.denom();
        Some(value)
    };
    residues.iter().map(next).collect()
}

impl AnyRing {
    /// The element of a tower with these coefficients in the ground ring.
    fn with_flat_coefficients(&self, all: &[Rational]) -> Result<Element> {
        let Some(base) = self.base() else { return self.embed(Self::rationals(), &all[0].clone().into()) };
        self.compose(all.chunks(base.absolute_degree()).map(|c| base.with_flat_coefficients(c)).collect::<Result<_>>()?)
    }

    /// The polynomial over this tower whose coefficients in the ground ring are those of `f` over another.
    fn carried(&self, from: &Self, f: &[Element]) -> Result<Vec<Element>> {
        Polys(self.clone()).try_map(f, |c| self.with_flat_coefficients(&flat_coefficients(from, c)))
    }

    /// The same tower over GF(p), which need not be a field.
    fn modulo(&self, p: &Integer) -> Result<Self> {
        let (Some(base), Some(name), Some(modulus)) = (self.base(), self.name(), self.modulus()) else {
            return Self::prime_field(p);
        };
        let below = base.modulo(p)?;
        below.unchecked_quotient(name, below.carried(base, &modulus)?)
    }

    /// The coefficients in GF(p) of the gcd mod p, unless p is a bad prime.
    fn gcd_modulo(&self, p: &Integer, pair: [&[Element]; 2]) -> Result<Option<Vec<Integer>>> {
        let attempt = || {
            let ring = self.modulo(p)?;
            let [f, g] = [ring.carried(self, pair[0])?, ring.carried(self, pair[1])?];
            for (reduced, given) in [&f, &g].into_iter().zip(pair) {
                ring.inv(&Polys(ring.clone()).coefficient(reduced, given.len() - 1))?;
            }
            let gcd = Polys(ring.clone()).gcd(&f, &g)?;
            Ok(gcd.iter().flat_map(|c| flat_coefficients(&ring, c)).map(|c| c.into_numer_denom().0).collect())
        };
        match attempt() {
            Err(Error::DivisionByZero | Error::NotInvertible) => Ok(None),
            other => other.map(Some),
        }
    }

    /// The monic gcd of two polynomials that are not zero, over QQ or a number field.
    pub(crate) fn modular_gcd(&self, f: &[Element], g: &[Element]) -> Result<Vec<Element>> {
        let (polys, width, mut p) = (Polys(self.clone()), self.absolute_degree(), Integer::from(1) << 49u32);
        let (mut residues, mut n, mut primes) = (Vec::<Integer>::new(), Integer::from(1), 0usize);
        loop {
            watch::checkpoint()?;
            p = crate::algebra::integer::primes::next_prime(&p);
            // No good prime gives too short a gcd, and only a few give too long a one.
            let Some(image) = self.gcd_modulo(&p, [f, g])? else { continue };
            if image.len() == width {
                return Ok(polys.one());
            } else if primes == 0 || image.len() < residues.len() {
                (residues, n, primes) = (vec![Integer::new(); image.len()], Integer::from(1), 0);
            } else if image.len() > residues.len() {
                continue;
            }
            let inverse = n.clone().invert(&p).map_err(|_| Error::Internal("a prime came twice"))?;
            for (residue, new) in residues.iter_mut().zip(image) {
                *residue += ((new - &*residue) % &p * &inverse).rem_euc(&p) * &n;
            }
            (n, primes) = (n * &p, primes + 1);
            if let Some(all) = primes.is_power_of_two().then(|| fractions(&residues, &n)).flatten() {
                let gcd = all.chunks(width).map(|c| self.with_flat_coefficients(c)).collect::<Result<Vec<_>>>()?;
                let divides = |h: &[Element]| -> Result<bool> { Ok(polys.rem(h, &gcd)?.is_empty()) };
                if divides(if f.len() < g.len() { f } else { g })? && divides(if f.len() < g.len() { g } else { f })? {
                    return Ok(gcd);
                }
            }
        }
    }
}
