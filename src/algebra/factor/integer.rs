//! Factors over the integers (Zassenhaus 1969, with the recombination of van Hoeij 2002).
//!
//! 1. Factor f modulo a few primes at which it stays squarefree. The degrees of the factors often prove f irreducible.
//! 2. Take the prime p with the fewest factors, and lift those factors to Z/p^k (`hensel.rs`).
//! 3. Find which lifts multiply to true factors (`recombination.rs`). If k is too small for that, double it.
//!
//! A *true factor* is a factor over Z. A polynomial is the vector of its coefficients from the constant term up, so its
//! length is its degree plus 1.

use super::finite::DistinctDegrees;
use super::hensel::FactorLifter;
use super::knapsack::{COLUMN_BITS, Knapsack};
use super::recombination::{LiftedFactors, norm_bits};
use crate::algebra::integer::{Integers, primes};
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use rug::Integer;

/// The most primes that are compared. Measured by `tools/thresholds.py`.
const MOST_PRIMES: usize = 4;

/// The degrees that a true factor can have. For each prime, such a degree is the sum of the degrees of some of the
/// irreducible factors modulo that prime (Musser 1978).
pub struct PossibleDegrees {
    /// Bit d is set if d is possible.
    bits: Integer,
}

impl PossibleDegrees {
    /// All the degrees from 0 to `degree`.
    pub fn up_to(degree: usize) -> Self {
        Self { bits: (Integer::from(2) << degree as u32) - 1 }
    }

    /// Keeps only the degrees that are sums of degrees of these `factors`, which are the factors modulo one more prime.
    pub fn restrict(&mut self, factors: &DistinctDegrees) {
        let mut sums = Integer::from(1);
        for d in factors.degrees() {
            sums |= sums.clone() << d as u32;
        }
        self.bits &= sums;
    }

    /// Whether only 0 and the whole degree are left.
    pub fn proves_irreducible(&self) -> bool {
        self.bits.count_ones() == Some(2)
    }
}

/// The distinct-degree factorisation of the `reduction` of a polynomial with `len` coefficients. It is `None` if the
/// reduction has a lower degree, or if it has a repeated factor.
pub fn good_reduction(field: &FiniteField, reduction: &[Scalar], len: usize) -> Result<Option<DistinctDegrees>> {
    let polys = Polys(field.clone());
    if reduction.len() != len || !polys.is_squarefree(reduction)? {
        return Ok(None);
    }
    DistinctDegrees::new(field, &polys.monic(reduction)?).map(Some)
}

/// The factorisation with the fewest factors among those modulo a few odd primes, or `None` if their degrees prove `f`
/// irreducible.
fn best_reduction(f: &[Integer]) -> Result<Option<DistinctDegrees>> {
    let mut possible = PossibleDegrees::up_to(f.len() - 1);
    let mut candidates = Vec::new();
    for p in primes::from(3) {
        let field = FiniteField::prime(&p.into());
        let reduction = Polys(field.clone()).map(f, |c| field.integer(c));
        let Some(factors) = good_reduction(&field, &reduction, f.len())? else { continue };
        possible.restrict(&factors);
        if possible.proves_irreducible() {
            return Ok(None);
        }
        let count = factors.degrees().count();
        candidates.push(factors);
        // The fewer the factors, the less another prime can save.
        if count <= 2 * candidates.len() || candidates.len() == MOST_PRIMES {
            break;
        }
    }
    Ok(candidates.into_iter().min_by_key(|factors| factors.degrees().count()))
}

