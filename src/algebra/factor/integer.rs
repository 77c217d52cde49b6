//! Factors over the integers: factor modulo a prime, lift, and let a lattice put the lifts together.

use super::finite::DistinctDegrees;
use super::hensel::Ladder;
use super::knapsack::{Knapsack, WINDOW};
use crate::algebra::field::Wide;
use crate::algebra::integer::{Integers, primes};
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::runtime::watch;
use rug::{Complete, Integer};

type Poly = Vec<Integer>;

/// The primes that are tried for the fewest factors.
const TRIES: usize = 4;

/// The degrees that a factor can have: those that are sums of degrees of factors at each prime.
pub struct Degrees(Integer);

impl Degrees {
    pub fn up_to(degree: usize) -> Self {
        Self((Integer::from(2) << degree as u32) - 1)
    }

    /// Takes in the factors at one more prime, and says whether that shows the polynomial irreducible.
    pub fn narrow(&mut self, factors: &DistinctDegrees) -> bool {
        self.0 &= factors.degrees().fold(Integer::from(1), |sums, k| (sums.clone() << k as u32) | sums);
        self.0.count_ones() == Some(2)
    }
}

/// The factors of `f` by degree over a field, if its reduction keeps its length and has no repeated factor.
pub fn good_reduction(field: &FiniteField, reduction: &[Scalar], len: usize) -> Result<Option<DistinctDegrees>> {
    let polys = Polys(field.clone());
    let is_good = reduction.len() == len && polys.gcd(reduction, &polys.derivative(reduction))?.len() == 1;
    is_good.then(|| DistinctDegrees::new(field, &polys.monic(reduction)?)).transpose()
}

/// A prime with few factors, and those factors, unless `f` shows itself irreducible.
fn modular_factors(f: &Poly) -> Result<Option<(FiniteField, Vec<Vec<Scalar>>)>> {
    let (mut degrees, mut choices) = (Degrees::up_to(f.len() - 1), Vec::new());
    for p in primes::from(3) {
        let field = FiniteField::prime(&p.into());
        let Some(found) = good_reduction(&field, &Polys(field.clone()).map(f, |c| field.integer(c)), f.len())? else {
            continue;
        };
        if degrees.narrow(&found) {
            return Ok(None);
        }
        let count = found.degrees().count();
        choices.push((count, field, found));
        if count <= 2 * choices.len() || choices.len() == TRIES {
            break;
        }
    }
    let best = choices.into_iter().min_by_key(|choice| choice.0);
    best.map(|(_, field, found)| Ok((field, found.factors()?))).transpose()
}

/// The bits of the Euclidean length.
fn length_bits(f: &Poly) -> u32 {
    f.iter().fold(Integer::new(), |sum, c| sum + c * c).significant_bits().div_ceil(2)
}

/// The factors of `f` modulo a power of p that is above twice the coefficients of a factor of at most half the degree.
struct Lifts<'a> {
    f: &'a Poly,
    polys: &'a Polys<Wide>,
    factors: Vec<Poly>,
}

