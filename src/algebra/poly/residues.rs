//! Polynomials over a finite field modulo one polynomial, for long chains of products.
//!
//! An element is one flat vector. Over an extension of degree d each coefficient has a run of 2d − 1 entries, which
//! leaves room for its products (Kronecker).

use super::compose::Flat;
use crate::algebra::field::ShortRing;
use crate::algebra::ring::by_windows;
use crate::algebra::{Field, FiniteField, Polys, Ring, Scalar, Zq};
use crate::error::Result;
use crate::kernel::{Matrix, Modulus, Operand, Packed, Plan};
use crate::runtime::watch;
use rug::Integer;
use std::ops::Range;
use std::sync::Arc;

/// F_q\[x\]/(g). Clones share the transforms of g and of its inverse.
#[derive(Clone)]
pub struct Residues(Arc<Tables>);

struct Tables {
    polys: Polys<FiniteField>,
    modulus: Vec<Scalar>,
    /// g − x^n.
    tail: Packed,
    reduction: Reduction,
}

enum Reduction {
    /// Over a prime field this is a ring of the kind that Z_q is.
    Prime(Zq),
    /// Barrett's method, with ⌊x^(2n − 2)/g⌋ and the tail on the plan of all products.
    Runs { plan: Plan, reciprocal: Operand, tail: Operand },
}

/// The flat vector of the first `len` coefficients.
fn flatten(field: &FiniteField, f: &[Scalar], len: usize) -> Packed {
    let stride = 2 * field.degree() - 1;
    let mut flat = field.plain().n().zeros(len * stride);
    f.iter().take(len).enumerate().for_each(|(i, c)| field.write(c, &mut flat, i * stride));
    flat
}

impl Residues {
    /// The ring modulo a monic polynomial of positive degree.
    pub fn new(field: &FiniteField, modulus: &[Scalar]) -> Result<Self> {
        let (polys, degree, plain) = (Polys(field.clone()), modulus.len() - 1, field.plain());
        let tail = flatten(field, modulus, degree);
        let reduction = if field.degree() == 1 {
            Reduction::Prime(plain.on_dense_modulus(&flatten(field, modulus, degree + 1)))
        } else {
            let plan = Plan::new(plain.n(), 2 * tail.len(), degree * field.degree());
            let reciprocal = polys.quotient(&polys.monomial(2 * degree - 2), modulus)?;
            Reduction::Runs {
                reciprocal: plan.operand(&flatten(field, &reciprocal, degree)),
                tail: plan.operand(&tail),
                plan,
            }
        };
        Ok(Self(Arc::new(Tables { polys, modulus: modulus.to_vec(), tail, reduction })))
    }

    pub fn field(&self) -> &FiniteField {
        &self.0.polys.0
    }

    pub fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The class of any polynomial.
    pub fn class(&self, f: &[Scalar]) -> Result<Packed> {
        Ok(flatten(self.field(), &self.0.polys.rem(f, &self.0.modulus)?, self.degree()))
    }

    /// The shortest polynomial of a class.
    pub fn poly(&self, a: &Packed) -> Vec<Scalar> {
        (0..a.used()).step_by(self.stride()).map(|at| self.field().read(a, at)).collect()
    }

    /// The monic greatest common divisor with the modulus.
    pub fn gcd(&self, a: &Packed) -> Result<Vec<Scalar>> {
        self.0.polys.gcd(&self.0.modulus, &self.poly(a))
    }

    /// c·a, for the d entries of a coefficient c.
    fn scaled(&self, a: &Packed, c: &Packed) -> Packed {
        match c.used() {
            ..=1 => self.n().scale(a, &c.get(0)),
            _ => self.field().plain().fold_runs(&self.n().mul_range(a, c, 0..a.len())),
        }
    }

    /// c·a.
    pub fn stretch(&self, a: &Packed, c: &Scalar) -> Packed {
        self.scaled(a, &self.field().pack(c))
    }

    /// x·a.
    pub fn times_x(&self, a: &Packed) -> Packed {
        let (shifted, top) = (a.shifted(self.stride(), a.len()), a.len() - self.stride());
        let lead = a.slice(top..top + self.field().degree());
        if lead.is_zero() { shifted } else { self.sub(&shifted, &self.scaled(&self.0.tail, &lead)) }
    }

    /// The class of x.
    pub fn x(&self) -> Packed {
        self.times_x(&self.one())
    }

    /// The ring on scalars, if a power is faster there.
    fn short(&self, exponent: &Integer) -> Option<ShortRing> {
        let Reduction::Prime(ring) = &self.0.reduction else { return None };
        ShortRing::new(self.field(), Some(ring).filter(|_| exponent.significant_bits() > 16)?)
    }