/// The irreducible factors of `f` by the three steps in the header. `f` must be primitive and squarefree, and x must
/// not divide it unless it is linear.
fn by_lifting(f: Vec<Integer>) -> Result<Vec<Vec<Integer>>> {
    let is_at_most_linear = f.len() <= 2;
    if is_at_most_linear {
        return Ok(vec![f]);
    }
    let Some(reduction) = best_reduction(&f)? else { return Ok(vec![f]) };
    let field = reduction.field();
    let factors_mod_p = reduction.factors()?;
    let mut knapsack = Knapsack::new(factors_mod_p.len());

    // Let n = deg f. A factor of degree at most n/2, times lead(f), has coefficients below lead(f)·2^(n/2)·‖f‖
    // (Mignotte 1974). The modulus p^k gets enough further bits for three columns of the lattice in `knapsack.rs`.
    let lead = &f[f.len() - 1];
    let mut bits = norm_bits(&f) + lead.significant_bits() + f.len() as u32 / 2 + 3 * COLUMN_BITS;
    loop {
        let digits = (f64::from(bits) / field.p().to_f64().log2()) as u32 + 1;
        let lifter = FactorLifter::new(field, digits);
        let polys = lifter.top();
        let monic = polys.monic(&polys.map(&f, |c| polys.0.integer(c)))?;
        let lifted = LiftedFactors { f: &f, polys, factors: lifter.lift(monic, &factors_mod_p)? };
        if let Some(factors) = lifted.recombine(&mut knapsack)? {
            return Ok(factors);
        }
        bits *= 2;
    }
}

/// g(x^r).
fn inflate(g: Vec<Integer>, r: usize) -> Vec<Integer> {
    let mut f = vec![Integer::new(); (g.len() - 1) * r + 1];
    for (i, c) in g.into_iter().enumerate() {
        f[i * r] = c;
    }
    f
}

/// A prime r for which f is a polynomial in x^r, if there is one.
fn deflation_prime(f: &[Integer]) -> Option<usize> {
    let mut common = Integer::new();
    for (i, c) in f.iter().enumerate() {
        if *c != 0 {
            common.gcd_mut(&i.into());
        }
    }
    // The gcd of the exponents is at most the degree, so it fits a `usize`.
    primes::prime_divisors(common.to_usize_wrapping()).first().copied()
}

/// The irreducible factors of a primitive squarefree `f` of positive degree.
pub fn factor(f: Vec<Integer>) -> Result<Vec<Vec<Integer>>> {
    let mut factors = Vec::new();
    let has_proper_factor_x = f[0] == 0 && f.len() > 2;
    if has_proper_factor_x {
        factors.push(Polys(Integers).monomial(1));
        factors.extend(factor(f[1..].to_vec())?);
    } else if let Some(r) = deflation_prime(&f) {
        // With f = g(x^r), each factor of g gives a smaller polynomial to factor.
        let g = f.into_iter().step_by(r).collect();
        for part in factor(g)? {
            factors.extend(by_lifting(inflate(part, r))?);
        }
    } else {
        factors = by_lifting(f)?;
    }
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The minimal polynomial of shift + √2 + √3 + …, which has only factors of degree 1 or 2 modulo each prime.
    fn swinnerton_dyer(shift: i64, roots: usize) -> Vec<Integer> {
        let polys = Polys(Integers);
        let x = polys.monomial(1);
        let mut f = polys.linear(&shift.into());
        for p in primes::from(2).take(roots) {
            let p = polys.integer(&p.into());
            // f(x + √p) = even + odd·√p, by Horner's rule.
            let mut even = polys.zero();
            let mut odd = polys.zero();
            for c in f.iter().rev() {
                let next_even = formula!(polys: x*even + p*odd + polys.integer(c));
                odd = formula!(polys: x*odd + even);
                even = next_even;
            }
            f = formula!(polys: even^2 - p*odd^2);
        }
        f
    }

    #[test]
    fn polynomials_that_split_everywhere_are_put_together() {
        let mut parts =
            vec![swinnerton_dyer(1, 5), swinnerton_dyer(-2, 4), vec![7.into(), 3.into()], swinnerton_dyer(0, 3)];
        let mut found = factor(parts.iter().fold(Polys(Integers).one(), |f, g| Polys(Integers).mul(&f, g))).unwrap();
        parts.sort();
        found.sort();
        assert_eq!(found, parts);
    }

    #[test]
    fn a_difference_of_powers_has_a_factor_for_each_divisor() {
        let polys = Polys(Integers);
        let mut degrees: Vec<_> =
            factor(polys.sub(&polys.monomial(60), &polys.one())).unwrap().iter().map(|g| g.len() - 1).collect();
        degrees.sort_unstable();
        assert_eq!(degrees, [1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
    }
}
