//! Weierstrass equations and their invariants.

pub mod change;
pub mod plane;
pub mod twist;
use crate::algebra::{AnyRing, FiniteField, Poly, Ring};
use crate::error::{CurveError, Error, Result};

/// y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6.
#[derive(Clone)]
pub struct Curve<R: Ring> {
    pub ring: R,
    pub a1: R::El,
    pub a2: R::El,
    pub a3: R::El,
    pub a4: R::El,
    pub a6: R::El,
    /// The roots of the cubic, if the curve is given by them.
    pub legendre: Option<Legendre<R::El>>,
}

/// The a and b of y² = x(x − a)(x − b).
#[derive(Clone)]
pub struct Legendre<T> {
    pub a: T,
    pub b: T,
}

/// The coefficients of (2y + a1·x + a3)² = 4x³ + b2·x² + 2·b4·x + b6.
pub struct BInvariants<T> {
    pub b2: T,
    pub b4: T,
    pub b6: T,
}

/// One of the five coefficients, for work that chooses it at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoefficientName {
    A1,
    A2,
    A3,
    A4,
    A6,
}

impl CoefficientName {
    pub const ALL: [Self; 5] = [Self::A1, Self::A2, Self::A3, Self::A4, Self::A6];
}

impl<R: Ring> Curve<R> {
    pub fn coefficient(&self, name: CoefficientName) -> &R::El {
        self.coefficients()[name as usize]
    }

    pub fn coefficient_mut(&mut self, name: CoefficientName) -> &mut R::El {
        self.coefficients_mut()[name as usize]
    }

    /// The same equation, without the roots of a Legendre form.
    pub fn general_model(&self) -> Self {
        Self::new(&self.ring, self.coefficients().map(Clone::clone))
    }

    /// The equation, which may be singular.
    pub fn new(ring: &R, [a1, a2, a3, a4, a6]: [R::El; 5]) -> Self {
        Self { ring: ring.clone(), a1, a2, a3, a4, a6, legendre: None }
    }

    /// a1, a2, a3, a4 and a6, for work that treats them alike.
    pub fn coefficients(&self) -> [&R::El; 5] {
        [&self.a1, &self.a2, &self.a3, &self.a4, &self.a6]
    }

    /// [`Curve::coefficients`], to be changed.
    pub fn coefficients_mut(&mut self) -> [&mut R::El; 5] {
        [&mut self.a1, &mut self.a2, &mut self.a3, &mut self.a4, &mut self.a6]
    }

    /// y² = x³ + a4·x + a6.
    pub fn short(ring: &R, a4: R::El, a6: R::El) -> Self {
        Self::new(ring, [ring.zero(), ring.zero(), ring.zero(), a4, a6])
    }

    /// y² = x(x − a)(x − b).
    pub fn legendre(ring: &R, a: R::El, b: R::El) -> Self {
        let all = [ring.zero(), ring.neg(&ring.add(&a, &b)), ring.zero(), ring.mul(&a, &b), ring.zero()];
        Self { legendre: Some(Legendre { a, b }), ..Self::new(ring, all) }
    }

    /// The curve with this a1 and a3 whose [`Curve::cubic`] is f.
    pub fn with_cubic(r: &R, a1: R::El, a3: R::El, f: &[R::El]) -> Result<Self> {
        let square = Self::new(r, [a1.clone(), r.zero(), a3.clone(), r.zero(), r.zero()]).cubic()?;
        let [a6, a4, a2] = [0, 1, 2].map(|k| r.sub(&f[k], &square[k]));
        Ok(Self::new(r, [a1, a2, a3, a4, a6]))
    }

    /// A curve over a field with the invariant j.
    pub fn with_j(ring: &R, j: &R::El) -> Result<Self> {
        let ([zero, one], gap) = ([ring.zero(), ring.one()], ring.sub(j, &ring.int(1728)));
        // The general model divides by j − 1728 and is singular at j = 0, and a special one has its j exactly.
        let is_uncertain = |j_minus_special: &R::El, special: &R::El| {
            ring.is_zero(j_minus_special)
                && !ring.is_exact_zero(j_minus_special)
                && (ring.is_zero(special) || ring.known_digits(j) < ring.known_digits(special))
        };
        if !ring.is_exact_zero(j) && (is_uncertain(j, &zero) || is_uncertain(&gap, &ring.int(1728))) {
            let needed = ring.known_digits(j).unwrap_or(0) + 1;
            return Err(Error::precision("the digits do not decide whether j is 0 or 1728", needed));
        } else if ring.is_zero(j) && !ring.is_exact_zero(&ring.int(3)) {
            return Ok(Self::new(ring, [zero.clone(), zero.clone(), one, zero.clone(), zero]));
        } else if ring.is_zero(&gap) {
            return Ok(Self::short(ring, one, zero));
        }
        let a6 = ring.neg(&ring.inv(&gap)?);
        Ok(Self::new(ring, [one, zero.clone(), zero, ring.times(36, &a6), a6]))
    }

