//! Factors over a number field K = k(θ), from those over k (Trager 1976; Cohen, 3.6.2).
//!
//! Let f be a squarefree polynomial over K. For all but finitely many integers s, the norm N from K to k of f(x − s·θ)
//! is squarefree too. Then the irreducible factors of f(x − s·θ) over K are its gcds with the irreducible factors of N
//! over k.
//!
//! The degree of N is \[K : k\] times the degree of f, which makes N costly to factor. So f is first reduced at some
//! primes of K. For most irreducible f, the degrees of the factors of these reductions prove that f is irreducible. The
//! three constants that bound this search are estimates, which the benchmark's rows "factor over a number field"
//! exercise.
//!
//! K is built from Q by a *tower* of simple extensions, each with a generator and a modulus. Its `base` is k. A
//! polynomial is the vector of its coefficients from the constant term up, so its length is its degree plus 1.

use super::{distinct_factors, squarefree_parts};
use crate::algebra::any::stored;
use crate::algebra::factor::finite::DistinctDegrees;
use crate::algebra::factor::integer::{PossibleDegrees, good_reduction};
use crate::algebra::integer::primes;
use crate::algebra::{AnyRing, Element, Polys, Quotient, Ring};
use crate::error::{Error, Result};

/// The most reductions that are compared.
const MOST_REDUCTIONS: usize = 10;

/// The number of rational primes that are tried in the search for those reductions.
const MOST_PRIMES: usize = 60;

/// The largest residue degree that is worth a reduction.
const MOST_RESIDUE_DEGREE: usize = 2;

/// A homomorphism from the integral elements of a tower onto a finite field.
struct ResidueMap {
    field: AnyRing,
    /// The image of each generator, from the lowest up.
    images: Vec<Element>,
}

impl ResidueMap {
    /// A map onto a field of characteristic p and of degree at most `MOST_RESIDUE_DEGREE`. There is none if the degree
    /// would be higher, or if a modulus of the tower gets a repeated factor on reduction.
    fn new(ring: &AnyRing, p: u64) -> Result<Option<Self>> {
        let Some(((base, name), modulus)) = ring.base().zip(ring.name()).zip(ring.modulus()) else {
            return Ok(Some(Self { field: AnyRing::prime_field(&p.into())?, images: Vec::new() }));
        };
        let Some(mut map) = Self::new(base, p)? else { return Ok(None) };
        let factors = super::factor(&map.field, &map.apply(base, &modulus)?)?;
        let (least, _) = &factors[0];
        let degree = least.len() - 1;
        if factors.iter().any(|(_, exponent)| *exponent > 1)
            || degree * map.field.absolute_degree() > MOST_RESIDUE_DEGREE
        {
            return Ok(None);
        }
        // The generator is mapped to a root of the factor of least degree.
        if degree == 1 {
            map.images.push(map.field.neg(&least[0]));
            return Ok(Some(map));
        }
        let field = map.field.extension(name, least)?;
        let mut images = map.images.iter().map(|image| field.embed(&map.field, image)).collect::<Result<Vec<_>>>()?;
        images.push(field.generator()?);
        Ok(Some(Self { field, images }))
    }

    /// The image of a polynomial over `ring`, which is a level of the tower.
    fn apply(&self, ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
        let polys = Polys(self.field.clone());
        let Some(base) = ring.base() else { return self.field.embed_all(ring, f) };
        let generator = &self.images[base.tower().count() - 1];
        polys.try_map(f, |c| Ok(polys.evaluate(&self.apply(base, c.poly())?, generator)))
    }
}

/// The distinct-degree factorisation of `f` modulo a prime above p, if there is a [`ResidueMap`] at p under which `f`
/// stays squarefree. If p divides a denominator, the result is the error `DivisionByZero`.
fn reduction_at(field: &AnyRing, f: &[Element], p: u64) -> Result<Option<DistinctDegrees>> {
    let Some(map) = ResidueMap::new(field, p)? else { return Ok(None) };
    good_reduction(map.field.finite()?, &stored(&map.apply(field, f)?), f.len())
}

/// Whether the degrees of the factors of `f` modulo some primes prove that `f` is irreducible. `false` proves nothing.
///
/// The moduli stay squarefree under a [`ResidueMap`], so the order that the generators span is integrally closed at its
/// kernel. The monic factors of `f` are therefore integral there, and reduce to factors of the same degrees.
fn is_plainly_irreducible(field: &AnyRing, f: &[Element]) -> Result<bool> {
    let mut possible = PossibleDegrees::up_to(f.len() - 1);
    let mut reductions = 0;
    for p in primes::from(f.len() as u64).take(MOST_PRIMES) {
        let factors = match reduction_at(field, f, p) {
            Ok(Some(factors)) => factors,
            Ok(None) | Err(Error::DivisionByZero) => continue,
            Err(other) => return Err(other),
        };
        possible.restrict(&factors);
        if possible.proves_irreducible() {
            return Ok(true);
        }
        reductions += 1;
        if reductions == MOST_REDUCTIONS {
            break;
        }
    }
    Ok(false)
}

/// The irreducible factors of a monic squarefree `f`, by Trager's method. `quotient` is K as k\[t\]/(modulus).
fn by_norm(field: &AnyRing, quotient: &Quotient<AnyRing>, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    let is_linear = f.len() == 2;
    if is_linear || is_plainly_irreducible(field, &f)? {
        return Ok(vec![f]);
    }
    let polys = Polys(field.clone());
    let base = quotient.base();
    let theta = field.generator()?;

    // If f has its coefficients in k, its norm is a power of f, so s = 0 is skipped. `shift` is s·θ.
    let is_over_base = f.iter().all(|c| c.poly().len() <= 1);
    let mut shift = if is_over_base { theta.clone() } else { field.zero() };
    let (mut rest, norm) = loop {
        let shifted = polys.compose(&f, &polys.linear(&shift))?;
        let norm = quotient.polynomial_norm(&shifted.iter().map(|c| c.poly().clone()).collect())?;
        if squarefree_parts(base, &norm)?.iter().all(|(_, exponent)| *exponent == 1) {
            break (shifted, norm);
        }
        shift = field.add(&shift, &theta);
    };

    // The factor of highest degree needs no gcd: it is what remains when the others have been divided out.
    let mut norm_factors = distinct_factors(base, norm)?;
    norm_factors.sort_by_key(Vec::len);
    norm_factors.pop();
    let mut factors = Vec::new();
    for g in &norm_factors {
        let factor = polys.gcd(&field.embed_all(base, g)?, &rest)?;
        rest = polys.quotient(&rest, &factor)?;
        factors.push(factor);
    }
    factors.push(rest);

    let shift_back = polys.linear(&field.neg(&shift));
    factors.iter().map(|g| polys.compose(g, &shift_back)).collect()
}

/// The irreducible factors of a monic squarefree `f` over the number `field` K. `quotient` is K as k\[t\]/(modulus).
pub fn factor(field: &AnyRing, quotient: &Quotient<AnyRing>, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    let Some(over_base) = f.iter().map(|c| field.as_constant(c)).collect::<Option<Vec<_>>>() else {
        return by_norm(field, quotient, f);
    };
    // Factoring over k first gives smaller norms.
    let base = quotient.base();
    let mut factors = Vec::new();
    for g in distinct_factors(base, over_base)? {
        factors.extend(by_norm(field, quotient, field.embed_all(base, &g)?)?);
    }
    Ok(factors)
}
