//! Factors over a finite field: without repeated factors, then by degree, and then one by one.

use crate::algebra::quotient::cosets::{Cosets, Over, modulo};
use crate::algebra::quotient::{Frobenius, Residues};
use crate::algebra::{Field, FiniteField, Polys, Ring, Roots, Scalar};
use crate::error::Result;
use crate::runtime::{Rng, watch};
use rug::ops::Pow;

type Poly = Vec<Scalar>;

/// Coprime polynomials without repeated factors, with the exponents that make their product the monic `f` (Musser).
pub fn squarefree_parts(field: &FiniteField, f: &[Scalar]) -> Result<Vec<(Poly, u32)>> {
    let (polys, mut parts) = (Polys(field.clone()), Vec::new());
    let mut rest = polys.gcd(f, &polys.derivative(f))?;
    // The factors whose exponents are prime to p, and above the one that was taken out last.
    let mut distinct = polys.quotient(f, &rest)?;
    for exponent in 1.. {
        if distinct.len() == 1 {
            break;
        }
        let higher = polys.gcd(&distinct, &rest)?;
        parts.extend((higher.len() < distinct.len()).then_some((polys.quotient(&distinct, &higher)?, exponent)));
        (rest, distinct) = (polys.quotient(&rest, &higher)?, higher);
    }
    if let Some(p) = field.p().to_u32().filter(|_| rest.len() > 1) {
        let root = |c| Ok(field.unpack(&field.as_zq().frobenius(&field.pack(c), -1)?));
        let root = rest.iter().step_by(p as usize).map(root).collect::<Result<Poly>>()?;
        parts.extend(squarefree_parts(field, &root)?.into_iter().map(|(g, exponent)| (g, exponent * p)));
    }
    Ok(parts)
}

/// The factors of a monic polynomial without repeated ones, collected by degree.
pub struct DistinctDegrees {
    field: FiniteField,
    /// x^q modulo the polynomial.
    image: Poly,
    /// Each degree with the product of its factors.
    parts: Vec<(usize, Poly)>,
}

impl DistinctDegrees {
    pub fn new(field: &FiniteField, f: &[Scalar]) -> Result<Self> {
        modulo!(field, f, |ring| Self::in_ring(ring, f))
    }

    /// Baby steps and giant steps (Kaltofen and Shoup): a factor of degree k divides x^(q^i) − x^(q^j) if k divides i − j.
    fn in_ring(ring: &impl Cosets, f: &[Scalar]) -> Result<Self> {
        let (field, polys) = (ring.field(), Polys(ring.field().clone()));
        let (image, reach) = (Frobenius::of_prime(ring)?.x_to_q()?, ((f.len() - 1) / 2).isqrt().max(1));
        let step = Frobenius::new(ring, field.q(), image.clone(), reach - 1)?;
        let (mut babies, mut giant) = (vec![ring.class(&polys.monomial(1))?], image.clone());
        for _ in 1..reach {
            let next = step.apply(&giant)?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        let (mut rest, mut parts, mut leap) = (f.to_vec(), Vec::new(), None);
        for top in (reach..).step_by(reach) {
            // All factors of degree up to top − reach are gone.
            if rest.len() <= 2 * (top - reach + 1) {
                break;
            } else if top > reach {
                let first = || Frobenius::new(ring, field.q().pow(reach as u32), giant.clone(), reach / 2 + 1);
                let map = leap.take().map_or_else(first, Ok)?;
                giant = leap.insert(map).apply(&giant)?;
            }
            watch::progress(2 * top, rest.len())?;
            let differences: Vec<_> = babies.iter().rev().map(|baby| ring.sub(&giant, baby)).collect();
            let product = differences[1..].iter().fold(differences[0].clone(), |all, next| ring.mul(&all, next));
            let mut found = polys.gcd(&rest, &ring.poly(&product))?;
            rest = polys.quotient(&rest, &found)?;
            for (k, difference) in (top - reach + 1..).zip(&differences) {
                if found.len() <= 2 * k {
                    parts.extend((found.len() > 1).then_some((found.len() - 1, found)));
                    break;
                }
                let part = polys.gcd(&found, &ring.poly(difference))?;
                found = polys.quotient(&found, &part)?;
                parts.extend((part.len() > 1).then_some((k, part)));
            }
        }
        parts.extend((rest.len() > 1).then_some((rest.len() - 1, rest)));
        Ok(Self { field: field.clone(), image: ring.poly(&image), parts })
    }

    /// The degree of each factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(k, part)| std::iter::repeat_n(*k, (part.len() - 1) / k))
    }