    /// The same equation with `f` applied to its coefficients.
    pub fn map<S: Ring>(&self, ring: &S, f: impl Fn(&R::El) -> Result<S::El>) -> Result<Curve<S>> {
        let [a1, a2, a3, a4, a6] = self.coefficients();
        Ok(match &self.legendre {
            Some(Legendre { a, b }) => Curve::legendre(ring, f(a)?, f(b)?),
            None => Curve::new(ring, [f(a1)?, f(a2)?, f(a3)?, f(a4)?, f(a6)?]),
        })
    }

    /// The values that define the curve: a and b, or a1 to a6.
    pub fn parameters(&self) -> Vec<&R::El> {
        match &self.legendre {
            Some(Legendre { a, b }) => vec![a, b],
            None => self.coefficients().to_vec(),
        }
    }

    /// Whether another curve over this ring has the same equation.
    pub fn equals(&self, other: &Self) -> bool {
        self.coefficients().into_iter().zip(other.coefficients()).all(|(a, b)| self.ring.equal(a, b))
    }

    /// b2, b4 and b6.
    pub fn b_invariants(&self) -> BInvariants<R::El> {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        BInvariants {
            b2: r.formula(&[(1, &[a1, a1]), (4, &[a2])]),
            b4: r.formula(&[(1, &[a1, a3]), (2, &[a4])]),
            b6: r.formula(&[(1, &[a3, a3]), (4, &[a6])]),
        }
    }

    pub fn b8(&self, b2: &R::El) -> R::El {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        formula!(k: b2*a6 - a1*a3*a4 + a2*a3^2 - a4^2)
    }

    pub fn c4(&self) -> R::El {
        let k = &self.ring;
        let BInvariants { b2, b4, .. } = self.b_invariants();
        formula!(k: b2^2 - 24*b4)
    }

    pub fn c6(&self) -> R::El {
        let k = &self.ring;
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        formula!(k: -b2^3 + 36*b2*b4 - 216*b6)
    }

    /// The short model in the coordinates 36x + 3·b2 and 108·(2y + a1·x + a3), where 6 is a unit.
    pub fn short_model(&self) -> Self {
        Self::short(&self.ring, self.ring.times(-27, &self.c4()), self.ring.times(-54, &self.c6()))
    }

    pub fn discriminant(&self) -> R::El {
        let BInvariants { b2, b4, b6 } = &self.b_invariants();
        let b8 = &self.b8(b2);
        self.ring.formula(&[(-1, &[b2, b2, b8]), (-8, &[b4, b4, b4]), (-27, &[b6, b6]), (9, &[b2, b4, b6])])
    }

    pub fn j_invariant(&self) -> Result<R::El> {
        let r = &self.ring;
        let Some(Legendre { a, b }) = &self.legendre else { return r.div(&r.cube(&self.c4()), &self.discriminant()) };
        // In this order a 2-adic a − b costs the fewest digits.
        let s = r.formula(&[(1, &[a, a]), (-1, &[a, b]), (1, &[b, b])]);
        let root = r.times(16, &r.div(&r.div(&s, &r.mul(a, b))?, &r.sub(a, b))?);
        Ok(r.mul(&r.square(&root), &s))
    }

    /// ψ_2² = (2y + a1·x + a3)², as a cubic in x.
    pub fn two_torsion(&self) -> [R::El; 4] {
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        [b6, self.ring.times(2, &b4), b2, self.ring.int(4)]
    }

    /// The monic cubic f of the model Y² = f(x), where Y = y + (a1·x + a3)/2.
    pub fn cubic(&self) -> Result<Poly<R>> {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        let half = |c: &R::El| if r.is_exact_zero(c) { Ok(c.clone()) } else { r.unscale(c, &2.into()) };
        let (s, t) = (&half(a1)?, &half(a3)?);
        Ok(vec![r.add(a6, &r.square(t)), r.formula(&[(1, &[a4]), (2, &[s, t])]), r.add(a2, &r.square(s)), r.one()])
    }
}

impl Curve<AnyRing> {
    /// The curve, unless it is singular or its digits do not tell.
    pub fn checked(self) -> Result<Self> {
        let ring = &self.ring;
        let factors = match &self.legendre {
            Some(Legendre { a, b }) => vec![a.clone(), b.clone(), ring.sub(a, b)],
            None => vec![self.discriminant()],
        };
        let lacks_two = self.legendre.is_some() && ring.is_exact_zero(&ring.int(2));
        if lacks_two || factors.iter().any(|factor| ring.is_exact_zero(factor)) {
            return Err(CurveError::Singular.into());
        } else if factors.iter().any(|factor| ring.is_zero(factor)) {
            let what = "the discriminant is zero to its precision, so the curve may be singular";
            return Err(Error::precision(what, ring.precision_cap().unwrap_or(0) + 1));
        }
        Ok(self)
    }

    /// The same curve over its finite field.
    pub fn finite(&self) -> Result<Curve<FiniteField>> {
        self.map(self.ring.finite()?, |c| Ok(c.scalar().clone()))
    }

    /// The curve over another ring, by the conversion that a user may ask for.
    pub fn over(&self, ring: &AnyRing) -> Result<Self> {
        let moved = self.map(ring, |c| ring.convert(&self.ring, c))?;
        if ring.is_exact() && *ring == self.ring { Ok(moved) } else { moved.checked() }
    }
}
