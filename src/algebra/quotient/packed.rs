//! B\[x\]/(g) with each element in one vector of the kernel, where the base B is F_q or Z_q/p^m.
//!
//! An element is a flat polynomial (`kronecker.rs`) with n = deg g coefficients. Write g = x^n + t, and call t the
//! tail. A product c is reduced by Barrett's method (von zur Gathen and Gerhard, 9.1):
//!
//! ```text
//! quotient  = ⌊⌊c/x^n⌋ · ⌊x^(2n − 2)/g⌋ / x^(n − 2)⌋
//! remainder = (c − quotient·t) mod x^n
//! ```
//!
//! That makes three products of vectors in all. Two of their factors, ⌊x^(2n − 2)/g⌋ and t, are fixed, and the ring
//! keeps them transformed. If B is Z/p^m or GF(p), the ring has the form of a [`Zq`], which then does the work. The two
//! kinds of base differ only in [`PackedBase`].
//!
//! B has degree d over GF(p) or Z/p^m, with generator z. A vector is a list of residues, its *entries*, and a
//! coefficient takes `stride` = 2d − 1 of them. The method `n()` returns the arithmetic of the entries, and has nothing
//! to do with the degree n. `reduce_each` reduces each coefficient modulo the minimal polynomial of z. A `Plan` fixes
//! the size of the transforms, and `plan.sum(…, pairs, range)` gives the entries in `range` of a sum of products.

use super::compose::PackedRing;
use crate::algebra::field::ShortRing;
use crate::algebra::ring::by_windows;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar, Zq};
use crate::error::{Error, Result};
use crate::kernel::{Matrix, Modulus, Operand, Packed, Plan};
use crate::runtime::watch;
use rug::Integer;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// For an exponent of more than this many bits, it pays to convert to a [`ShortRing`] and back. A `ShortRing` holds a
/// quotient of small degree without allocating. Measured by `tools/thresholds.py`.
const SHORT_RING_EXPONENT_BITS: u32 = 16;

/// B\[x\]/(g). Clones share the transforms of g and of its inverse.
#[derive(Clone)]
pub struct PackedQuotient<B = FiniteField>(Arc<PackedModulus<B>>);

struct PackedModulus<B> {
    base: B,
    /// g − x^n.
    tail: Packed,
    reducer: Reducer,
    /// The coefficients of g over a field, which Euclid's algorithm needs.
    unpacked: OnceLock<Vec<Scalar>>,
}

/// How products are reduced modulo g.
enum Reducer {
    /// Over Z/p^m, by the ring (Z/p^m)\[x\]/(g) itself.
    Zq(Zq),
    /// Barrett's method, with ⌊x^(2n − 2)/g⌋ and the tail transformed on the plan of all products.
    Barrett { plan: Box<Plan>, reciprocal: Operand, tail: Operand },
}

/// A ring of coefficients for a [`PackedQuotient`].
pub trait PackedBase: Ring + Send + Sync {
    /// This ring's arithmetic on vectors.
    fn vectors(&self) -> &Zq;

    /// An element as such a vector.
    fn to_vector<'a>(&self, c: &'a Self::El) -> Cow<'a, Packed>;

    /// 1/a in a quotient over this base.
    fn invert(ring: &PackedQuotient<Self>, a: &Packed) -> Result<Packed>;

    /// The quotient in a form without allocations, if it is small enough and that is faster for this exponent.
    fn short_ring(_ring: &PackedQuotient<Self>, _exponent: &Integer) -> Option<ShortRing> {
        None
    }
}

impl PackedBase for FiniteField {
    fn vectors(&self) -> &Zq {
        self.as_zq()
    }

