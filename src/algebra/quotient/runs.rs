//! Polynomials over Z_q/(p^m) modulo a monic polynomial, each in one flat vector.
//!
//! Over a base of degree d each coefficient has a run of 2d − 1 entries, which leaves room for its products (Kronecker).

use super::compose::Flat;
use crate::algebra::series::packed as series;
use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::{Matrix, Modulus, Operand, Packed, Plan};
use rug::Integer;
use std::ops::Range;
use std::sync::Arc;

/// Z_q\[x\]/(g). Clones share the transforms of g and of its inverse.
#[derive(Clone)]
pub struct Runs(Arc<Tables>);

struct Tables {
    base: Zq,
    /// g − x^n.
    tail: Packed,
    reduction: Reduction,
}

enum Reduction {
    /// Over Z/p^m this is a ring of the kind that Z_q is.
    Prime(Zq),
    /// Barrett's method, with ⌊x^(2n − 2)/g⌋ and the tail on the plan of all products.
    Barrett { plan: Box<Plan>, reciprocal: Operand, tail: Operand },
}

impl Zq {
    /// The entries that an element takes as a coefficient of a flat polynomial.
    pub fn run(&self) -> usize {
        2 * self.degree() - 1
    }

    /// The flat vector of the first `len` coefficients of a polynomial.
    pub fn flatten(&self, f: &[Packed], len: usize) -> Packed {
        let mut flat = self.n().zeros(len * self.run());
        f.iter().take(len).enumerate().for_each(|(i, c)| flat.copy_from(i * self.run(), c, 0..self.degree()));
        flat
    }

    /// The coefficients of a flat polynomial.
    pub fn unflatten(&self, flat: &Packed) -> Vec<Packed> {
        (0..flat.len()).step_by(self.run()).map(|at| flat.slice(at..at + self.degree())).collect()
    }

    /// The first `len` coefficients of a flat polynomial, in reverse order.
    fn flat_reversed(&self, flat: &Packed, len: usize) -> Packed {
        let run = self.run();
        flat.gather(len * run, |i| (len - 1 - i / run) * run + i % run)
    }

    /// The coefficients in `range` of the product of two flat polynomials.
    pub fn flat_product(&self, a: &Packed, b: &Packed, range: Range<usize>) -> Packed {
        self.reduce_each(&self.n().mul_range(a, b, range.start * self.run()..range.end * self.run()))
    }

    /// The first `len` coefficients of 1/a, for a flat series that begins with a unit.
    pub fn flat_inverse(&self, a: &Packed, len: usize) -> Result<Packed> {
        if len <= 1 {
            return Ok(self.flatten(&[self.inv(&a.slice(0..self.degree()))?], 1));
        }
        let half = len.div_ceil(2);
        let known = self.flat_inverse(a, half)?;
        let error = self.flat_product(a, &known, half..len);
        let rest = self.n().neg(&self.flat_product(&error, &known, 0..len - half));
        Ok(series::join(&known, &rest))
    }
}

impl Runs {
    /// The ring modulo x^n + `tail`, where the flat `tail` has n > 0 coefficients.
    pub fn new(base: &Zq, tail: Packed) -> Result<Self> {
        let (run, degree) = (base.run(), tail.len() / base.run());
        let mut modulus = tail.slice(0..tail.len() + run);
        modulus.set(tail.len(), &1.into());
        let reduction = if run == 1 {
            Reduction::Prime(base.on_dense_modulus(&modulus))
        } else {
            let plan = Plan::new(base.n(), 2 * tail.len(), degree * base.degree());
            let len = (degree - 1).max(1);
            let inverse = base.flat_inverse(&base.flat_reversed(&modulus, degree + 1), len)?;
            let reciprocal = plan.operand(&base.flat_reversed(&inverse, len));
            Reduction::Barrett { reciprocal, tail: plan.operand(&tail), plan: plan.into() }
        };
        Ok(Self(Arc::new(Tables { base: base.clone(), tail, reduction })))
    }

