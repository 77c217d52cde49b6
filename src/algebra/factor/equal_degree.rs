//! Splitting a product g of distinct irreducible polynomials of one degree k over F_q (Cantor and Zassenhaus 1981).
//!
//! F_q\[x\]/(g) is a product of fields of degree k over F_q. For a random element a, each component of the trace
//! t = a + a^q + … + a^(q^(k − 1)) lies in F_q. For a random c in F_q, the value
//!
//! ```text
//! (t + c)^((q − 1)/2) − 1     for odd q
//! Tr(c·t), down to GF(2)      for even q
//! ```
//!
//! is zero in about half of the components, so its gcd with g is likely to be a proper divisor. Computing t is the
//! costly part, so the same t is used again to split the divisors, until it has the same value modulo all the factors
//! of a divisor. For k = 1, t is simply x.
//!
//! `ring.class` takes a polynomial to its class modulo g, and `ring.poly` takes a class back. A polynomial is the
//! vector of its coefficients from the constant term up, so its length is its degree plus 1. Below, q is a power of the
//! prime p.

use crate::algebra::quotient::{FiniteQuotient, Frobenius, with_quotient};
use crate::algebra::{Field, FiniteField, Polys, Ring, Roots, Scalar};
use crate::error::Result;
use crate::runtime::{Rng, watch};

/// A divisor of g, with a polynomial that lies in F_q modulo each of its factors.
struct TracedDivisor {
    divisor: Vec<Scalar>,
    trace: Vec<Scalar>,
}

/// What stays the same while g is split.
struct EqualDegreeSplitter<'a> {
    field: &'a FiniteField,
    /// The degree of each factor.
    k: usize,
    /// x^q modulo g.
    x_to_q: &'a [Scalar],
    rng: Rng,
}

impl EqualDegreeSplitter<'_> {
    /// A random value that is zero modulo about half of the factors.
    fn splitting_element<R: FiniteQuotient>(&mut self, ring: &R, t: &R::El) -> Result<R::El> {
        let field = self.field;
        let c = ring.class(field, &[field.random(&mut self.rng)])?;
        if *field.p() == 2 {
            // The map a → a². Since it is told to expect no uses, it computes by squaring and never reads the image of
            // x, for which zero is passed.
            let (unused_image, uses) = (ring.zero(), 0);
            let squaring = Frobenius::new(field, ring, 2.into(), unused_image, uses)?;
            return squaring.trace(&ring.mul(t, &c), field.degree());
        }
        let shifted = ring.add(t, &c);
        // (t + c)^((q − 1)/2), which is the quadratic character in each component.
        let character = if field.degree() == 1 {
            ring.pow(&shifted, &(field.q() >> 1))?
        } else {
            Frobenius::of_prime(field, ring)?.half_power(&shifted)?
        };
        Ok(formula!(ring: character - 1))
    }

    /// A proper divisor of `whole`, which must be reducible and must be the modulus of `ring`.
    fn split<R: FiniteQuotient>(&mut self, ring: &R, whole: &TracedDivisor) -> Result<TracedDivisor> {
        let field = self.field;
        let polys = Polys(field.clone());
        let g = &whole.divisor;
        let mut trace = ring.class(field, &whole.trace)?;
        // A trace that is a constant polynomial separates no factors, so a new one is drawn.
        while ring.poly(field, &trace).len() <= 1 {
            let frobenius = Frobenius::new(field, ring, field.q(), ring.class(field, self.x_to_q)?, self.k - 1)?;
            let random = (1..g.len()).map(|_| field.random(&mut self.rng)).collect();
            trace = frobenius.trace(&ring.class(field, &polys.trim(random))?, self.k)?;
        }
        loop {
            let element = self.splitting_element(ring, &trace)?;
            let divisor = polys.gcd(g, &ring.poly(field, &element))?;
            let is_proper = 1 < divisor.len() && divisor.len() < g.len();
            if is_proper {
                return Ok(TracedDivisor { divisor, trace: ring.poly(field, &trace) });
            }
        }
    }
}

/// The factors x + b/2 ± √(b²/4 − c) of a quadratic g = x² + b·x + c that has roots, for odd p.
fn linear_factors(field: &FiniteField, g: &[Scalar]) -> Result<[Vec<Scalar>; 2]> {
    let c = &g[0];
    let b = &g[1];
    let half_b = formula!(field: b/2)?;
    let root = field.square_root(&formula!(field: half_b^2 - c))?;
    Ok([vec![field.add(&half_b, &root), field.one()], vec![field.sub(&half_b, &root), field.one()]])
}

/// The irreducible factors of a monic `g`, which must be distinct and all of degree k. `x_to_q` is x^q modulo `g` or
/// modulo a multiple of `g`. For k = 1 it is not read.
pub fn equal_degree_factors(
    field: &FiniteField,
    g: Vec<Scalar>,
    k: usize,
    x_to_q: &[Scalar],
) -> Result<Vec<Vec<Scalar>>> {
    let polys = Polys(field.clone());
    let mut splitter = EqualDegreeSplitter { field, k, x_to_q, rng: Rng::new(0) };
    let trace = if k == 1 { polys.monomial(1) } else { Vec::new() };
    let mut pending = vec![TracedDivisor { divisor: g, trace }];
    let mut factors = Vec::new();
    while let Some(whole) = pending.pop() {
        watch::checkpoint()?;
        let degree = whole.divisor.len().saturating_sub(1);
        if degree == 0 {
            continue;
        }
        if degree <= k {
            factors.push(whole.divisor);
        } else if degree == 2 && *field.p() != 2 {
            // The degree exceeds k, so k = 1 and the quadratic has roots.
            factors.extend(linear_factors(field, &whole.divisor)?);
        } else {
            let part = with_quotient!(field, &whole.divisor, |ring| splitter.split(ring, &whole))?;
            let cofactor = polys.quotient(&whole.divisor, &part.divisor)?;
            pending.push(TracedDivisor { divisor: cofactor, trace: part.trace.clone() });
            pending.push(part);
        }
    }
    Ok(factors)
}
