//! Twists: the curves with one j that become isomorphic over an extension (Silverman, X.5).
//!
//! Over a finite field with q elements and the characteristic p, there are three cases.
//!
//! - For j ≠ 0, 1728 the automorphisms are ±1, and there is one other curve, the quadratic twist.
//! - For j = 1728 or 0 and p ≥ 5, the curve is y² = x³ + a4·x or y² = x³ + a6, and the twists are the classes of that
//!   one coefficient modulo fourth or sixth powers.
//! - For j = 0 and p = 2 or 3 the automorphisms do not commute. The number of twists is known (Menezes, chapter 3;
//!   Schoof 1987), and a search among the normal forms finds them.
//!
//! In the code, `is_zero` also holds for a p-adic value whose known digits all vanish, while `is_exact_zero` does not.

use super::{Curve, Legendre};
use crate::algebra::{AnyRing, Element, Field, FiniteField, Ring, Roots, Scalar};
use crate::error::{CurveError, Error, Result};
use crate::runtime::{Rng, watch};

/// Asks [`Curve::wild_twists`] for every class.
const ALL_CLASSES: usize = usize::MAX;

impl<R: Ring> Curve<R> {
    /// The twist by √d, or in characteristic 2 by a root of t² + t = d.
    pub fn twist_by(&self, d: &R::El) -> Result<Self> {
        let Self { ring: k, a1, a2, a3, a6, .. } = self;
        if k.is_exact_zero(&k.int(2)) {
            // y² + h·y = f + d·h².
            let mut twist = self.general_model();
            if !k.is_exact_zero(a1) {
                twist.a2 = formula!(k: a2 + d*a1*a1);
            }
            if !k.is_exact_zero(a3) {
                twist.a6 = formula!(k: a6 + d*a3*a3);
            }
            return Ok(twist);
        }
        // The twist of y² = x(x − a)(x − b) is y² = x(x − a·d)(x − b·d).
        if let Some(Legendre { a, b }) = &self.legendre {
            return Ok(Self::legendre(k, formula!(k: a*d), formula!(k: b*d)));
        }
        // Complete the square to y² = f(x). The twist is y² = d³·f(x/d).
        let f = self.cubic()?;
        let dd = k.square(d);
        let a2 = formula!(k: f[2]*d);
        let a4 = formula!(k: f[1]*dd);
        let a6 = formula!(k: f[0]*(dd*d));
        Ok(Self::new(k, [k.zero(), a2, k.zero(), a4, a6]))
    }
}

impl<F: Field> Curve<F> {
    /// The quadratic twist over a finite field, whose trace is the negative of this curve's. Its d is a non-square, or
    /// for p = 2 an element of trace 1.
    pub fn twist(&self) -> Result<Self> {
        self.twist_by(&self.ring.non_residue()?)
    }

    /// A sign that tells the two curves of one j ≠ 0, 1728 over a finite field apart.
    ///
    /// For odd p the sign is the quadratic character of c4·c6, which the twist by d multiplies by d⁵. For p = 2 it is
    /// (−1)^Tr(z) for z = (a1·a2 + a3)/a1³, to which the twist adds d. [`Field::character`] is the quadratic character
    /// for odd p, and this additive character for p = 2.
    pub fn twist_class(&self) -> Result<i32> {
        let Self { ring: k, a1, a2, a3, .. } = self;
        let invariant = if *k.p() == 2 { formula!(k: (a1*a2 + a3)/(a1^3))? } else { formula!(k: self.c4()*self.c6()) };
        k.character(&invariant)
    }
}

/// An element that generates the units modulo w-th powers, for a w among 2, 4 and 6 that divides q − 1.
fn generator_modulo_powers(k: &FiniteField, w: usize) -> Result<Scalar> {
    let is_cube = |g: &Scalar| -> Result<bool> { Ok(k.pow(g, &((k.q() - 1u32) / 3u32))? == k.one()) };
    let mut rng = Rng::new(0);
    loop {
        let g = k.random(&mut rng);
        if k.character(&g)? < 0 && (w != 6 || !is_cube(&g)?) {
            return Ok(g);
        }
    }
}

impl Curve<FiniteField> {
    /// [`Curve::twists`], where the group of automorphisms is cyclic.
    fn cyclic_twists(&self) -> Result<Vec<Self>> {
        let k = &self.ring;
        let automorphisms = if k.is_zero(&self.c4()) {
            6
        } else if k.is_zero(&self.c6()) {
            4
        } else {
            return Ok(vec![self.clone(), self.twist()?]);
        };
        // The number of twists. It divides 4 or 6, so it fits.
        let classes = (k.q() - 1u32).gcd_u(automorphisms).to_usize_wrapping();
        let g = generator_modulo_powers(k, classes)?;
        // For j = 0 the coefficient a4 is zero, and for j = 1728 the coefficient a6 is. So multiplying both by g
        // changes only the other one.
        let mut a4 = self.short_a4()?;
        let mut a6 = self.short_a6()?;
        let mut twists = Vec::new();
        for _ in 0..classes {
            twists.push(Self::short(k, a4.clone(), a6.clone()));
            a4 = formula!(k: a4*g);
            a6 = formula!(k: a6*g);
        }
        Ok(twists)
    }
}

