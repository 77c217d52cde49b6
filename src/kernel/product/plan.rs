//! The choice of a method for products of polynomials modulo N, and operands that are prepared for it once.
//!
//! ```text
//! let plan = Plan::new(n, len, terms);
//! let a = plan.operand(a);                            // the forward transforms, likewise for b, c and d
//! let sum = plan.sum(n, &[(&a, &b), (&c, &d)], range); // a·b + c·d, with one inverse transform
//! ```
//!
//! A plan uses the transforms of `transform.rs` unless a method of `classical.rs` is estimated to need fewer cycles.
//! The constants of the estimates are for tuning, and change no result: `cargo bench -- counts` exercises them.
//! Correctness does depend on the number of transform primes. That number follows from the bound terms·N² on the
//! coefficients over the integers, where `terms` is the number of products in one coefficient, with *spare bits* for
//! whatever else makes them grow.
//!
//! As everywhere in the kernel, the *leaves* of a polynomial are its transformed values.

use super::classical;
use super::pieces::Pieces;
use super::shape::LeafShape;
use super::short::{self, PairedCoefficients};
use super::transform::{Leaves, SumOfProducts, Transform};
use crate::kernel::ntt::primes::{MAX_LOG, PRIME_COUNT, primes_for};
use crate::kernel::ntt::sparse_modulus::SparseModulus;
use crate::kernel::simd::limb::LANES;
use crate::kernel::vector::limbs::MAX_LIMBS;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::Packed;
use smallvec::SmallVec;
use std::ops::Range;

/// A way to multiply polynomials whose products have a given length.
#[derive(Debug)]
pub struct Plan {
    len: usize,
    method: ProductMethod,
}

#[derive(Debug)]
enum ProductMethod {
    /// `classical.rs`, on the factors as they are.
    Classical,
    /// `short.rs`, on factors that are laid out for it.
    Short,
    Transform(Transform),
}

/// A polynomial made ready for one [`Plan`].
#[derive(Debug)]
pub struct Operand(OperandForm);

#[derive(Debug)]
enum OperandForm {
    Classical(Packed),
    Short(PairedCoefficients),
    Leaves(Leaves),
}

/// An operand of another plan is a bug in the caller, and must not give a wrong product.
#[cold]
fn foreign_operand() -> ! {
    panic!("an operand was made for another plan")
}

impl Operand {
    fn classical(&self) -> &Packed {
        let OperandForm::Classical(packed) = &self.0 else { foreign_operand() };
        packed
    }

    fn short(&self) -> &PairedCoefficients {
        let OperandForm::Short(pairs) = &self.0 else { foreign_operand() };
        pairs
    }

    fn leaves(&self, transform: &Transform) -> &Leaves {
        match &self.0 {
            OperandForm::Leaves(leaves) if transform.takes(leaves) => leaves,
            _ => foreign_operand(),
        }
    }
}

/// The leaves of each pair.
fn transformed<'a>(
    transform: &Transform,
    pairs: &[(&'a Operand, &'a Operand)],
) -> SmallVec<[(&'a Leaves, &'a Leaves); 4]> {
    pairs.iter().map(|(a, b)| (a.leaves(transform), b.leaves(transform))).collect()
}

impl Plan {
    /// For products of `len` coefficients, each a sum of at most `terms` products of residues. If `len` is
    /// a [`Plan::cycle`], longer products wrap round modulo z^len − 1.
    pub fn new(modulus: &Modulus, len: usize, terms: usize) -> Self {
        Self::for_sums(modulus, len, terms, 1, 0.0)
    }

    /// For sums of `products` such products. The caller promises that a product of two coefficients has `saved_bits`
    /// fewer bits than N².
    pub fn for_sums(modulus: &Modulus, len: usize, terms: usize, products: usize, saved_bits: f64) -> Self {
        // Each product after the first counts half, since it adds to the cost of the transforms too.
        let classical_cycles = classical::cost(modulus, len, terms).map(|cost| cost * (products + 1) / 2);
        Self::choose(modulus, len, terms * products, -saved_bits, classical_cycles)
    }

