//! Factors and roots of polynomials: a file for each kind of field.

mod number_field;
mod padic_roots;

use super::{elements, stored};
use crate::algebra::any::Kind;
use crate::algebra::factor::{finite, integer};
use crate::algebra::integer::clear_denominators;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Rational;

/// Monic irreducible polynomials and their exponents.
pub type Factors = Vec<(Vec<Element>, u32)>;

/// Coprime polynomials without repeated factors, with the exponents that make their product the monic `f`.
fn squarefree_parts(field: &AnyRing, f: &[Element]) -> Result<Factors> {
    if let Kind::Finite(field) = field.kind() {
        return Ok(finite::squarefree_parts(field, &stored(f))?.into_iter().map(|(g, k)| (elements(g), k)).collect());
    }
    // Yun's algorithm. With f = ∏ g_i^i, in round k the rest is ∏ g_i over i ≥ k, and g_k divides the slope.
    let (polys, mut parts) = (Polys(field.clone()), Vec::new());
    let (mut rest, mut slope) = (f.to_vec(), polys.derivative(f));
    for exponent in 0.. {
        if rest.len() == 1 {
            break;
        }
        let part = polys.gcd(&rest, &slope)?;
        rest = polys.quotient(&rest, &part)?;
        slope = polys.sub(&polys.quotient(&slope, &part)?, &polys.derivative(&rest));
        parts.extend((exponent > 0 && part.len() > 1).then_some((part, exponent)));
    }
    Ok(parts)
}

/// The monic product of the distinct factors of `f`, over an exact field.
pub fn radical(field: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let polys = Polys(field.clone());
    Ok(squarefree_parts(field, &polys.monic(f)?)?
        .iter()
        .fold(polys.one(), |product, part| polys.mul(&product, &part.0)))
}

/// The factors of a monic `f` without repeated ones.
fn distinct_factors(field: &AnyRing, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    match field.kind() {
        _ if f.len() == 2 => Ok(vec![f]),
        Kind::Finite(field) => {
            Ok(finite::DistinctDegrees::new(field, &stored(&f))?.factors()?.into_iter().map(elements).collect())
        }
        Kind::Extension(quotient) => number_field::factor(field, quotient, f),
        _ => {
            let (integral, _) = clear_denominators(&f.iter().map(|c| field.lift_to_rational(c)).collect::<Vec<_>>());
            let monic = |g: Vec<_>| g.iter().map(|c| Rational::from((c, &g[g.len() - 1])).into()).collect();
            Ok(integer::factor(integral)?.into_iter().map(monic).collect())
        }
    }
}

/// A key that orders elements the same way in every run.
fn key(ring: &AnyRing, a: &Element) -> Vec<(usize, rug::Rational)> {
    let Some(base) = ring.base() else { return vec![(0, ring.lift_to_rational(a))] };
    let coefficients = ring.coefficients(a);
    let keys = coefficients.iter().rev().flat_map(|c| key(base, c));
    [(coefficients.len(), 0.into())].into_iter().chain(keys).collect()
}

/// The factors over a finite field, Q or a number field, by rising degree.
pub fn factor(field: &AnyRing, f: &[Element]) -> Result<Factors> {
    let polys = Polys(field.clone());
    if f.is_empty() {
        return Err(AlgebraError::ZeroHasNo("factorisation").into());
    } else if !field.is_finite() && !field.is_global() {
        return Err(AlgebraError::NoFactoring { is_padic: field.is_local() }.into());
    }
    let mut factors = Vec::new();
    watch::stage("factoring", || {
        for (part, exponent) in squarefree_parts(field, &polys.monic(f)?)? {
            factors.extend(distinct_factors(field, part)?.into_iter().map(|g| (g, exponent)));
        }
        Ok(())
    })?;
    factors.sort_by_cached_key(|(g, _)| (g.len(), g.iter().rev().map(|c| key(field, c)).collect::<Vec<_>>()));
    Ok(factors)
}

/// The distinct roots in a p-adic `ring` of a polynomial over QQ, each to all the digits of the ring.
///
/// The radical has simple roots, so enough guard digits separate them.
pub fn exact_roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let (rationals, cap) = (AnyRing::rationals(), ring.precision_cap().unwrap_or(0));
    let radical = if f.is_empty() { Vec::new() } else { radical(rationals, f)? };
    let mut guard = 4;
    loop {
        let wide = ring.with_precision_cap(&(cap + guard).into())?;
        match roots(&wide, &wide.embed_all(rationals, &radical)?) {
            Ok(found) if wide.least_precision(&found).is_some_and(|known| known >= cap) => {
                let mut cut = found.iter().map(|root| ring.embed(&wide, root)).collect::<Result<Vec<_>>>()?;
                cut.sort_by_cached_key(|root| key(ring, root));
                return Ok(cut);
            }
            Ok(_) | Err(Error::Precision { .. }) => guard *= 2,
            Err(other) => return Err(other),
        }
    }
}

/// The distinct roots in the ring.
pub fn roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let polys = Polys(ring.clone());
    let of_linear = |factors: Factors| factors.into_iter().filter(|g| g.0.len() == 2).map(|g| ring.neg(&g.0[0]));
    let mut roots: Vec<_> = match f {
        [] => return Err(AlgebraError::RootsOfZero.into()),
        _ if ring.is_local() => padic_roots::roots(ring, f)?,
        _ if ring.is_finite() => elements(finite::roots(ring.finite()?, &stored(&polys.monic(f)?))?),
        _ => of_linear(factor(ring, f)?).collect(),
    };
    roots.sort_by_cached_key(|root| key(ring, root));
    Ok(roots)
}