    /// The irreducible factors.
    pub fn factors(&self) -> Result<Vec<Poly>> {
        let split = |(k, part): &(usize, Poly)| equal_degrees(&self.field, part.clone(), *k, &self.image);
        Ok(self.parts.iter().map(split).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// A value that is zero modulo about half of the factors, from one that lies in F_q modulo each.
fn coin<R: Cosets>(ring: &R, a: &R::El, rng: &mut Rng) -> Result<R::El> {
    let field = ring.field();
    if *field.p() == 2 {
        let square = Frobenius::new(ring, 2.into(), ring.zero(), 0)?;
        return square.orbit(&ring.mul(a, &ring.class(&[field.random(rng)])?), field.degree(), R::add);
    }
    let shifted = ring.add(a, &ring.class(&[field.random(rng)])?);
    let power = match field.degree() {
        1 => ring.pow(&shifted, &(field.q() >> 1))?,
        _ => Frobenius::of_prime(ring)?.half_power(&shifted)?,
    };
    Ok(ring.sub(&power, &ring.one()))
}

/// The two factors of a monic quadratic that has roots, for odd p.
fn linear_factors(field: &FiniteField, g: &[Scalar]) -> Result<[Poly; 2]> {
    let middle = field.unscale(&g[1], &2.into())?;
    let root = field.square_root(&field.sub(&field.square(&middle), &g[0]))?;
    Ok([field.add(&middle, &root), field.sub(&middle, &root)].map(|constant| vec![constant, field.one()]))
}

/// A proper divisor of `g`, whose factors are as for [`equal_degrees`], and the trace that gave it.
///
/// The trace of a random element lies in F_q modulo each factor, and serves until it is the same modulo all.
fn split<R: Cosets>(
    ring: &R,
    g: &[Scalar],
    k: usize,
    [image, trace]: [&[Scalar]; 2],
    rng: &mut Rng,
) -> Result<(Poly, Poly)> {
    let (field, polys, mut trace) = (ring.field(), Polys(ring.field().clone()), ring.class(trace)?);
    while ring.poly(&trace).len() <= 1 {
        let frobenius = Frobenius::new(ring, field.q(), ring.class(image)?, k - 1)?;
        trace = frobenius.orbit(&ring.class(&polys.map(&g[1..], |_| field.random(rng)))?, k, R::add)?;
    }
    loop {
        let part = polys.gcd(g, &ring.poly(&coin(ring, &trace, rng)?))?;
        if (2..g.len()).contains(&part.len()) {
            return Ok((part, ring.poly(&trace)));
        }
    }
}

/// The factors of `g`, which are distinct and all have degree k (Cantor and Zassenhaus). `image` is x^q modulo g.
fn equal_degrees(field: &FiniteField, g: Poly, k: usize, image: &[Scalar]) -> Result<Vec<Poly>> {
    let (polys, mut rng) = (Polys(field.clone()), Rng::new(0));
    let (mut pending, mut found) = (vec![(g, if k == 1 { polys.monomial(1) } else { Vec::new() })], Vec::new());
    while let Some((g, trace)) = pending.pop() {
        watch::checkpoint()?;
        if g.len() <= k + 1 {
            found.extend((g.len() > 1).then_some(g));
            continue;
        } else if g.len() == 3 && *field.p() != 2 {
            found.extend(linear_factors(field, &g)?);
            continue;
        }
        let (part, trace) = modulo!(field, &g, |ring| split(ring, &g, k, [image, &trace], &mut rng))?;
        pending.extend([(polys.quotient(&g, &part)?, trace.clone()), (part, trace)]);
    }
    Ok(found)
}

/// The roots of a monic `g` that is a product of distinct linear factors.
pub fn split_roots(field: &FiniteField, g: Poly) -> Result<Vec<Scalar>> {
    Ok(equal_degrees(field, g, 1, &[])?.iter().map(|linear| field.neg(&linear[0])).collect())
}

/// The distinct roots of a monic `f`.
pub fn roots(field: &FiniteField, f: &[Scalar]) -> Result<Vec<Scalar>> {
    if f.len() <= 2 {
        return split_roots(field, f.to_vec());
    }
    let (polys, image) =
        (Polys(field.clone()), modulo!(field, f, |ring| ring.poly(&Frobenius::of_prime(ring)?.x_to_q()?)));
    split_roots(field, polys.gcd(f, &polys.sub(&image, &polys.monomial(1)))?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::tests::{field, monic};

    fn factor(field: &FiniteField, f: &[Scalar]) -> Result<Vec<(Poly, u32)>> {
        let mut factors = Vec::new();
        for (part, exponent) in squarefree_parts(field, f)? {
            factors.extend(DistinctDegrees::new(field, &part)?.factors()?.into_iter().map(|g| (g, exponent)));
        }
        Ok(factors)
    }

    /// x^(q^n) − x is the product of all monic irreducible polynomials whose degree divides n, which Gauss counted.
    #[test]
    fn the_irreducible_polynomials_are_as_many_as_gauss_says() {
        for (bits, d, n, expected) in [(1, 1, 8, [2, 1, 3, 30]), (2, 1, 4, [5, 10, 150, 0]), (1, 2, 4, [4, 6, 60, 0])] {
            let polys = Polys(field(bits, d));
            let f = polys.sub(&polys.monomial(polys.0.q().pow(n).to_usize_wrapping()), &polys.monomial(1));
            let factors = factor(&polys.0, &f).unwrap();
            assert_eq!([1, 2, 4, 8].map(|k| factors.iter().filter(|g| g.0.len() == k + 1).count()), expected);
        }
    }

    #[test]
    fn factors_multiply_back() {
        let mut rng = Rng::new(6);
        for (bits, d) in [(1, 1), (1, 4), (2, 1), (2, 3), (64, 1), (100, 2)] {
            let polys = Polys(field(bits, d));
            let power = |(degree, exponent)| polys.power(&monic(&polys.0, degree, &mut rng), exponent).unwrap();
            let f = [(30, 1), (1, 2), (1, 2), (1, 2), (3, 5), (2, 4)]
                .map(power)
                .iter()
                .fold(polys.one(), |f, g| polys.mul(&f, g));
            let factors = factor(&polys.0, &f).unwrap();
            let times =
                |all: Poly, (g, exponent): &(Poly, u32)| polys.mul(&all, &polys.power(g, *exponent as usize).unwrap());
            assert_eq!(factors.iter().fold(polys.one(), times), f);
            assert_eq!(roots(&polys.0, &f).unwrap().len(), factors.iter().filter(|g| g.0.len() == 2).count());
        }
    }
}
