//! Factors over F_q, in three stages (von zur Gathen and Gerhard, chapter 14).
//!
//! 1. [`squarefree_parts`] separates the factors by their exponents.
//! 2. [`DistinctDegrees`] separates those of one exponent by their degrees.
//! 3. `equal_degree.rs` separates those of one degree.
//!
//! Here q is a power of the prime p. A polynomial is the vector of its coefficients from the constant term up, so its
//! length is its degree plus 1. `ring.class` takes a polynomial to its class in a quotient ring, and `ring.poly` takes
//! a class back.

use super::equal_degree::equal_degree_factors;
use crate::algebra::quotient::{FiniteQuotient, Frobenius, with_quotient};
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar};
use crate::error::Result;
use crate::runtime::watch;
use rug::ops::Pow;

/// The squarefree decomposition of a monic `f`: pairs (g, e) with f = ∏ g^e, where the g are squarefree and coprime.
///
/// If an irreducible g has the exponent e in f, then its exponent in gcd(f, f′) is e − 1, or e if p divides e (Musser
/// 1971).
pub fn squarefree_parts(field: &FiniteField, f: &[Scalar]) -> Result<Vec<(Vec<Scalar>, u32)>> {
    let polys = Polys(field.clone());
    let mut parts = Vec::new();
    let mut rest = polys.gcd(f, &polys.derivative(f))?;
    // The product of the factors whose exponents are prime to p and at least `exponent`.
    let mut distinct = polys.quotient(f, &rest)?;
    let mut exponent = 1;
    // The loop ends when that product is the constant 1.
    while distinct.len() != 1 {
        let higher = polys.gcd(&distinct, &rest)?;
        if higher.len() < distinct.len() {
            parts.push((polys.quotient(&distinct, &higher)?, exponent));
        }
        rest = polys.quotient(&rest, &higher)?;
        distinct = higher;
        exponent += 1;
    }

    // What is left is a p-th power: Σ c_i·x^(p·i) = (Σ c_i^(1/p)·x^i)^p. Unless it is constant, its degree is at least
    // p, so p fits a `u32`. The inverse of Frobenius gives c^(1/p).
    if rest.len() > 1
        && let Some(p) = field.p().to_u32()
    {
        let mut root = Vec::new();
        for c in rest.iter().step_by(p as usize) {
            root.push(field.unpack(&field.as_zq().frobenius(&field.pack(c), -1)?));
        }
        for (g, exponent) in squarefree_parts(field, &root)? {
            parts.push((g, exponent * p));
        }
    }
    Ok(parts)
}

/// The product of all the irreducible factors of one degree.
struct EqualDegreePart {
    degree: usize,
    product: Vec<Scalar>,
}

/// The irreducible factors of a monic squarefree polynomial, collected by degree.
pub struct DistinctDegrees {
    field: FiniteField,
    /// x^q modulo the polynomial.
    x_to_q: Vec<Scalar>,
    parts: Vec<EqualDegreePart>,
}

impl DistinctDegrees {
    /// The distinct-degree factorisation of a monic squarefree `f`.
    pub fn new(field: &FiniteField, f: &[Scalar]) -> Result<Self> {
        with_quotient!(field, f, |ring| Self::in_quotient(field, ring, f))
    }

