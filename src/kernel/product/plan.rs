//! Products of polynomials modulo N, with the method chosen by size and with operands that keep
//! their transforms.

use super::classical;
use super::pieces::Pieces;
use super::short::{self, Pairs};
use super::transform::{Leaves, Request, Shape, Transform};
use crate::kernel::ntt::primes::{COUNT, MAX_LOG, primes_for};
use crate::kernel::ntt::sparse_modulus::SparseModulus;
use crate::kernel::vector::limbs::MAX_LIMBS;
use crate::kernel::vector::modulus::Modulus;
use crate::kernel::vector::packed::{LANES, Packed};
use smallvec::SmallVec;
use std::ops::Range;

/// A way to multiply polynomials whose products have a given length.
#[derive(Debug)]
pub struct Plan {
    len: usize,
    method: Method,
}

#[derive(Debug)]
enum Method {
    Plain,
    Short,
    Transform(Transform),
}

/// A polynomial made ready for one [`Plan`].
#[derive(Debug)]
pub struct Operand(Form);

#[derive(Debug)]
enum Form {
    Plain(Packed),
    Short(Pairs),
    Leaves(Leaves),
}

/// An operand of another plan is a bug in the caller, and must not give a wrong product.
#[cold]
fn foreign_operand() -> ! {
    panic!("an operand was made for another plan")
}

impl Operand {
    fn plain(&self) -> &Packed {
        let Form::Plain(packed) = &self.0 else { foreign_operand() };
        packed
    }

    fn short(&self) -> &Pairs {
        let Form::Short(pairs) = &self.0 else { foreign_operand() };
        pairs
    }

