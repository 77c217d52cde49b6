//! Weierstrass equations y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6 (Silverman, III.1).
//!
//! This file makes a curve and reads its equation. `invariants.rs` has the b, the c, Δ and j, and `change.rs` moves a
//! curve to other coordinates.
//!
//! In the code, `is_zero` also holds for a p-adic value whose known digits all vanish, while `is_exact_zero` does not.

mod change;
mod invariants;
mod isomorphism;
mod plane;
mod twist;

pub use change::{Change, Translation};
pub use invariants::BInvariants;
pub use plane::{Plane, WeierstrassForm};

use crate::algebra::field::Word;
use crate::algebra::{AnyRing, Field, FiniteField, Poly, Polys, Ring, Zq};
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
    /// The roots a and b, if the curve was given as y² = x(x − a)(x − b).
    pub legendre: Option<Legendre<R::El>>,
}

/// The a and b of y² = x(x − a)(x − b).
#[derive(Clone)]
pub struct Legendre<T> {
    pub a: T,
    pub b: T,
}

/// The equation y² + h·y = f of the points with a given x.
pub struct Fibre<T> {
    pub h: T,
    pub f: T,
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

    /// The i of a_i. Scaling x by u² and y by u³ scales a_i by u^i.
    pub fn weight(self) -> usize {
        match self {
            Self::A1 => 1,
            Self::A2 => 2,
            Self::A3 => 3,
            Self::A4 => 4,
            Self::A6 => 6,
        }
    }
}

impl<R: Ring> Curve<R> {
    /// The equation, which may be singular.
    pub fn new(ring: &R, [a1, a2, a3, a4, a6]: [R::El; 5]) -> Self {
        Self { ring: ring.clone(), a1, a2, a3, a4, a6, legendre: None }
    }

    /// y² = x³ + a4·x + a6.
    pub fn short(k: &R, a4: R::El, a6: R::El) -> Self {
        Self::new(k, [k.zero(), k.zero(), k.zero(), a4, a6])
    }

    /// y² = x(x − a)(x − b).
    pub fn legendre(k: &R, a: R::El, b: R::El) -> Self {
        let a2 = formula!(k: -(a + b));
        let a4 = formula!(k: a*b);
        Self { legendre: Some(Legendre { a, b }), ..Self::new(k, [k.zero(), a2, k.zero(), a4, k.zero()]) }
    }

    /// The curve with this a1 and a3 whose [`Curve::cubic`] is the monic cubic f. Only the three lower coefficients of
    /// f are read.
    pub fn with_cubic(k: &R, a1: R::El, a3: R::El, f: &[R::El]) -> Result<Self> {
        let mut curve = Self::new(k, [a1, k.zero(), a3, k.zero(), k.zero()]);
        // What completing the square adds to the cubic.
        let square = curve.cubic()?;
        curve.a2 = formula!(k: f[2] - square[2]);
        curve.a4 = formula!(k: f[1] - square[1]);
        curve.a6 = formula!(k: f[0] - square[0]);
        Ok(curve)
    }

    /// a1, a2, a3, a4 and a6, for work that treats them alike.
    pub fn coefficients(&self) -> [&R::El; 5] {
        [&self.a1, &self.a2, &self.a3, &self.a4, &self.a6]
    }

    /// The coefficient of that name.
    pub fn coefficient(&self, name: CoefficientName) -> &R::El {
        match name {
            CoefficientName::A1 => &self.a1,
            CoefficientName::A2 => &self.a2,
            CoefficientName::A3 => &self.a3,
            CoefficientName::A4 => &self.a4,
            CoefficientName::A6 => &self.a6,
        }
    }

    /// [`Curve::coefficient`], to be changed.
    pub fn coefficient_mut(&mut self, name: CoefficientName) -> &mut R::El {
        match name {
            CoefficientName::A1 => &mut self.a1,
            CoefficientName::A2 => &mut self.a2,
            CoefficientName::A3 => &mut self.a3,
            CoefficientName::A4 => &mut self.a4,
            CoefficientName::A6 => &mut self.a6,
        }
    }

    /// The values that define the curve: the a and b of y² = x(x − a)(x − b) if it was given so, and otherwise a1 to
    /// a6.
    pub fn parameters(&self) -> Vec<&R::El> {
        match &self.legendre {
            Some(Legendre { a, b }) => vec![a, b],
            None => self.coefficients().to_vec(),
        }
    }

    /// The same equation, without the roots of a Legendre form.
    pub fn general_model(&self) -> Self {
        Self::new(&self.ring, self.coefficients().map(Clone::clone))
    }

    /// The same equation with `f` applied to its parameters.
    pub fn map<S: Ring>(&self, ring: &S, f: impl Fn(&R::El) -> Result<S::El>) -> Result<Curve<S>> {
        let Self { a1, a2, a3, a4, a6, .. } = self;
        Ok(match &self.legendre {
            Some(Legendre { a, b }) => Curve::legendre(ring, f(a)?, f(b)?),
            None => Curve::new(ring, [f(a1)?, f(a2)?, f(a3)?, f(a4)?, f(a6)?]),
        })
    }