    fn to_vector<'a>(&self, c: &'a Scalar) -> Cow<'a, Packed> {
        Cow::Owned(self.pack(c))
    }

    /// By Euclid's algorithm.
    fn invert(ring: &PackedQuotient, a: &Packed) -> Result<Packed> {
        let inverse = ring.polys().inverse_mod(&ring.poly(a), ring.modulus())?;
        ring.class(&inverse)
    }

    fn short_ring(ring: &PackedQuotient, exponent: &Integer) -> Option<ShortRing> {
        match &ring.0.reducer {
            Reducer::Zq(zq) if exponent.significant_bits() > SHORT_RING_EXPONENT_BITS => {
                ShortRing::new(ring.field(), zq)
            }
            _ => None,
        }
    }
}

impl PackedBase for Zq {
    fn vectors(&self) -> &Zq {
        self
    }

    fn to_vector<'a>(&self, c: &'a Packed) -> Cow<'a, Packed> {
        Cow::Borrowed(c)
    }

    /// This works only for g ≡ x^n mod p. Then 1/a mod p is an inverse of power series, and each step of Newton's
    /// method doubles its p-adic digits.
    fn invert(ring: &PackedQuotient<Zq>, a: &Packed) -> Result<Packed> {
        let base = ring.base();
        // The base modulo p is the residue field. `cast` reduces a vector to it, and `pad` lifts one back.
        let field = base.at(1);
        let mut inverse = base.pad(&field.flat_inverse(&field.cast(a), ring.degree())?);
        // At most ⌊log₂ m⌋ + 1 steps reach m digits, and a later one sees that the error is zero.
        for _ in 0..base.precision().ilog2() + 3 {
            let error = formula!(ring: 1 - a*inverse);
            if error.is_zero() {
                return Ok(inverse);
            }
            inverse = formula!(ring: inverse + inverse*error);
        }
        Err(Error::NotInvertible)
    }
}

impl<B: PackedBase> PackedQuotient<B> {
    /// The ring modulo x^n + `tail`, where the flat `tail` has n > 0 coefficients.
    pub fn with_tail(base: &B, tail: Packed) -> Result<Self> {
        let zq = base.vectors();
        let stride = zq.kronecker_stride();
        let degree = tail.len() / stride;
        let mut modulus = tail.slice(0..tail.len() + stride);
        modulus.set(tail.len(), &1.into());
        let reducer = if stride == 1 {
            Reducer::Zq(zq.on_dense_modulus(&modulus))
        } else {
            // ⌊x^(2n − 2)/g⌋ is the reverse of the first n − 1 terms of the series 1/reverse(g).
            let plan = Plan::new(zq.n(), 2 * tail.len(), degree * zq.degree());
            let len = (degree - 1).max(1);
            let inverse = zq.flat_inverse(&zq.flat_reversed(&modulus, degree + 1), len)?;
            let reciprocal = plan.operand(&zq.flat_reversed(&inverse, len));
            Reducer::Barrett { reciprocal, tail: plan.operand(&tail), plan: plan.into() }
        };
        Ok(Self(Arc::new(PackedModulus { base: base.clone(), tail, reducer, unpacked: OnceLock::new() })))
    }

    /// The arithmetic of the coefficients, on vectors.
    pub fn base(&self) -> &Zq {
        self.0.base.vectors()
    }

    /// The degree n of the modulus.
    pub fn degree(&self) -> usize {
        self.0.tail.len() / self.stride()
    }

    /// c·a, for an element c of the base.
    pub fn scalar_mul(&self, a: &Packed, c: &B::El) -> Packed {
        self.vector_mul(a, &self.0.base.to_vector(c))
    }

    fn vector_mul(&self, a: &Packed, c: &Packed) -> Packed {
        // `used` counts the entries up to the last that is not zero. So the cases are c = 0, c in Z/p^m or GF(p), and
        // any other c.
        match c.used() {
            0 => self.zero(),
            1 => self.n().scale(a, &c.get(0)),
            _ => self.base().flat_product(a, c, 0..self.degree()),
        }
    }

    /// x·a, by x^n = −tail.
    pub fn times_x(&self, a: &Packed) -> Packed {
        let shifted = a.shifted(self.stride(), a.len());
        let top = a.len() - self.stride();
        let lead = a.slice(top..top + self.base().degree());
        if lead.is_zero() { shifted } else { self.sub(&shifted, &self.vector_mul(&self.0.tail, &lead)) }
    }