    fn leaves(&self, transform: &Transform) -> &Leaves {
        match &self.0 {
            Form::Leaves(leaves) if transform.takes(leaves) => leaves,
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

/// The fewest leaves that hold `degree` coefficients and are those of a polynomial over the integers.
fn remainder_shape(degree: usize) -> Shape {
    let cycle = Plan::cycle(degree) / LANES;
    let high = cycle / 2;
    let low = (degree.div_ceil(LANES) - high).next_power_of_two().max(high / 8);
    if low < high && high >= 8 { Shape::Split { low, high } } else { Shape::First(cycle) }
}

impl Plan {
    /// For products of `len` coefficients, each a sum of at most `terms` products of residues. If `len` is
    /// a [`Plan::cycle`], longer products wrap round modulo z^len − 1.
    pub fn new(modulus: &Modulus, len: usize, terms: usize) -> Self {
        Self::for_sums(modulus, len, terms, 1, 0.0)
    }

    /// For sums of that many products, whose two factors together have `saved_bits` fewer than two residues.
    pub fn for_sums(modulus: &Modulus, len: usize, terms: usize, products: usize, saved_bits: f64) -> Self {
        let direct = classical::cost(modulus, len, terms).map(|cost| cost * (products + 1) / 2);
        Self::with_room(modulus, len, terms * products, -saved_bits, direct)
    }

    /// For products of two polynomials of `degree` coefficients, with room for the sums of [`Plan::for_remainders`].
    pub fn for_ring(modulus: &Modulus, degree: usize) -> Self {
        let growth = match remainder_shape(degree) {
            Shape::First(_) => 2,
            Shape::Split { low, high } => 2 * (high / low + 2),
        };
        let len = 2 * degree - 1;
        Self::with_room(modulus, len, degree, (growth as f64).log2(), classical::cost(modulus, len, degree))
    }

    /// Whether the plan works without transforms, so that a part of a product costs less than the whole.
    pub fn has_transform(&self) -> bool {
        matches!(self.method, Method::Transform(_))
    }

    /// The least period of a cyclic product that holds `len` coefficients.
    pub fn cycle(len: usize) -> usize {
        len.next_power_of_two().max(LANES)
    }

    /// For products of residues modulo `sparse`, unless no transform serves them.
    pub fn sparse(modulus: &Modulus, sparse: &SparseModulus) -> Option<Self> {
        let len = 2 * sparse.degree - 1;
        // Without a transform, the reduction costs another product and more.
        let direct = classical::cost(modulus, len, sparse.degree).map(|cost| 3 * cost + 2000);
        let plan = Self::with_room(modulus, len, sparse.degree, sparse.growth, direct);
        plan.has_transform().then_some(plan)
    }

    /// A transform, unless it takes more cycles than the `direct` method.
    fn with_room(modulus: &Modulus, len: usize, terms: usize, spare_bits: f64, direct: Option<usize>) -> Self {
        let sum_bits = (terms as f64).log2();
        let pieces = Pieces::new(modulus, (spare_bits.max(0.0) + sum_bits).ceil() as u32);
        let (mantissa, exponent) = modulus.value().to_f64_exp();
        let (source, bits) = match &pieces {
            Some(pieces) => (&*pieces.inner, f64::from(pieces.inner.value().significant_bits() - 2)),
            None => (modulus, 2.0 * (f64::from(exponent) + mantissa.log2()) + spare_bits + sum_bits),
        };
        let (primes, leaves) = (primes_for(bits), len.div_ceil(LANES));
        let size = leaves.next_power_of_two();
        let is_possible = source.width() <= MAX_LIMBS && primes <= COUNT && size * LANES <= 1 << MAX_LOG;
        let cycles = primes * (leaves * (30 + 14 * size.ilog2() as usize) + 400);
        let is_slower = classical::is_faster(modulus, len) || direct.is_some_and(|direct| direct < cycles);
        let method = match is_possible && !is_slower {
            true => Method::Transform(Transform::new(source.basis(primes), pieces, Shape::First(leaves))),
            false if classical::is_short(modulus, len) => Method::Short,
            false => Method::Plain,
        };
        Self { len, method }
    }

    /// The plan for a·b + c·d where that is known to have only `degree` coefficients, unless this one from [`Plan::for_ring`]
    /// is plain. It works modulo a polynomial of about that degree, and takes this plan's operands too.
    pub fn for_remainders(&self, degree: usize) -> Option<Self> {
        let (Method::Transform(transform), shape) = (&self.method, remainder_shape(degree)) else { return None };
        Some(Self { len: shape.leaves() * LANES, method: Method::Transform(transform.reshaped(shape)) })
    }

    /// `a` modulo the polynomial by which the plan wraps longer products. It has at most twice the plan's length.
    pub fn wrap(&self, modulus: &Modulus, a: &Packed) -> Packed {
        let shape = if let Method::Transform(transform) = &self.method { Some(transform.shape()) } else { None };
        let Some(Shape::Split { low, high }) = shape.filter(|_| a.len() > self.len) else {
            return modulus.wrap(a, self.len);
        };
        // As in `inverse_split`: u = a_0 − a_1 + a_2 for the blocks of n, and w = a_1 mod z^m − 1.
        let (m, n) = (low * LANES, high * LANES);
        let middle = a.slice(n..2 * n);
        let (u, w) =
            (modulus.sub(&modulus.add(&a.slice(0..n), &a.slice(2 * n..3 * n)), &middle), modulus.wrap(&middle, m));
        let mut wrapped = u.slice(0..n + m);
        wrapped.copy_from(0, &modulus.add(&u.slice(0..m), &w), 0..m);
        wrapped.copy_from(n, &w, 0..m);
        wrapped
    }

    /// Prepares a polynomial of at most the length of the plan's products.
    pub fn operand(&self, a: &Packed) -> Operand {
        Operand(match &self.method {
            Method::Transform(transform) => Form::Leaves(transform.prepare(a)),
            Method::Short => Form::Short(Pairs::new(a)),
            Method::Plain => Form::Plain(a.clone()),
        })
    }

    /// The coefficients in `range` of the sum of the pairs' products. It panics on an operand that does not suit the plan.
    pub fn sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        match &self.method {
            Method::Transform(transform) => {
                transform.evaluate(modulus, &Request { pairs: transformed(transform, pairs), sparse: None, range })
            }
            Method::Short => short::sum(modulus, pairs.iter().map(|(a, b)| (a.short(), b.short())), self.len, range),
            Method::Plain => self.plain_sum(modulus, pairs, range),
        }
    }

    fn plain_sum(&self, modulus: &Modulus, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Packed {
        let products = pairs.iter().map(|(a, b)| (a.plain(), b.plain())).map(|(a, b)| {
            let len = a.len() + b.len() - 1;
            if len <= self.len {
                return classical::part(modulus, a, b, range.clone());
            }
            modulus.wrap(&classical::part(modulus, a, b, 0..len), self.len).slice(range.clone())
        });
        products.reduce(|sum, product| modulus.add(&sum, &product)).unwrap_or_else(|| modulus.zeros(range.len()))
    }

    /// The product modulo `sparse`, on a plan from [`Plan::sparse`].
    pub fn reduced(&self, modulus: &Modulus, a: &Operand, b: &Operand, sparse: &SparseModulus) -> Packed {
        let Method::Transform(transform) = &self.method else { unreachable!("a sparse plan has a transform") };
        let pairs = transformed(transform, &[(a, b)]);
        transform.evaluate(modulus, &Request { pairs, sparse: Some(sparse), range: 0..sparse.degree })
    }
}

impl Modulus {
    /// `a` modulo z^period − 1.
    pub fn wrap(&self, a: &Packed, period: usize) -> Packed {
        let turns = (period..a.len()).step_by(period);
        turns.fold(a.slice(0..period.min(a.len())), |sum, at| self.add(&sum, &a.slice(at..at + period)))
    }

    /// The product of two polynomials that are not empty.
    pub fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        self.mul_range(a, b, 0..a.len() + b.len() - 1)
    }

    /// The coefficients in `range` of the product of two polynomials that are not empty.
    pub fn mul_range(&self, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let len = a.len() + b.len() - 1;
        if long.len() > range.end && range.end > 0 {
            return self.mul_range(&long.slice(0..range.end), short, range);
        } else if range.is_empty() || range.start >= len {
            return self.zeros(range.len());
        } else if range.end > len {
            return self.mul_range(a, b, range.start..len).slice(0..range.len());
        } else if classical::is_faster(self, len) {
            return classical::part(self, a, b, range);
        } else if short.len() == 1 {
            return self.scale(&long.slice(range), &short.get(0));
        }
        // A shorter cyclic product will do where the wrapped terms fall below the range.
        let cycle = Plan::cycle(range.end.max(len - range.start));
        let plan = Plan::new(self, len.min(cycle), short.len());
        if !plan.has_transform() {
            return classical::part(self, a, b, range);
        }
        let left = plan.operand(a);
        let right = (!std::ptr::eq(a, b)).then(|| plan.operand(b));
        plan.sum(self, &[(&left, right.as_ref().unwrap_or(&left))], range)
    }
}