    /// For products of two polynomials of `degree` coefficients, with room for the sums of [`Plan::for_remainders`].
    pub fn for_ring(modulus: &Modulus, degree: usize) -> Self {
        // A remainder a·b − q·f is a sum of two products. In a split shape (`shape.rs`), each coefficient of a wrapped
        // product is moreover a sum of up to high/low + 2 coefficients of the product.
        let growth = match LeafShape::for_remainders(degree) {
            LeafShape::First(_) => 2,
            LeafShape::Split { low, high } => 2 * (high / low + 2),
        };
        let len = 2 * degree - 1;
        Self::choose(modulus, len, degree, (growth as f64).log2(), classical::cost(modulus, len, degree))
    }

    /// Whether the plan uses transforms. If not, a part of a product costs less than the whole.
    pub fn has_transform(&self) -> bool {
        matches!(self.method, ProductMethod::Transform(_))
    }

    /// The least period of a cyclic product that holds `len` coefficients.
    pub fn cycle(len: usize) -> usize {
        len.next_power_of_two().max(LANES)
    }

    /// For products of residues modulo `sparse`, or `None` if no transform is possible or worthwhile.
    pub fn sparse(modulus: &Modulus, sparse: &SparseModulus) -> Option<Self> {
        let len = 2 * sparse.degree - 1;
        // Without a transform, the reduction costs another product and more.
        let classical_cycles = classical::cost(modulus, len, sparse.degree).map(|cost| 3 * cost + 2000);
        let plan = Self::choose(modulus, len, sparse.degree, sparse.growth, classical_cycles);
        plan.has_transform().then_some(plan)
    }

    /// Chooses a transform, unless none is possible or the classical method is estimated to take fewer cycles.
    fn choose(modulus: &Modulus, len: usize, terms: usize, spare_bits: f64, classical_cycles: Option<usize>) -> Self {
        let sum_bits = (terms as f64).log2();
        let pieces = Pieces::new(modulus, (spare_bits.max(0.0) + sum_bits).ceil() as u32);

        // The modulus in which the Chinese remaindering ends, and the bits of the integers that it must determine.
        let target = pieces.as_ref().map_or(modulus, |pieces| &pieces.inner);
        let bits = if pieces.is_some() {
            // The inner modulus 2^b has b + 1 bits, and a piece is below 2^(b − 1) in absolute value.
            f64::from(target.value().significant_bits() - 2)
        } else {
            let (mantissa, exponent) = modulus.value().to_f64_exp();
            2.0 * (f64::from(exponent) + mantissa.log2()) + spare_bits + sum_bits
        };
        let primes = primes_for(bits);
        let leaves = len.div_ceil(LANES);
        let size = leaves.next_power_of_two();

        let is_possible = target.width() <= MAX_LIMBS && primes <= PRIME_COUNT && size * LANES <= 1 << MAX_LOG;
        // The estimated cycles of the transforms: for each prime, a cost for each leaf and each level, and a fixed
        // cost.
        let cycles = primes * (leaves * (30 + 14 * size.ilog2() as usize) + 400);
        let is_slower = classical::is_tiny(modulus, len) || classical_cycles.is_some_and(|other| other < cycles);
        let method = if is_possible && !is_slower {
            ProductMethod::Transform(Transform::new(target.crt_basis(primes), pieces, LeafShape::First(leaves)))
        } else if classical::is_short(modulus, len) {
            ProductMethod::Short
        } else {
            ProductMethod::Classical
        };
        Self { len, method }
    }