    /// The class of x.
    pub fn x(&self) -> Packed {
        self.times_x(&self.one())
    }

    /// x^exponent. The only full products are squarings, since a product by x is a shift.
    pub fn power_of_x(&self, exponent: &Integer) -> Result<Packed> {
        if let Some(short) = B::short_ring(self, exponent) {
            return short.pow(None, exponent);
        }
        // The leading ⌊log₂ n⌋ bits of the exponent form a number below n. So it fits a `usize`, and x to that power
        // needs no reduction.
        let bits = exponent.significant_bits().saturating_sub(self.degree().ilog2());
        let leading = Integer::from(exponent >> bits).to_usize_wrapping();
        let mut power = self.one().shifted(leading * self.stride(), self.0.tail.len());
        for bit in (0..bits).rev() {
            watch::checkpoint()?;
            power = self.square(&power);
            if exponent.get_bit(bit) {
                power = self.times_x(&power);
            }
        }
        Ok(power)
    }
}

/// The flat vector of the first `len` coefficients.
fn flatten(field: &FiniteField, f: &[Scalar], len: usize) -> Packed {
    let stride = field.as_zq().kronecker_stride();
    let mut flat = field.as_zq().n().zeros(len * stride);
    for (i, c) in f.iter().take(len).enumerate() {
        field.write(c, &mut flat, i * stride);
    }
    flat
}

impl PackedQuotient<FiniteField> {
    /// The ring modulo a monic polynomial of positive degree.
    pub fn new(field: &FiniteField, modulus: &[Scalar]) -> Result<Self> {
        Self::with_tail(field, flatten(field, modulus, modulus.len() - 1))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &FiniteField {
        &self.0.base
    }

    fn polys(&self) -> Polys<FiniteField> {
        Polys(self.field().clone())
    }

    fn modulus(&self) -> &[Scalar] {
        self.0.unpacked.get_or_init(|| {
            let mut modulus = self.poly(&self.0.tail);
            modulus.resize(self.degree(), self.field().zero());
            modulus.push(self.field().one());
            modulus
        })
    }

    /// The class of any polynomial.
    pub fn class(&self, f: &[Scalar]) -> Result<Packed> {
        let remainder = self.polys().rem(f, self.modulus())?;
        Ok(flatten(self.field(), &remainder, self.degree()))
    }

    /// The polynomial of degree below n that represents a class.
    pub fn poly(&self, a: &Packed) -> Vec<Scalar> {
        (0..a.used()).step_by(self.stride()).map(|start| self.field().read(a, start)).collect()
    }

    /// The monic greatest common divisor with the modulus.
    pub fn gcd(&self, a: &Packed) -> Result<Vec<Scalar>> {
        self.polys().gcd(self.modulus(), &self.poly(a))
    }
}

impl<B: PackedBase> PackedRing for PackedQuotient<B> {
    fn n(&self) -> &Modulus {
        self.base().n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        match &self.0.reducer {
            Reducer::Zq(ring) => ring.operand(a),
            Reducer::Barrett { plan, .. } => plan.operand(a),
        }
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        let (plan, reciprocal, tail) = match &self.0.reducer {
            Reducer::Zq(ring) => return ring.product(a, b),
            Reducer::Barrett { plan, reciprocal, tail } => (plan, reciprocal, tail),
        };
        let base = self.base();
        let entries = base.n();
        // The coefficient of x begins at entry `stride`, and that of x^n at entry `len`.
        let stride = self.stride();
        let len = self.0.tail.len();

        let whole = plan.sum(entries, &[(a, b)], 0..2 * len - stride);
        let high = whole.slice(len.min(whole.len())..whole.len());
        if high.is_zero() {
            return base.reduce_each(&whole.slice(0..len));
        }
        // For n = 1 there is no high part, so here n ≥ 2.
        let high = base.reduce_each(&high);
        let quotient = plan.sum(entries, &[(reciprocal, &plan.operand(&high))], len - 2 * stride..2 * len - 3 * stride);
        let quotient = base.reduce_each(&quotient);
        let multiple = plan.sum(entries, &[(tail, &plan.operand(&quotient))], 0..len);
        base.reduce_each(&entries.sub(&whole.slice(0..len), &multiple))
    }