    /// Baby steps and giant steps (Kaltofen and Shoup 1998), in `ring` = F_q\[x\]/(f).
    ///
    /// An irreducible polynomial of degree k divides x^(q^i) − x^(q^j) exactly if k divides i − j. The baby steps are
    /// the x^(q^j) with 0 ≤ j < l, where l ≈ √(deg f/2), and the giant steps are the x^(q^i) with i = l, 2l, …. Once
    /// the factors of degree up to i − l have been removed, one gcd with the product of the l differences for i
    /// therefore finds all the factors with i − l < k ≤ i.
    fn in_quotient(field: &FiniteField, ring: &impl FiniteQuotient, f: &[Scalar]) -> Result<Self> {
        let polys = Polys(field.clone());
        let l = ((f.len() - 1) / 2).isqrt().max(1);
        let x_to_q = Frobenius::of_prime(field, ring)?.x_to_q()?;
        let mut result = Self { field: field.clone(), x_to_q: ring.poly(field, &x_to_q), parts: Vec::new() };

        let baby_map = Frobenius::new(field, ring, field.q(), x_to_q.clone(), l - 1)?;
        let mut babies = vec![ring.class(field, &polys.monomial(1))?];
        let mut giant = x_to_q;
        for _ in 1..l {
            let next = baby_map.apply(&giant)?;
            babies.push(giant);
            giant = next;
        }

        let mut giant_map = None;
        let mut rest = f.to_vec();
        for i in (l..).step_by(l) {
            // Every factor of `rest` has degree at least i − l + 1. If the degree of `rest` is less than twice that,
            // `rest` is irreducible or 1.
            if rest.len() <= 2 * (i - l + 1) {
                break;
            }
            if i == 2 * l {
                // The map a → a^(q^l), which is made only when a second giant step is needed. The last argument
                // estimates how often it will be used.
                giant_map = Some(Frobenius::new(field, ring, field.q().pow(l as u32), giant.clone(), l / 2 + 1)?);
            }
            if let Some(map) = &giant_map {
                giant = map.apply(&giant)?;
            }
            watch::progress(2 * i, rest.len())?;

            let differences: Vec<_> = babies.iter().rev().map(|baby| ring.sub(&giant, baby)).collect();
            let mut product = differences[0].clone();
            for difference in &differences[1..] {
                product = ring.mul(&product, difference);
            }
            let mut found = polys.gcd(&rest, &ring.poly(field, &product))?;
            rest = polys.quotient(&rest, &found)?;

            // The differences are in the order of rising k = i − j. So the factors whose degrees are proper divisors of
            // k have left `found` before the gcd for k is taken.
            for (k, difference) in (i - l + 1..).zip(&differences) {
                // Likewise every factor of `found` has degree at least k, so below degree 2k it is irreducible or 1.
                if found.len() <= 2 * k {
                    result.push(found.len() - 1, found);
                    break;
                }
                let part = polys.gcd(&found, &ring.poly(field, difference))?;
                found = polys.quotient(&found, &part)?;
                result.push(k, part);
            }
        }
        result.push(rest.len() - 1, rest);
        Ok(result)
    }

    /// Keeps a product of factors of one degree, unless it is 1.
    fn push(&mut self, degree: usize, product: Vec<Scalar>) {
        if product.len() > 1 {
            self.parts.push(EqualDegreePart { degree, product });
        }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &FiniteField {
        &self.field
    }

    /// The degree of each factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| std::iter::repeat_n(part.degree, (part.product.len() - 1) / part.degree))
    }

    /// The irreducible factors.
    pub fn factors(&self) -> Result<Vec<Vec<Scalar>>> {
        let mut factors = Vec::new();
        for part in &self.parts {
            factors.extend(equal_degree_factors(&self.field, part.product.clone(), part.degree, &self.x_to_q)?);
        }
        Ok(factors)
    }
}

/// The roots of a monic `g` that is a product of distinct linear factors.
pub fn split_roots(field: &FiniteField, g: Vec<Scalar>) -> Result<Vec<Scalar>> {
    let factors = equal_degree_factors(field, g, 1, &[])?;
    Ok(factors.iter().map(|linear| field.neg(&linear[0])).collect())
}

/// The distinct roots of a monic `f`, which are those of gcd(f, x^q − x).
pub fn roots(field: &FiniteField, f: &[Scalar]) -> Result<Vec<Scalar>> {
    if f.len() <= 2 {
        return split_roots(field, f.to_vec());
    }
    let polys = Polys(field.clone());
    let x_to_q = with_quotient!(field, f, |ring| {
        let power = Frobenius::of_prime(field, ring)?.x_to_q()?;
        FiniteQuotient::poly(ring, field, &power)
    });
    split_roots(field, polys.gcd(f, &polys.sub(&x_to_q, &polys.monomial(1)))?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::tests::{field, monic};
    use crate::runtime::Rng;

    fn factor(field: &FiniteField, f: &[Scalar]) -> Result<Vec<(Vec<Scalar>, u32)>> {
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
            assert_eq!([1, 2, 4, 8].map(|k| factors.iter().filter(|(g, _)| g.len() == k + 1).count()), expected);
        }
    }

    #[test]
    fn factors_multiply_back() {
        let mut rng = Rng::new(6);
        for (bits, d) in [(1, 1), (1, 4), (2, 1), (2, 3), (64, 1), (100, 2)] {
            let polys = Polys(field(bits, d));
            let mut f = polys.one();
            for (degree, exponent) in [(30, 1), (1, 2), (1, 2), (1, 2), (3, 5), (2, 4)] {
                f = polys.mul(&f, &polys.power(&monic(&polys.0, degree, &mut rng), exponent).unwrap());
            }
            let factors = factor(&polys.0, &f).unwrap();
            let mut product = polys.one();
            for (g, exponent) in &factors {
                product = polys.mul(&product, &polys.power(g, *exponent as usize).unwrap());
            }
            assert_eq!(product, f);
            assert_eq!(roots(&polys.0, &f).unwrap().len(), factors.iter().filter(|(g, _)| g.len() == 2).count());
        }
    }
}