    /// The plan for a·b + c·d where that sum is known to have only `degree` coefficients, as a remainder has. It works
    /// modulo a polynomial of about that degree. This plan must come from [`Plan::for_ring`] and have a transform, and
    /// its operands serve the new one too.
    pub fn for_remainders(&self, degree: usize) -> Option<Self> {
        let ProductMethod::Transform(transform) = &self.method else { return None };
        let shape = LeafShape::for_remainders(degree);
        Some(Self { len: shape.leaves() * LANES, method: ProductMethod::Transform(transform.reshaped(shape)) })
    }

    /// `a` modulo the polynomial by which the plan wraps longer products. `a` must have at most twice the plan's
    /// length.
    pub fn wrap(&self, modulus: &Modulus, a: &Packed) -> Packed {
        let ProductMethod::Transform(transform) = &self.method else { return modulus.wrap(a, self.len) };
        let LeafShape::Split { low, high } = transform.shape() else { return modulus.wrap(a, self.len) };
        if a.len() <= self.len {
            return modulus.wrap(a, self.len);
        }

        // For a = a_0 + a_1·z^n + a_2·z^(2n), the remainder modulo (z^m − 1)(z^n + 1) is u + (z^n + 1)·w, where
        // u = a_0 − a_1 + a_2 and w = a_1 mod z^m − 1. Indeed m divides n, so modulo z^m − 1 both it and a are
        // u + 2·a_1.
        let m = low * LANES;
        let n = high * LANES;
        let a_1 = a.slice(n..2 * n);
        let u = modulus.sub(&modulus.add(&a.slice(0..n), &a.slice(2 * n..3 * n)), &a_1);
        let w = modulus.wrap(&a_1, m);
        let mut wrapped = u.slice(0..n + m);
        wrapped.copy_from(0, &modulus.add(&u.slice(0..m), &w), 0..m);
        wrapped.copy_from(n, &w, 0..m);
        wrapped
    }

    /// Prepares a polynomial of at most the length of the plan's products.
    pub fn operand(&self, a: &Packed) -> Operand {
        Operand(match &self.method {
            ProductMethod::Transform(transform) => OperandForm::Leaves(transform.prepare(a)),
            ProductMethod::Short => OperandForm::Short(PairedCoefficients::new(a)),
            ProductMethod::Classical => OperandForm::Classical(a.clone()),
        })
    }

    /// The coefficients in `range` of the sum of the pairs' products. It panics on an operand that does not suit the
    /// plan.
    pub fn sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        match &self.method {
            ProductMethod::Transform(transform) => transform
                .evaluate(modulus, &SumOfProducts { pairs: transformed(transform, pairs), sparse: None, range }),
            ProductMethod::Short => {
                short::sum(modulus, pairs.iter().map(|(a, b)| (a.short(), b.short())), self.len, range)
            }
            ProductMethod::Classical => self.classical_sum(modulus, pairs, range),
        }
    }

    fn classical_sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        let products =
            pairs.iter().map(|(a, b)| self.classical_product(modulus, a.classical(), b.classical(), range.clone()));
        products.reduce(|sum, product| modulus.add(&sum, &product)).unwrap_or_else(|| modulus.zeros(range.len()))
    }

    /// The coefficients in `range` of a·b modulo z^len − 1, for the plan's length.
    fn classical_product(&self, modulus: &Modulus, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        let len = a.len() + b.len() - 1;
        if len <= self.len {
            return classical::mul_range(modulus, a, b, range);
        }
        let whole = classical::mul_range(modulus, a, b, 0..len);
        modulus.wrap(&whole, self.len).slice(range)
    }

    /// The product modulo `sparse`, on a plan from [`Plan::sparse`].
    pub fn reduced(&self, modulus: &Modulus, a: &Operand, b: &Operand, sparse: &SparseModulus) -> Packed {
        let ProductMethod::Transform(transform) = &self.method else { unreachable!("a sparse plan has a transform") };
        let pairs = transformed(transform, &[(a, b)]);
        transform.evaluate(modulus, &SumOfProducts { pairs, sparse: Some(sparse), range: 0..sparse.degree })
    }
}