    fn stride(&self) -> usize {
        self.base().kronecker_stride()
    }

    /// Σ f_i·row_i. Writing each coefficient as f_i = Σ f_ik·z^k, the sum is Σ z^k·(Σ f_ik·row_i), which is computed by
    /// Horner's rule in z. A product by z is a shift by one entry. The degree in z stays at most 2d − 2, so no
    /// coefficient runs into the next.
    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        let n = self.n();
        let stride = self.stride();
        if stride == 1 {
            return rows.combine(n, f, range);
        }
        let coefficients = f.slice(range.start * stride..range.end * stride);
        let mut sum = self.zero();
        for k in (0..self.base().degree()).rev() {
            let term = rows.combine(n, &coefficients.section(stride, k), 0..range.len());
            sum = n.add(&sum.shifted(1, sum.len()), &term);
        }
        self.base().reduce_each(&sum)
    }
}

impl<B: PackedBase> Ring for PackedQuotient<B> {
    type El = Packed;

    fn integer(&self, n: &Integer) -> Packed {
        self.n().pack(self.0.tail.len(), [n.clone()])
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().add(a, b)
    }

    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        self.n().sub(a, b)
    }

    fn neg(&self, a: &Packed) -> Packed {
        self.n().neg(a)
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        if let Reducer::Zq(ring) = &self.0.reducer {
            return ring.mul(a, b);
        }
        let left = self.operand(a);
        if std::ptr::eq(a, b) { self.product(&left, &left) } else { self.product(&left, &self.operand(b)) }
    }

    fn inv(&self, a: &Packed) -> Result<Packed> {
        B::invert(self, a)
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }

    fn pow(&self, a: &Packed, exponent: &Integer) -> Result<Packed> {
        match B::short_ring(self, exponent) {
            Some(short) => short.pow(Some(a), exponent),
            None => {
                let prepare = |a: &Packed| self.operand(a);
                let times_prepared = |a: &Packed, prepared: &Operand| self.product(&self.operand(a), prepared);
                by_windows(self, a, exponent, prepare, times_prepared)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Quotient;
    use crate::algebra::field::tests::{field, monic};
    use crate::algebra::quotient::{Composer, Frobenius};
    use crate::runtime::Rng;

    #[test]
    fn flat_arithmetic_agrees_with_polynomials() {
        let mut rng = Rng::new(5);
        for (bits, d) in [(1, 1), (2, 1), (31, 1), (64, 1), (130, 1), (1, 5), (20, 3), (66, 2)] {
            for degree in [1, 2, 7, 25, 41, 64, 65] {
                let k = field(bits, d);
                let g = monic(&k, degree, &mut rng);
                let a = monic(&k, degree + 1, &mut rng);
                let packed = PackedQuotient::new(&k, &g).unwrap();
                let generic = Quotient::new(k.clone(), g).unwrap();
                let class = packed.class(&a).unwrap();
                let exponent = Integer::from(0x1_85b0);
                let expected = generic.pow(&generic.reduce(a), &exponent).unwrap();
                assert_eq!(packed.poly(&packed.pow(&class, &exponent).unwrap()), expected);

                let image = Frobenius::of_prime(&k, &packed).and_then(|map| map.x_to_q()).unwrap();
                assert_eq!(image, packed.pow(&packed.x(), &k.q()).unwrap());
                let composed = Composer::new(&packed, &image, degree, 1).unwrap().evaluate(&class).unwrap();
                assert_eq!(composed, packed.pow(&class, &k.q()).unwrap());
            }
        }
    }
}