impl Curve<AnyRing> {
    /// [`Curve::twist_by`] for any d. In characteristic 2 the twist by 0 is the curve itself. In any other
    /// characteristic d = 0 is refused.
    pub fn checked_twist(&self, d: &Element) -> Result<Self> {
        let k = &self.ring;
        if k.is_exact_zero(d) && !k.is_exact_zero(&k.int(2)) {
            return Err(CurveError::TwistByZero(k.brief()).into());
        }
        if k.is_zero(d) && !k.is_exact() {
            return Err(Error::precision("d is 0 to its precision", k.precision_cap().unwrap_or(0) + 1));
        }
        self.twist_by(d)?.checked()
    }

    /// One curve of each class with this j over the finite field, beginning with the class of this curve.
    pub fn twists(&self) -> Result<Vec<Self>> {
        let finite = self.finite()?;
        if self.has_wild_automorphisms() {
            return self.wild_twists(ALL_CLASSES);
        }
        finite.cyclic_twists()?.iter().map(|twist| twist.map(&self.ring, |c| Ok(c.clone().into()))).collect()
    }

    /// A twist over the finite field that is not isomorphic to this curve. It is the quadratic twist, except where the
    /// quadratic twist is isomorphic to the curve, which can happen for j = 0 or 1728.
    pub fn proper_twist(&self) -> Result<Self> {
        let k = &self.ring;
        let field = k.finite()?;
        let d = field.non_residue()?.into();
        let quadratic = self.twist_by(&d)?;
        if self.has_wild_automorphisms() && self.isomorphism(&quadratic)?.is_some() {
            // The first of the two classes is that of this curve.
            return Ok(self.wild_twists(2)?.swap_remove(1));
        }
        if *field.p() > 3 && k.is_zero(&self.c6()) && field.q().mod_u(4) == 3 {
            // Every square is a fourth power here, so the other class is the quartic twist.
            return Ok(Self::short(k, k.mul(&d, &self.short_a4()?), k.zero()));
        }
        Ok(quadratic)
    }

    /// Whether p divides the order of Aut(E)/{±1} over the algebraic closure. That order is 12 for j = 0 and p = 2, and
    /// 6 for j = 0 and p = 3. In all other cases it is prime to p.
    fn has_wild_automorphisms(&self) -> bool {
        self.ring.prime().is_some_and(|p| *p <= 3) && self.ring.is_zero(&self.c4())
    }

    /// At most `wanted` classes of curves with j = 0 for p = 2 or 3, beginning with this curve. The others are found
    /// among random y² + a3·y = x³ + a4·x + a6, with a3 = 0 for p = 3.
    fn wild_twists(&self, wanted: usize) -> Result<Vec<Self>> {
        let k = &self.ring;
        let field = k.finite()?;
        let p_is_two = *field.p() == 2;
        // The number of classes with j = 0. For p = 2 it is 7 over a field of even degree, and 3 over a field of odd
        // degree. For p = 3 it is 6 and 4.
        let classes = match field.degree() % 2 {
            0 if p_is_two => 7,
            0 => 6,
            _ if p_is_two => 3,
            _ => 4,
        };
        let mut found = vec![self.clone()];
        let mut rng = Rng::new(0);
        while found.len() < wanted.min(classes) {
            watch::progress(found.len(), classes)?;
            let a3 = if p_is_two { k.random(&mut rng)? } else { k.zero() };
            let a4 = k.random(&mut rng)?;
            let a6 = k.random(&mut rng)?;
            let candidate = Self::new(k, [k.zero(), k.zero(), a3, a4, a6]);
            if !k.is_zero(&candidate.discriminant()) && !candidate.is_isomorphic_to_any(&found)? {
                found.push(candidate);
            }
        }
        Ok(found)
    }

    fn is_isomorphic_to_any(&self, others: &[Self]) -> Result<bool> {
        for other in others {
            if self.isomorphism(other)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_for_j_zero_have_the_known_traces() {
        let known: [(u32, u32, &[i32]); 4] = [
            (2, 1, &[-2, 0, 2]),
            (2, 2, &[-4, -2, -2, 0, 2, 2, 4]),
            (3, 1, &[-3, 0, 0, 3]),
            (3, 2, &[-6, -3, 0, 0, 3, 6]),
        ];
        for (p, degree, wanted) in known {
            let k = AnyRing::default_field(&p.into(), &degree.into(), "z").unwrap();
            let trace = |curve: &Curve<AnyRing>| {
                let finite = curve.finite().unwrap();
                let above = |x: u32| finite.points_above(k.element_number(&x.into()).unwrap().scalar()).unwrap();
                (0..p.pow(degree)).map(|x| 1 - above(x)).sum::<i32>()
            };
            let mut traces: Vec<_> =
                Curve::with_j(&k, &k.zero()).unwrap().twists().unwrap().iter().map(trace).collect();
            traces.sort();
            assert_eq!(traces, wanted);
        }
    }
}
