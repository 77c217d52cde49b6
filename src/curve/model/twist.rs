//! Twists.

use crate::algebra::{AnyRing, Element, Field, FiniteField, Ring, Roots};
use crate::curve::Curve;
use crate::curve::Legendre;
use crate::error::{CurveError, Error, Result};
use crate::runtime::{Rng, watch};

impl<R: Ring> Curve<R> {
    /// The twist by √d, or in characteristic 2 by a root of t² + t = d.
    pub fn twist_by(&self, d: &R::El) -> Result<Self> {
        let (r, [a1, a2, a3, a4, a6]) = (&self.ring, self.coefficients());
        if r.is_exact_zero(&r.int(2)) {
            let moved = |c, root| r.formula(&[(1, &[c]), (1, &[d, root, root])]);
            return Ok(Self::new(r, [a1.clone(), moved(a2, a1), a3.clone(), a4.clone(), moved(a6, a3)]));
        } else if let Some(Legendre { a, b }) = &self.legendre {
            return Ok(Self::legendre(r, r.mul(a, d), r.mul(b, d)));
        }
        let f = self.cubic()?;
        let square = r.square(d);
        Ok(Self::new(r, [r.zero(), r.mul(&f[2], d), r.zero(), r.mul(&f[1], &square), r.mul(&f[0], &r.mul(&square, d))]))
    }
}

impl<F: Field> Curve<F> {
    /// The quadratic twist over a finite field, whose trace is the negative of this curve's.
    pub fn twist(&self) -> Result<Self> {
        self.twist_by(&self.ring.non_residue()?)
    }

    /// A sign that tells the two curves of one j ≠ 0, 1728 over a finite field apart.
    pub fn twist_class(&self) -> Result<i32> {
        let (k, [a1, a2, a3, ..]) = (&self.ring, self.coefficients());
        if *k.p() != 2 {
            return k.character(&k.mul(&self.c4(), &self.c6()));
        }
        k.character(&k.div(&k.add(&k.mul(a1, a2), a3), &k.cube(a1))?)
    }
}

impl Curve<FiniteField> {
    /// [`Curve::twists`], unless j = 0 in characteristic 2 or 3.
    fn cyclic_twists(&self) -> Result<Vec<Self>> {
        let (k, order) = (&self.ring, self.ring.q() - 1u32);
        let (is_zero, is_1728) = (k.is_zero(&self.c4()), k.is_zero(&self.c6()));
        if !is_zero && !is_1728 {
            return Ok(vec![self.clone(), self.twist()?]);
        }
        // The classes are those of the one coefficient modulo its w-th powers, and g generates them.
        let w = order.clone().gcd_u(if is_zero { 6 } else { 4 }).to_usize_wrapping();
        let mut rng = Rng::new(0);
        let g = loop {
            let g = k.random(&mut rng);
            if k.character(&g)? < 0 && (w != 6 || k.pow(&g, &(order.clone() / 3u32))? != k.one()) {
                break g;
            }
        };
        let short = [k.unscale(&self.c4(), &(-48).into())?, k.unscale(&self.c6(), &(-864).into())?];
        let all = std::iter::successors(Some(short), |pair| Some(pair.each_ref().map(|c| k.mul(c, &g))));
        Ok(all.take(w).map(|[a4, a6]| Self::short(k, a4, a6)).collect())
    }
}

impl Curve<AnyRing> {
    /// [`Curve::twist_by`] for any d. In characteristic 2 the twist by 0 is the curve itself, and elsewhere there is none.
    pub fn checked_twist(&self, d: &Element) -> Result<Self> {
        let k = &self.ring;
        if k.is_exact_zero(d) && !k.is_exact_zero(&k.int(2)) {
            return Err(CurveError::TwistByZero(k.brief()).into());
        } else if k.is_zero(d) && !k.is_exact() {
            return Err(Error::precision("d is 0 to its precision", k.precision_cap().unwrap_or(0) + 1));
        }
        self.twist_by(d)?.checked()
    }

    fn has_wild_automorphisms(&self) -> bool {
        self.ring.prime().is_some_and(|p| *p <= 3) && self.ring.is_zero(&self.c4())
    }

    /// The first `wanted` classes for j = 0 in characteristic 2 or 3, from a search among the normal forms.
    ///
    /// The classes are as many as the twisted conjugacy classes of Aut(E) (Menezes, *Elliptic curve public key
    /// cryptosystems*, chapter 3; Schoof, *Nonsingular plane cubic curves over finite fields*, 4.6).
    fn wild_twists(&self, wanted: usize) -> Result<Vec<Self>> {
        let (k, field) = (&self.ring, self.ring.finite()?);
        let (is_binary, is_even) = (*field.p() == 2, field.degree().is_multiple_of(2));
        let classes = [[4, 6], [3, 7]][usize::from(is_binary)][usize::from(is_even)];
        let (mut found, mut rng) = (vec![self.clone()], Rng::new(0));
        while found.len() < wanted.min(classes) {
            watch::progress(found.len(), classes)?;
            let a3 = if is_binary { k.random(&mut rng)? } else { k.zero() };
            let candidate = Self::new(k, [k.zero(), k.zero(), a3, k.random(&mut rng)?, k.random(&mut rng)?]);
            let mut is_new = !k.is_zero(&candidate.discriminant());
            for known in &found {
                is_new = is_new && candidate.isomorphism(known)?.is_none();
            }
            found.extend(is_new.then_some(candidate));
        }
        Ok(found)
    }

    /// One curve of each class with this j over the finite field, beginning with this one's.
    pub fn twists(&self) -> Result<Vec<Self>> {
        let plain = self.finite()?;
        if self.has_wild_automorphisms() {
            return self.wild_twists(usize::MAX);
        }
        plain.cyclic_twists()?.iter().map(|twist| twist.map(&self.ring, |c| Ok(c.clone().into()))).collect()
    }

    /// A twist over the finite field that is not isomorphic to this curve: the quadratic one, if that is not.
    pub fn proper_twist(&self) -> Result<Self> {
        let (k, field) = (&self.ring, self.ring.finite()?);
        let d = field.non_residue()?.into();
        let quadratic = self.twist_by(&d)?;
        if self.has_wild_automorphisms() && self.isomorphism(&quadratic)?.is_some() {
            return Ok(self.wild_twists(2)?.swap_remove(1));
        } else if *field.p() > 3 && k.is_zero(&self.c6()) && field.q().mod_u(4) == 3 {
            // Every square is a fourth power here, so the other class is the quartic twist.
            return Ok(Self::short(k, k.mul(&d, &k.unscale(&self.c4(), &(-48).into())?), k.zero()));
        }
        Ok(quadratic)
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
                let plain = curve.finite().unwrap();
                let above = |x: u32| plain.points_above(k.element_number(&x.into()).unwrap().scalar()).unwrap();
                (0..p.pow(degree)).map(|x| 1 - above(x)).sum::<i32>()
            };
            let mut traces: Vec<_> =
                Curve::with_j(&k, &k.zero()).unwrap().twists().unwrap().iter().map(trace).collect();
            traces.sort();
            assert_eq!(traces, wanted);
        }
    }
}
