//! From the factors f_1, …, f_r of f modulo n = p^k to its factors over Z.
//!
//! A *true factor* g, which is a factor over Z, is up to a constant the product modulo n of a group of the f_i. The
//! logarithmic derivative is additive:
//!
//! ```text
//! f·g′/g ≡ Σ f·f_i′/f_i mod n,     summed over the group.
//! ```
//!
//! The left side has integer coefficients that are far smaller than n. So each coefficient gives linear conditions on
//! the group, which a lattice collects (`knapsack.rs`) until it suggests groups that pass a trial division
//! (Belabas, van Hoeij, Klüners and Steel 2009).
//!
//! `Wide` is the arithmetic modulo n. Its `p()` returns n, although n is not prime.

use super::knapsack::{COLUMN_BITS, Knapsack};
use crate::algebra::field::Wide;
use crate::algebra::integer::Integers;
use crate::algebra::{Field, Polys, Ring};
use crate::error::Result;
use crate::runtime::watch;
use rug::{Complete, Integer};

/// The bits of the Euclidean norm ‖f‖.
pub fn norm_bits(f: &[Integer]) -> u32 {
    let sum_of_squares = f.iter().fold(Integer::new(), |sum, c| sum + c * c);
    sum_of_squares.significant_bits().div_ceil(2)
}

/// The monic factors of `f` modulo n. For every true factor g of at most half the degree of f, n must exceed twice the
/// absolute value of each coefficient of g·lead(f)/lead(g).
pub struct LiftedFactors<'a> {
    pub f: &'a [Integer],
    /// The polynomials modulo n.
    pub polys: &'a Polys<Wide>,
    pub factors: Vec<Vec<Integer>>,
}

impl LiftedFactors<'_> {
    /// The primitive part of lead(f)·∏ f_i over a group, unless its constant term shows that it is no true factor.
    fn candidate(&self, group: &[usize]) -> Option<Vec<Integer>> {
        let polys = self.polys;
        let ring = &polys.0;
        let balanced = |c: &Integer| ring.as_zq().n().balanced(c.clone());
        let lead = &self.f[self.f.len() - 1];

        // For a true factor g, the constant term of g·lead(f)/lead(g) divides lead(f)·f(0). `balanced` gives the
        // residue of least absolute value.
        let constant = group.iter().fold(ring.integer(lead), |product, &i| ring.mul(&product, &self.factors[i][0]));
        if !(lead * &self.f[0]).complete().is_divisible(&balanced(&constant)) {
            return None;
        }
        let product = group.iter().fold(polys.integer(lead), |product, &i| polys.mul(&product, &self.factors[i]));
        let g: Vec<Integer> = product.iter().map(balanced).collect();
        let content = g.iter().fold(Integer::new(), |content, c| content.gcd(c));
        Polys(Integers).unscale(&g, &content).ok()
    }

    /// The true factors, if each group gives one. The factor of highest degree is found by dividing f by the others, so
    /// n need not bound its coefficients.
    ///
    /// They are irreducible, because every true factor is a union of the lattice's groups.
    fn try_groups(&self, mut groups: Vec<Vec<usize>>) -> Option<Vec<Vec<Integer>>> {
        let polys = Polys(Integers);
        groups.sort_by_key(|group| group.iter().map(|&i| self.factors[i].len() - 1).sum::<usize>());
        groups.pop();
        let mut factors = groups.iter().map(|group| self.candidate(group)).collect::<Option<Vec<_>>>()?;

        // A division of polynomials that fails is slow, since its terms grow. So divisibility is first tested on the
        // values at one small integer.
        let point = Integer::from(3);
        let product_at_point = factors.iter().map(|g| polys.evaluate(g, &point)).product();
        if !polys.evaluate(self.f, &point).is_divisible(&product_at_point) {
            return None;
        }
        let mut rest = self.f.to_vec();
        for g in &factors {
            rest = polys.div(&rest, g).ok()?;
        }
        factors.push(rest);
        Some(factors)
    }

    /// f·f_i′/f_i for each i.
    fn logarithmic_derivatives(&self) -> Result<Vec<Vec<Integer>>> {
        let polys = self.polys;
        let f = polys.map(self.f, |c| polys.0.integer(c));
        self.factors.iter().map(|g| Ok(polys.mul(&polys.quotient(&f, g)?, &polys.derivative(g)))).collect()
    }

    /// The true factors, or `None` if all the conditions that this n gives have been added to the lattice and do not
    /// suffice.
    pub fn recombine(&self, knapsack: &mut Knapsack) -> Result<Option<Vec<Vec<Integer>>>> {
        if let Some(groups) = knapsack.groups()
            && let Some(factors) = self.try_groups(groups)
        {
            return Ok(Some(factors));
        }
        let n = self.polys.0.p();
        let degree = self.f.len() - 1;
        let derivatives = self.logarithmic_derivatives()?;
        // The bits of degree·‖f‖.
        let common_bits = norm_bits(self.f) + degree.ilog2() + 1;
        let mut last_groups = None;

        // Coefficient j of f·g′/g is at most binomial(degree − 1, j)·degree·‖f‖ in absolute value. The highest and the
        // lowest coefficients have the smallest bounds, so they are used first. `zero_bits` is the number of bits by
        // which the bound lies below n.
        for j in (0..degree.div_ceil(2)).flat_map(|j| [degree - 1 - j, j]) {
            let binomial = Integer::binomial_u(degree as u32 - 1, j as u32).complete();
            let zero_bits = (n.significant_bits() - 1).saturating_sub(common_bits + binomial.significant_bits());
            let values: Vec<_> = derivatives.iter().map(|h| self.polys.coefficient(h, j)).collect();
            for column in 0..zero_bits / COLUMN_BITS {
                watch::checkpoint()?;
                knapsack.constrain(&values, column * COLUMN_BITS, n)?;
                let groups = knapsack.groups();
                if groups == last_groups {
                    continue;
                }
                last_groups = groups.clone();
                if let Some(factors) = groups.and_then(|groups| self.try_groups(groups)) {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }
}