    /// Whether another curve over this ring has the same equation.
    pub fn equals(&self, other: &Self) -> bool {
        CoefficientName::ALL.into_iter().all(|name| self.ring.equal(self.coefficient(name), other.coefficient(name)))
    }

    /// The polynomial h = a1·x + a3 of the equation y² + h·y = f.
    pub fn y_coefficient(&self) -> Poly<R> {
        Polys(self.ring.clone()).trim(vec![self.a3.clone(), self.a1.clone()])
    }

    /// The polynomial f = x³ + a2·x² + a4·x + a6 of the equation y² + h·y = f.
    pub fn right_side(&self) -> Poly<R> {
        vec![self.a6.clone(), self.a4.clone(), self.a2.clone(), self.ring.one()]
    }

    /// The values of h and f at x.
    pub fn fibre(&self, x: &R::El) -> Fibre<R::El> {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        Fibre { h: formula!(k: a1*x + a3), f: formula!(k: ((x + a2)*x + a4)*x + a6) }
    }

    /// The monic cubic f + h²/4, which is Y² for Y = y + h/2.
    pub fn cubic(&self) -> Result<Poly<R>> {
        let Self { ring: k, a1, a2, a3, a4, a6, .. } = self;
        if self.lacks_a1_and_a3() {
            return Ok(self.right_side());
        }
        // h/2 = s·x + t.
        let half = |a: &R::El| if k.is_exact_zero(a) { Ok(a.clone()) } else { formula!(k: a/2) };
        let s = half(a1)?;
        let t = half(a3)?;
        Ok(vec![formula!(k: a6 + t^2), formula!(k: a4 + 2*s*t), formula!(k: a2 + s^2), k.one()])
    }

    /// Whether the equation is y² = f(x).
    fn lacks_a1_and_a3(&self) -> bool {
        self.ring.is_exact_zero(&self.a1) && self.ring.is_exact_zero(&self.a3)
    }
}

impl Curve<FiniteField> {
    /// The same curve, with its field represented as the p-adic ring [`Zq`] modulo p. A p-adic lift starts from this
    /// form.
    pub fn over_zq(&self) -> Result<Curve<Zq>> {
        self.map(self.ring.as_zq(), |c| Ok(self.ring.pack(c)))
    }

    /// The same curve over `field`, which must be another representation of the same field.
    pub fn concrete<F: Field>(&self, field: &F) -> Curve<F> {
        Curve::new(field, self.coefficients().map(|c| field.convert_from(&self.ring, c)))
    }

    /// The same curve with each element in one 64-bit word, if the field is GF(p) for an odd p that fits in one. Short
    /// formulas run several times faster there.
    pub fn in_words(&self) -> Option<Curve<Word>> {
        let field = self.ring.as_word()?;
        Some(Curve::new(field, self.coefficients().map(|c| *c.as_ref())))
    }

    /// Whether Δ = 0.
    pub fn is_singular(&self) -> bool {
        match self.in_words() {
            Some(curve) => curve.discriminant() == 0,
            None => self.ring.is_zero(&self.discriminant()),
        }
    }
}

impl Curve<AnyRing> {
    /// The curve itself. Fails if it is singular, or if its known p-adic digits do not show that it is not.
    pub fn checked(self) -> Result<Self> {
        let k = &self.ring;
        // A Legendre form has Δ = 16·(ab·(a − b))², whose factors keep digits that the product would lose.
        let factors = match &self.legendre {
            Some(_) if k.is_exact_zero(&k.int(2)) => return Err(CurveError::Singular.into()),
            Some(Legendre { a, b }) => vec![a.clone(), b.clone(), k.sub(a, b)],
            None => vec![self.discriminant()],
        };
        if factors.iter().any(|factor| k.is_exact_zero(factor)) {
            return Err(CurveError::Singular.into());
        }
        if factors.iter().any(|factor| k.is_zero(factor)) {
            let what = "the discriminant is zero to its precision, so the curve may be singular";
            return Err(Error::precision(what, k.precision_cap().unwrap_or(0) + 1));
        }
        Ok(self)
    }

    /// Fails unless the ring is a finite field, QQ or a number field.
    pub fn require_exact_field(&self) -> Result<()> {
        if !self.ring.is_finite() && !self.ring.is_global() {
            return Err(CurveError::NotExact(self.ring.brief()).into());
        }
        Ok(())
    }

    /// The same curve over the type [`FiniteField`]. Fails if the ring is not a finite field.
    pub fn finite(&self) -> Result<Curve<FiniteField>> {
        self.map(self.ring.finite()?, |c| Ok(c.scalar().clone()))
    }

    /// The curve over another ring, by the conversion that a user may ask for.
    pub fn over(&self, ring: &AnyRing) -> Result<Self> {
        let moved = self.map(ring, |c| ring.convert(&self.ring, c))?;
        if ring.is_exact() && *ring == self.ring { Ok(moved) } else { moved.checked() }
    }
}