impl Lifts<'_> {
    /// The primitive polynomial that a group of the factors is, if it is a true factor. This tests only its constant term.
    fn candidate(&self, group: &[usize]) -> Option<Poly> {
        let (polys, ring, lead) = (self.polys, &self.polys.0, &self.f[self.f.len() - 1]);
        let balanced = |c: &Integer| ring.as_zq().n().balanced(c.clone());
        let constant = group.iter().fold(ring.integer(lead), |product, &i| ring.mul(&product, &self.factors[i][0]));
        if !(lead * &self.f[0]).complete().is_divisible(&balanced(&constant)) {
            return None;
        }
        let product = group.iter().fold(polys.integer(lead), |product, &i| polys.mul(&product, &self.factors[i]));
        let g: Poly = product.iter().map(balanced).collect();
        Polys(Integers).unscale(&g, &g.iter().fold(Integer::new(), |content, c| content.gcd(c))).ok()
    }

    /// The true factors, if each group gives one. The longest is what the others leave.
    fn try_groups(&self, mut groups: Vec<Vec<usize>>) -> Option<Vec<Poly>> {
        groups.sort_by_key(|group| group.iter().map(|&i| self.factors[i].len() - 1).sum::<usize>());
        groups.pop();
        let mut found = groups.iter().map(|group| self.candidate(group)).collect::<Option<Vec<_>>>()?;
        // A division that fails is slow, since its terms grow, so the values at a point are divided first.
        let (polys, point) = (Polys(Integers), Integer::from(3));
        if !polys.evaluate(self.f, &point).is_divisible(&found.iter().map(|g| polys.evaluate(g, &point)).product()) {
            return None;
        }
        found.push(found.iter().try_fold(self.f.clone(), |rest, g| polys.div(&rest, g).ok())?);
        Some(found)
    }

    /// Feeds the lattice all the bits that this precision has, from the outer coefficients in, until it gives the factors.
    fn recombine(&self, knapsack: &mut Knapsack) -> Result<Option<Vec<Poly>>> {
        if let Some(found) = knapsack.groups().and_then(|groups| self.try_groups(groups)) {
            return Ok(Some(found));
        }
        let (polys, n, degree) = (self.polys, self.polys.0.p(), self.f.len() - 1);
        let f = polys.map(self.f, |c| polys.0.integer(c));
        let logarithmic = |g: &Poly| Ok(polys.mul(&polys.quotient(&f, g)?, &polys.derivative(g)));
        let derivatives = self.factors.iter().map(logarithmic).collect::<Result<Vec<_>>>()?;
        // Coefficient k of f·g′/g is at most binomial(degree − 1, k)·degree·|f|.
        let (common_bits, mut tried) = (length_bits(self.f) + degree.ilog2() + 1, None);
        for k in (0..degree.div_ceil(2)).flat_map(|k| [degree - 1 - k, k]) {
            let bound = common_bits + Integer::binomial_u(degree as u32 - 1, k as u32).complete().significant_bits();
            let values: Vec<_> = derivatives.iter().map(|h| polys.coefficient(h, k)).collect();
            for window in 0..(n.significant_bits() - 1).saturating_sub(bound) / WINDOW {
                watch::checkpoint()?;
                knapsack.constrain(&values, window * WINDOW, n)?;
                let groups = knapsack.groups();
                if std::mem::replace(&mut tried, groups.clone()) != groups
                    && let Some(found) = groups.and_then(|groups| self.try_groups(groups))
                {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}

/// [`factor`] without a look at the exponents, for an `f` that x does not divide.
fn factor_densely(f: Poly) -> Result<Vec<Poly>> {
    let modular = if f.len() > 2 { modular_factors(&f)? } else { None };
    let Some((field, residues)) = modular else { return Ok(vec![f]) };
    let (lead, mut knapsack) = (&f[f.len() - 1], Knapsack::new(residues.len()));
    // Mignotte's bound, with a few columns' worth to spare.
    let mut bits = length_bits(&f) + lead.significant_bits() + f.len() as u32 / 2 + 3 * WINDOW;
    loop {
        let ladder = Ladder::new(&field, (f64::from(bits) / field.p().to_f64().log2()) as u32 + 1);
        let polys = ladder.top();
        let factors = ladder.lift(polys.monic(&polys.map(&f, |c| polys.0.integer(c)))?, &residues)?;
        if let Some(found) = (Lifts { f: &f, polys, factors }).recombine(&mut knapsack)? {
            return Ok(found);
        }
        bits *= 2;
    }
}

/// The irreducible factors of a primitive `f` of positive degree without repeated ones.
///
/// If f is g(x^r), each factor of g gives a smaller polynomial to factor.
pub fn factor(f: Poly) -> Result<Vec<Poly>> {
    if f[0] == 0 && f.len() > 2 {
        return Ok([vec![Polys(Integers).monomial(1)], factor(f[1..].to_vec())?].concat());
    }
    let exponents = f.iter().enumerate().filter(|term| *term.1 != 0).map(|term| term.0);
    let common = exponents.fold(Integer::new(), |common, k| common.gcd(&k.into()));
    let Some(&r) = primes::prime_divisors(common.to_usize_wrapping()).first() else { return factor_densely(f) };
    let inflated =
        |g: Poly| (0..=(g.len() - 1) * r).map(|k| if k % r == 0 { g[k / r].clone() } else { 0.into() }).collect();
    let parts = factor(f.into_iter().step_by(r).collect())?.into_iter().map(|g| factor_densely(inflated(g)));
    Ok(parts.collect::<Result<Vec<_>>>()?.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The minimal polynomial of shift + √2 + √3 + …, which has only factors of degree 1 or 2 modulo each prime.
    fn swinnerton_dyer(shift: i64, roots: usize) -> Poly {
        let polys = Polys(Integers);
        primes::from(2).take(roots).fold(polys.linear(&shift.into()), |f, p| {
            // f(x + √p) = even + odd·√p.
            let horner = |[even, odd]: [Poly; 2], c: &Integer| {
                let next = polys.add(&polys.shift(&even, 1), &polys.scale(&odd, &p.into()));
                [polys.add(&next, &polys.integer(c)), polys.add(&polys.shift(&odd, 1), &even)]
            };
            let [even, odd] = f.iter().rev().fold([Vec::new(), Vec::new()], horner);
            polys.sub(&polys.square(&even), &polys.scale(&polys.square(&odd), &p.into()))
        })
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
