//! Factors and roots of polynomials over a ring made at run time.
//!
//! | Ring | Factors | Roots |
//! | --- | --- | --- |
//! | a finite field | `algebra/factor/finite.rs` | the same |
//! | Q | `algebra/factor/integer.rs` | the linear factors |
//! | a number field | `number_field.rs` | the linear factors |
//! | a p-adic ring | only above a given factor mod p: `hensel.rs` | `padic_roots.rs` |
//!
//! The algorithms are randomised, so this file sorts their results to give a fixed order. A polynomial is the vector of
//! its coefficients from the constant term up, so its length is its degree plus 1.

mod hensel;
mod number_field;
mod padic_roots;

use super::{elements, stored};
use crate::algebra::factor::{finite, integer};
use crate::algebra::integer::clear_denominators;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Rational;

/// The extra digits with which the p-adic roots of an exact polynomial are first looked for. Their number is doubled
/// until it suffices.
const FIRST_GUARD_DIGITS: i64 = 4;

/// Monic polynomials and their exponents.
pub type Factors = Vec<(Vec<Element>, u32)>;

/// The squarefree decomposition of a monic `f`: pairs (g, e) with f = ∏ g^e, where the g are squarefree and coprime.
fn squarefree_parts(field: &AnyRing, f: &[Element]) -> Result<Factors> {
    if let Some(field) = field.finite_field() {
        let parts = finite::squarefree_parts(field, &stored(f))?;
        return Ok(parts.into_iter().map(|(g, exponent)| (elements(g), exponent)).collect());
    }
    // In characteristic 0 (Yun 1976). Let f = ∏ g_i^i. Round k ≥ 1 begins with b = ∏ g_i and d = b·Σ (i − k)·g_i′/g_i,
    // both over i ≥ k, so that gcd(b, d) = g_k. Round 0 makes these from f and f′.
    let polys = Polys(field.clone());
    let mut parts = Vec::new();
    let mut b = f.to_vec();
    let mut d = polys.derivative(f);
    let mut k = 0;
    // The loop ends when b is constant. A constant g means that no factor has the exponent k.
    while b.len() != 1 {
        let g = polys.gcd(&b, &d)?;
        b = polys.quotient(&b, &g)?;
        d = polys.sub(&polys.quotient(&d, &g)?, &polys.derivative(&b));
        if k > 0 && g.len() > 1 {
            parts.push((g, k));
        }
        k += 1;
    }
    Ok(parts)
}

/// The monic product of the distinct factors of `f`, over an exact field.
pub fn radical(field: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let polys = Polys(field.clone());
    let mut product = polys.one();
    for (part, _) in squarefree_parts(field, &polys.monic(f)?)? {
        product = polys.mul(&product, &part);
    }
    Ok(product)
}

/// The irreducible factors of a monic squarefree `f`.
fn distinct_factors(field: &AnyRing, f: Vec<Element>) -> Result<Vec<Vec<Element>>> {
    let is_linear = f.len() == 2;
    if is_linear {
        return Ok(vec![f]);
    }
    if let Some(field) = field.finite_field() {
        let factors = finite::DistinctDegrees::new(field, &stored(&f))?.factors()?;
        return Ok(factors.into_iter().map(elements).collect());
    }
    if let Some(quotient) = field.quotient() {
        return number_field::factor(field, quotient, f);
    }
    let rational: Vec<_> = f.iter().map(|c| field.lift_to_rational(c)).collect();
    // Since f is monic, its product with the least common denominator is primitive.
    let (primitive, _) = clear_denominators(&rational);
    let mut factors = Vec::new();
    for g in integer::factor(primitive)? {
        let lead = &g[g.len() - 1];
        factors.push(g.iter().map(|c| Rational::from((c, lead)).into()).collect());
    }
    Ok(factors)
}

/// The key by which elements are sorted. An element of Z, Q, GF(p) or Z_p is compared as a rational number. Any other
/// is compared first by the number of its coefficients, and then by the coefficients from the highest down.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ElementOrder {
    Ground(Rational),
    Coefficients { len: usize, falling: Vec<ElementOrder> },
}

impl ElementOrder {
    fn of(ring: &AnyRing, a: &Element) -> Self {
        match ring.base() {
            Some(base) => Self::of_polynomial(base, &ring.coefficients(a)),
            None => Self::Ground(ring.lift_to_rational(a)),
        }
    }

    fn of_polynomial(ring: &AnyRing, f: &[Element]) -> Self {
        Self::Coefficients { len: f.len(), falling: f.iter().rev().map(|c| Self::of(ring, c)).collect() }
    }
}

/// Sorts elements in the order in which roots are listed.
pub fn sort(ring: &AnyRing, elements: &mut [Element]) {
    elements.sort_by_cached_key(|a| ElementOrder::of(ring, a));
}

/// The irreducible factors over a finite field, Q or a number field, by rising degree.
pub fn factor(field: &AnyRing, f: &[Element]) -> Result<Factors> {
    if f.is_empty() {
        return Err(AlgebraError::ZeroHasNo("factorisation").into());
    }
    if !field.is_finite() && !field.is_global() {
        return Err(AlgebraError::NoFactoring { is_padic: field.is_local() }.into());
    }
    let mut factors = watch::stage("factoring", || {
        let mut factors = Vec::new();
        for (part, exponent) in squarefree_parts(field, &Polys(field.clone()).monic(f)?)? {
            for g in distinct_factors(field, part)? {
                factors.push((g, exponent));
            }
        }
        Ok(factors)
    })?;
    factors.sort_by_cached_key(|(g, _)| ElementOrder::of_polynomial(field, g));
    Ok(factors)
}

/// The distinct roots in the ring.
pub fn roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    if f.is_empty() {
        return Err(AlgebraError::RootsOfZero.into());
    }
    let mut roots = if ring.is_local() {
        padic_roots::roots(ring, f)?
    } else if let Some(field) = ring.finite_field() {
        let monic = Polys(ring.clone()).monic(f)?;
        elements(finite::roots(field, &stored(&monic))?)
    } else {
        // A monic linear factor x + c is stored as [c, 1], and has the root −c.
        let linear = factor(ring, f)?.into_iter().filter(|(g, _)| g.len() == 2);
        linear.map(|(g, _)| ring.neg(&g[0])).collect()
    };
    sort(ring, &mut roots);
    Ok(roots)
}

/// The distinct roots in a p-adic `ring` of a polynomial over QQ, each to all the digits of the ring.
///
/// The radical has simple roots, so enough guard digits separate them.
pub fn exact_roots(ring: &AnyRing, f: &[Element]) -> Result<Vec<Element>> {
    let rationals = AnyRing::rationals();
    let cap = ring.precision_cap().unwrap_or(0);
    let radical = if f.is_empty() { Vec::new() } else { radical(rationals, f)? };
    let mut guard = FIRST_GUARD_DIGITS;
    loop {
        let guarded = ring.with_precision_cap(&(cap + guard).into())?;
        match roots(&guarded, &guarded.embed_all(rationals, &radical)?) {
            Ok(found) if guarded.least_precision(&found).is_some_and(|known| known >= cap) => {
                let mut roots = found.iter().map(|root| ring.embed(&guarded, root)).collect::<Result<Vec<_>>>()?;
                sort(ring, &mut roots);
                return Ok(roots);
            }
            Ok(_) | Err(Error::Precision { .. }) => guard *= 2,
            Err(other) => return Err(other),
        }
    }
}
