//! Factors and roots of polynomials: a file for each kind of field.

mod finite;
mod number_field;
mod padic_roots;
mod rational;

use crate::algebra::{AnyRing, Element, Kind, Polys, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;

/// Monic irreducible polynomials and their exponents.
pub type Factors = Vec<(Vec<Element>, u32)>;

/// Divides `f` by `factor` as often as it goes, and says how often.
fn remove(polys: &Polys<AnyRing>, f: &mut Vec<Element>, factor: &[Element]) -> Result<u32> {
    let mut exponent = 0;
    loop {
        let (quotient, rest) = polys.div_rem(f, factor)?;
        if !rest.is_empty() {
            return Ok(exponent);
        }
        (*f, exponent) = (quotient, exponent + 1);
    }
}

/// The product of the distinct factors of `f`, over an exact field.
pub fn radical(field: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let polys = Polys(field.clone());
    if field.is_finite() {
        return Ok(factor(field, f)?.iter().fold(polys.one(), |product, g| polys.mul(&product, &g.0)));
    } else if matches!(field.kind(), Kind::Rationals) && rational::is_plainly_squarefree(f)? {
        return polys.monic(f);
    }
    polys.monic(&polys.quotient(f, &polys.gcd(f, &polys.derivative(f))?)?)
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
    if polys.degree(f).is_none() {
        return Err(AlgebraError::ZeroHasNo("factorisation").into());
    } else if !field.is_finite() && !field.is_global() {
        return Err(AlgebraError::NoFactoring { is_padic: field.is_local() }.into());
    }
    let mut f = polys.monic(f)?;
    let mut factors = watch::stage("factoring", || {
        if field.is_finite() {
            return finite::factor(field, f, usize::MAX);
        }
        let distinct = match (field.kind(), radical(field, &f)?) {
            (_, one) if one.len() == 1 => Vec::new(),
            (_, linear) if linear.len() == 2 => vec![linear],
            (Kind::Extension(quotient), radical) => number_field::factor(field, quotient, &radical)?,
            (_, radical) => rational::factor(&radical)?,
        };
        distinct.into_iter().map(|g| remove(&polys, &mut f, &g).map(|exponent| (g, exponent))).collect()
    })?;
    factors.sort_by_cached_key(|(g, _)| (g.len(), g.iter().rev().map(|c| key(field, c)).collect::<Vec<_>>()));
    Ok(factors)
}

/// The distinct roots in a p-adic `ring` of a polynomial over QQ, each to all the digits of the ring.
///
/// The radical has simple roots, so enough guard digits separate them.
pub fn exact_roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let (rationals, cap) = (AnyRing::rationals(), ring.cap().unwrap_or(0));
    let radical = if f.is_empty() { Vec::new() } else { radical(rationals, f)? };
    let mut guard = 4;
    loop {
        let wide = ring.with_cap(&(cap + guard).into())?;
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
        _ if ring.is_finite() => of_linear(finite::factor(ring, polys.monic(f)?, 1)?).collect(),
        _ => of_linear(factor(ring, f)?).collect(),
    };
    roots.sort_by_cached_key(|root| key(ring, root));
    Ok(roots)
}