    pub fn base(&self) -> &Zq {
        &self.0.base
    }

    pub fn degree(&self) -> usize {
        self.0.tail.len() / self.stride()
    }

    /// The same ring as a [`Zq`], if the base has degree 1.
    pub fn over_scalars(&self) -> Option<&Zq> {
        match &self.0.reduction {
            Reduction::Prime(ring) => Some(ring),
            Reduction::Barrett { .. } => None,
        }
    }

    /// c·a, for an element c of the base.
    pub fn stretch(&self, a: &Packed, c: &Packed) -> Packed {
        match c.used() {
            0 => self.zero(),
            1 => self.n().scale(a, &c.get(0)),
            _ => self.base().flat_product(a, c, 0..self.degree()),
        }
    }

    /// x·a.
    pub fn times_x(&self, a: &Packed) -> Packed {
        let (shifted, top) = (a.shifted(self.stride(), a.len()), a.len() - self.stride());
        let lead = a.slice(top..top + self.base().degree());
        if lead.is_zero() { shifted } else { self.sub(&shifted, &self.stretch(&self.0.tail, &lead)) }
    }

    /// x^k, for k below the degree.
    pub fn monomial(&self, k: usize) -> Packed {
        self.one().shifted(k * self.stride(), self.0.tail.len())
    }
}

impl Flat for Runs {
    fn n(&self) -> &Modulus {
        self.base().n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        match &self.0.reduction {
            Reduction::Prime(ring) => ring.operand(a),
            Reduction::Barrett { plan, .. } => plan.operand(a),
        }
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        let (plan, reciprocal, tail) = match &self.0.reduction {
            Reduction::Prime(ring) => return ring.product(a, b),
            Reduction::Barrett { plan, reciprocal, tail } => (plan, reciprocal, tail),
        };
        let (n, base, len, stride) = (self.n(), self.base(), self.0.tail.len(), self.stride());
        let whole = plan.sum(n, &[(a, b)], 0..2 * len - stride);
        let high = whole.slice(len.min(whole.len())..whole.len());
        if high.is_zero() {
            return base.reduce_each(&whole.slice(0..len));
        }
        let high = base.reduce_each(&high);
        let quotient = plan.sum(n, &[(reciprocal, &plan.operand(&high))], len - 2 * stride..2 * len - 3 * stride);
        let multiple = plan.sum(n, &[(tail, &plan.operand(&base.reduce_each(&quotient)))], 0..len);
        base.reduce_each(&n.sub(&whole.slice(0..len), &multiple))
    }

    fn stride(&self) -> usize {
        self.base().run()
    }

    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        let (n, stride) = (self.n(), self.stride());
        if stride == 1 {
            return rows.combine(n, f, range);
        }
        let coefficients = f.slice(range.start * stride..range.end * stride);
        let mut sum = self.zero();
        // Horner's rule in z.
        for k in (0..self.base().degree()).rev() {
            sum = n.add(&sum.shifted(1, sum.len()), &rows.combine(n, &coefficients.section(stride, k), 0..range.len()));
        }
        self.base().reduce_each(&sum)
    }
}

impl Ring for Runs {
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
        if let Some(ring) = self.over_scalars() {
            return ring.mul(a, b);
        }
        let left = self.operand(a);
        if std::ptr::eq(a, b) { self.product(&left, &left) } else { self.product(&left, &self.operand(b)) }
    }

    /// For a modulus that is a power of x over the residue field. The ring is then local, and Newton's method serves.
    fn inv(&self, a: &Packed) -> Result<Packed> {
        let (base, field) = (self.base(), self.base().at(1));
        let mut inverse = base.pad(&field.flat_inverse(&field.cast(a), self.degree())?);
        for _ in 0..base.precision().ilog2() + 3 {
            let error = self.sub(&self.one(), &self.mul(a, &inverse));
            if error.is_zero() {
                return Ok(inverse);
            }
            inverse = self.add(&inverse, &self.mul(&inverse, &error));
        }
        Err(Error::NotInvertible)
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }
}