    /// x^exponent.
    pub fn power_of_x(&self, exponent: &Integer) -> Result<Packed> {
        if let Some(short) = self.short(exponent) {
            return short.pow(None, exponent);
        }
        // The leading bits give a monomial that needs no reduction.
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

impl Flat for Residues {
    fn n(&self) -> &Modulus {
        self.field().plain().n()
    }

    fn operand(&self, a: &Packed) -> Operand {
        match &self.0.reduction {
            Reduction::Prime(ring) => ring.operand(a),
            Reduction::Runs { plan, .. } => plan.operand(a),
        }
    }

    fn product(&self, a: &Operand, b: &Operand) -> Packed {
        let (plan, reciprocal, tail) = match &self.0.reduction {
            Reduction::Prime(ring) => return ring.product(a, b),
            Reduction::Runs { plan, reciprocal, tail } => (plan, reciprocal, tail),
        };
        let (n, plain, len, stride) = (self.n(), self.field().plain(), self.0.tail.len(), self.stride());
        let whole = plan.sum(n, &[(a, b)], 0..2 * len - stride);
        if self.degree() == 1 {
            return plain.fold_runs(&whole);
        }
        let high = plain.fold_runs(&whole.slice(len..whole.len()));
        let quotient = plan.sum(n, &[(reciprocal, &plan.operand(&high))], len - 2 * stride..2 * len - 3 * stride);
        let multiple = plan.sum(n, &[(tail, &plan.operand(&plain.fold_runs(&quotient)))], 0..len);
        plain.fold_runs(&n.sub(&whole.slice(0..len), &multiple))
    }

    fn stride(&self) -> usize {
        2 * self.field().degree() - 1
    }

    fn combination(&self, rows: &Matrix, f: &Packed, range: Range<usize>) -> Packed {
        let (n, stride) = (self.n(), self.stride());
        if stride == 1 {
            return rows.combine(n, f, range);
        }
        let coefficients = f.slice(range.start * stride..range.end * stride);
        let mut sum = n.zeros(self.0.tail.len());
        // Horner's rule in z.
        for k in (0..self.field().degree()).rev() {
            sum = n.add(&sum.shifted(1, sum.len()), &rows.combine(n, &coefficients.section(stride, k), 0..range.len()));
        }
        self.field().plain().fold_runs(&sum)
    }
}

impl Ring for Residues {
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
        if let Reduction::Prime(ring) = &self.0.reduction {
            return ring.mul(a, b);
        }
        let left = self.operand(a);
        if std::ptr::eq(a, b) { self.product(&left, &left) } else { self.product(&left, &self.operand(b)) }
    }

    fn inv(&self, a: &Packed) -> Result<Packed> {
        self.class(&self.0.polys.inverse_mod(&self.poly(a), &self.0.modulus)?)
    }

    fn is_zero(&self, a: &Packed) -> bool {
        a.is_zero()
    }

    fn scale(&self, a: &Packed, n: &Integer) -> Packed {
        self.n().scale(a, n)
    }

    fn pow(&self, a: &Packed, exponent: &Integer) -> Result<Packed> {
        match self.short(exponent) {
            Some(short) => short.pow(Some(a), exponent),
            None => by_windows(self, a, exponent, |a| self.operand(a), |a, kept| self.product(&self.operand(a), kept)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Quotient;
    use crate::algebra::field::tests::{field, monic};
    use crate::algebra::poly::{Composer, Frobenius};
    use crate::runtime::Rng;

    #[test]
    fn flat_arithmetic_agrees_with_polynomials() {
        let mut rng = Rng::new(5);
        for (bits, d) in [(1, 1), (2, 1), (31, 1), (64, 1), (130, 1), (1, 5), (20, 3), (66, 2)] {
            for degree in [1, 2, 7, 25, 41, 64, 65] {
                let k = field(bits, d);
                let [g, a] = [degree, degree + 1].map(|degree| monic(&k, degree, &mut rng));
                let (flat, plain) = (Residues::new(&k, &g).unwrap(), Quotient::new(k.clone(), g).unwrap());
                let (class, a, exponent) = (flat.class(&a).unwrap(), plain.reduce(a), Integer::from(0x1_85b0));
                assert_eq!(flat.poly(&flat.pow(&class, &exponent).unwrap()), plain.pow(&a, &exponent).unwrap());
                let image = Frobenius::of_prime(&flat).and_then(|map| map.x_to_q()).unwrap();
                assert_eq!(image, flat.pow(&flat.x(), &k.q()).unwrap());
                let composed = Composer::new(&flat, &image, degree, 1).unwrap().evaluate(&class).unwrap();
                assert_eq!(composed, flat.pow(&class, &k.q()).unwrap());
            }
        }
    }
}
