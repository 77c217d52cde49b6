//! What the parts of the method of Schoof, Elkies and Atkin (SEA) cost in one field of q = p^d elements. The unit is
//! one sum of points.
//!
//! Each formula counts the products of its part, and its constants are estimates. They decide only how the work is
//! shared between the primes and the search, never the result. The benchmark's parts `counts` and `borders` time the
//! whole.
//!
//! A small prime ℓ is an Elkies prime if it gives the trace modulo ℓ, and an Atkin prime if it leaves several residues
//! (`prime.rs`). The polynomial of ℓ is the modular polynomial, of degree ℓ + 1.

use crate::algebra::{Field, FiniteField};

/// An Atkin prime repays its place in the search if it leaves fewer traces than ℓ to this power.
const USEFUL_EXPONENT: f64 = 0.62;

/// The number of bits in a limb, which is the unit in which the vectors of `kernel/` store long residues.
const LIMB_BITS: f64 = 52.0;

/// The costs in one field.
pub struct SeaCosts {
    /// The bits of the width 4√q of Hasse's interval.
    pub bits: f64,
    /// The largest ℓ of an average count.
    pub usual_prime: f64,
    /// The number of products modulo the polynomial of ℓ that the power x^q takes.
    frobenius_products: f64,
    /// The limbs in an element of the field.
    limbs: f64,
}

impl SeaCosts {
    /// The estimates for a field.
    pub fn new(field: &FiniteField) -> Self {
        let (mantissa, exponent) = field.p().to_f64_exp();
        let p_bits = mantissa.log2() + f64::from(exponent);
        let d = field.degree() as f64;
        let bits = p_bits * d / 2.0 + 2.0;
        let limbs = d * (p_bits / LIMB_BITS).ceil();
        // x^p by squarings, and each further power by squarings or by a composition.
        let frobenius_products = p_bits + (d - 1.0) * p_bits.min(8.0 + limbs);
        let mut costs = Self { bits, usual_prime: bits, frobenius_products, limbs };
        // The product of the primes up to ℓ has ℓ/ln 2 bits, and half of them are Elkies primes. So each further bit of
        // the trace raises the largest ℓ by 2·ln 2 = 1.39. A search of C sums finds 2·log2(C) bits of the trace, and
        // with the Atkin primes nearly twice as many. Here C is the cost of one prime.
        let bits_of_search = 3.4 * costs.prime(bits as usize).log2();
        costs.usual_prime = (1.39 * (bits - bits_of_search)).max(0.3 * bits) + 5.0;
        costs
    }

    /// A product modulo the polynomial of ℓ.
    fn product(&self, l: usize) -> f64 {
        0.55 * l as f64 + 6.0
    }

    /// All the work on one prime, on average: powers modulo the polynomial and a kernel, and the polynomial itself.
    pub fn prime(&self, l: usize) -> f64 {
        (1.45 * self.frobenius_products + 40.0) * self.product(l) + (l * l) as f64 / 4.0 + 300.0
    }

    /// Finding the order of Frobenius at an Atkin prime, if it is at most `bound`: two tables, for √bound compositions
    /// each.
    pub fn order(&self, l: usize, bound: usize) -> f64 {
        let compositions = (bound as f64).sqrt();
        let matrix_product = l as f64 * self.limbs / 200.0;
        2.0 * (2.0 * (l as f64 * compositions).sqrt() + compositions * matrix_product) * self.product(l)
    }

    /// The work on further primes that is saved by knowing that an Atkin prime ℓ leaves only `count` traces.
    pub fn saving(&self, l: usize, count: usize) -> f64 {
        let bits = (l as f64).log2() - (count as f64).log2() / USEFUL_EXPONENT;
        // It takes two primes to find an Elkies prime.
        bits.max(0.0) * 2.0 * self.prime(self.usual_prime as usize) / self.usual_prime.log2()
    }

    /// A whole count. The average prime costs a little over half of the last.
    pub fn total(&self) -> f64 {
        self.prime(self.usual_prime as usize) * (0.6 * self.usual_prime / self.usual_prime.ln() + 2.0)
    }
}
