//! Factors over a number field. Reductions show most irreducible polynomials to be so, and norms split the others.

use super::{distinct_factors, squarefree_parts};
use crate::algebra::any::stored;
use crate::algebra::factor::integer::{PossibleDegrees, good_reduction};
use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Element, Polys, Quotient, Ring};
use crate::error::{Error, Result};

/// The reductions that are tried, and the primes among which they are looked for.
const REDUCTIONS: usize = 10;
const PRIMES: usize = 60;

/// The largest residue degree that is worth a reduction.
const RESIDUE_DEGREE: usize = 2;

/// A homomorphism from the integral elements of a tower onto a finite field.
struct Reduction {
    field: AnyRing,
    /// The image of each generator, from the lowest up.
    images: Vec<Element>,
}

impl Reduction {
    /// One of small degree at p, if each modulus stays without repeated factors there.
    fn new(ring: &AnyRing, p: u64) -> Result<Option<Self>> {
        let (Some(base), Some(name), Some(modulus)) = (ring.base(), ring.name(), ring.modulus()) else {
            return Ok(Some(Self { field: AnyRing::prime_field(&p.into())?, images: Vec::new() }));
        };
        let Some(below) = Self::new(base, p)? else { return Ok(None) };
        let factors = super::factor(&below.field, &below.poly(base, &modulus)?)?;
        let (least, Self { field, mut images }) = (&factors[0].0, below);
        if factors.iter().any(|factor| factor.1 > 1) || (least.len() - 1) * field.absolute_degree() > RESIDUE_DEGREE {
            return Ok(None);
        } else if least.len() == 2 {
            images.push(field.neg(&least[0]));
            return Ok(Some(Self { field, images }));
        }
        let larger = field.extension(name, least)?;
        let images = images.iter().map(|image| larger.embed(&field, image)).chain([larger.generator()]);
        Ok(Some(Self { images: images.collect::<Result<_>>()?, field: larger }))
    }

    fn poly(&self, ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
        let polys = Polys(self.field.clone());
        polys.try_map(f, |c| match ring.base() {
            Some(base) => Ok(polys.evaluate(&self.poly(base, c.poly())?, &self.images[base.tower().count() - 1])),
            None => self.field.embed(ring, c),
        })
    }
}

/// Whether the degrees of the factors at some primes leave no room for a factor.
fn is_plainly_irreducible(field: &AnyRing, f: &[Element]) -> Result<bool> {
    let (mut degrees, mut left) = (PossibleDegrees::up_to(f.len() - 1), REDUCTIONS);
    for p in primes::from(f.len() as u64).take(PRIMES) {
        let at_p = |reduction: Reduction| {
            good_reduction(reduction.field.finite()?, &stored(&reduction.poly(field, f)?), f.len())
        };
        match Reduction::new(field, p).and_then(|reduction| reduction.map_or(Ok(None), at_p)) {
            Ok(Some(factors))
                if {
                    degrees.restrict(&factors);
                    degrees.proves_irreducible()
                } =>
            {
                return Ok(true);
            }
            Ok(Some(_)) if left == 1 => break,
            Ok(Some(_)) => left -= 1,
            Ok(None) | Err(Error::DivisionByZero) => {}
            Err(other) => return Err(other),
        }
    }
    Ok(false)
}

/// Trager: where the norm of f(x − s·θ) has no repeated factor, each of its factors meets f in one factor.
fn by_norm(field: &AnyRing, quotient: &Quotient<AnyRing>, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    if f.len() == 2 || is_plainly_irreducible(field, &f)? {
        return Ok(vec![f]);
    }
    let (polys, base, theta) = (Polys(field.clone()), quotient.base(), field.generator()?);
    let mut shift = if f.iter().all(|c| c.poly().len() <= 1) { theta.clone() } else { field.zero() };
    let (mut shifted, norm) = loop {
        let shifted = polys.compose(&f, &polys.linear(&shift))?;
        let norm = quotient.polynomial_norm(&shifted.iter().map(|c| c.poly().clone()).collect())?;
        if squarefree_parts(base, &norm)?.iter().all(|part| part.1 == 1) {
            break (shifted, norm);
        }
        shift = field.add(&shift, &theta);
    };
    let (mut norms, mut factors) = (distinct_factors(base, norm)?, Vec::new());
    // The longest factor is what the others leave.
    norms.sort_by_key(Vec::len);
    for g in &norms[..norms.len() - 1] {
        factors.push(polys.gcd(&field.embed_all(base, g)?, &shifted)?);
        shifted = polys.quotient(&shifted, &factors[factors.len() - 1])?;
    }
    let back = polys.linear(&field.neg(&shift));
    factors.iter().chain([&shifted]).map(|g| polys.compose(g, &back)).collect()
}

/// The factors of a monic `f` without repeated ones, over the `field` that is this `quotient`.
pub fn factor(field: &AnyRing, quotient: &Quotient<AnyRing>, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    let Some(lower) = f.iter().map(|c| field.as_constant(c)).collect::<Option<Vec<_>>>() else {
        return by_norm(field, quotient, f);
    };
    let split = |g: &Vec<Element>| by_norm(field, quotient, field.embed_all(quotient.base(), g)?);
    Ok(distinct_factors(quotient.base(), lower)?.iter().map(split).collect::<Result<Vec<_>>>()?.concat())
}
