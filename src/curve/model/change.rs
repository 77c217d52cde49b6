//! Changes of the Weierstrass model, and the isomorphisms between two curves (Silverman, III.1).

use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::curve::{BInvariants, Fibre, MapParts};
use crate::curve::{Curve, Isogeny, Maps};
use crate::error::Result;

/// The substitution x = u²·x′ + r, y = u³·y′ + u²·s·x′ + t.
#[derive(Clone)]
pub struct Change {
    pub u: Element,
    pub r: Element,
    pub s: Element,
    pub t: Element,
}

impl Change {
    pub fn translation(ring: &AnyRing, [r, s, t]: [Element; 3]) -> Self {
        Self { u: ring.one(), r, s, t }
    }

    pub fn scaling(ring: &AnyRing, u: Element) -> Self {
        Self { u, r: ring.zero(), s: ring.zero(), t: ring.zero() }
    }

    /// The change with `f` applied to its four values.
    pub fn map(&self, f: impl Fn(&Element) -> Result<Element>) -> Result<Self> {
        Ok(Self { u: f(&self.u)?, r: f(&self.r)?, s: f(&self.s)?, t: f(&self.t)? })
    }

    /// The change back.
    pub fn inverse(&self, k: &AnyRing) -> Result<Self> {
        let (Self { r, s, t, .. }, v) = (self, &k.inv(&self.u)?);
        let t = k.mul(&k.cube(v), &k.sub(&k.mul(r, s), t));
        Ok(Self { u: v.clone(), r: k.formula(&[(-1, &[r, v, v])]), s: k.formula(&[(-1, &[s, v])]), t })
    }

    /// This change, and then `next` on the new coordinates.
    pub fn then(&self, k: &AnyRing, next: &Self) -> Self {
        let Self { u, r, s, t } = self;
        Self {
            u: k.mul(u, &next.u),
            r: k.formula(&[(1, &[r]), (1, &[u, u, &next.r])]),
            s: k.formula(&[(1, &[s]), (1, &[u, &next.s])]),
            t: k.formula(&[(1, &[t]), (1, &[u, u, s, &next.r]), (1, &[u, u, u, &next.t])]),
        }
    }

    /// Projective coordinates on the new model.
    pub fn forward(&self, k: &AnyRing, [x, y, z]: &[Element; 3]) -> [Element; 3] {
        let Self { u, r, s, t } = self;
        let moved = &k.sub(x, &k.mul(r, z));
        [k.mul(u, moved), k.formula(&[(1, &[y]), (-1, &[s, moved]), (-1, &[t, z])]), k.mul(&k.cube(u), z)]
    }

    /// Projective coordinates on the old model.
    pub fn backward(&self, k: &AnyRing, [x, y, z]: &[Element; 3]) -> [Element; 3] {
        let Self { u, r, s, t } = self;
        let old_y = k.formula(&[(1, &[y, u, u, u]), (1, &[x, u, u, s]), (1, &[t, z])]);
        [k.formula(&[(1, &[x, u, u]), (1, &[r, z])]), old_y, z.clone()]
    }
}

/// The exponent of u by which each coefficient is divided.
pub const WEIGHTS: [usize; 5] = [1, 2, 3, 4, 6];

impl Curve<AnyRing> {
    /// The model after a change with u = 1.
    pub fn translated(&self, [r, s, t]: &[Element; 3]) -> Self {
        let (k, [a1, a2, a3, a4, _]) = (&self.ring, self.coefficients());
        let Fibre { h, f } = &self.fibre(r);
        let a = [
            k.formula(&[(1, &[a1]), (2, &[s])]),
            k.formula(&[(1, &[a2]), (-1, &[s, a1]), (3, &[r]), (-1, &[s, s])]),
            k.formula(&[(1, &[a3]), (1, &[r, a1]), (2, &[t])]),
            k.formula(&[(1, &[a4]), (-1, &[s, h]), (2, &[r, a2]), (-1, &[t, a1]), (3, &[r, r]), (-2, &[s, t])]),
            k.formula(&[(1, &[f]), (-1, &[t, h]), (-1, &[t, t])]),
        ];
        Self::new(k, a)
    }

    /// The model in the new coordinates.
    pub fn changed(&self, change: &Change) -> Result<Self> {
        let k = &self.ring;
        let mut curve = self.translated(&[change.r.clone(), change.s.clone(), change.t.clone()]);
        for (c, weight) in curve.coefficients_mut().into_iter().zip(WEIGHTS) {
            *c = k.div(c, &k.power(&change.u, weight)?)?;
        }
        Ok(curve)
    }

    /// The u that an isomorphism to `other` can have: each invariant of weight w is divided by u^w.
    fn scales(&self, other: &Self) -> Result<Vec<Element>> {
        let (k, polys) = (&self.ring, Polys(self.ring.clone()));
        let invariants = |curve: &Self| match k.prime().and_then(|p| p.to_u8()) {
            Some(2) if k.is_zero(&curve.a1) => vec![(3, curve.a3.clone())],
            Some(2) => vec![(1, curve.a1.clone())],
            Some(3) if k.is_zero(&curve.b_invariants().b2) => vec![(4, curve.b_invariants().b4.clone())],
            Some(3) => vec![(2, curve.b_invariants().b2.clone())],
            _ => vec![(4, curve.c4()), (6, curve.c6())],
        };
        let mut equation = Vec::new();
        for ((weight, old), (_, new)) in invariants(self).into_iter().zip(invariants(other)) {
            let condition = polys.sub(&polys.shift(&[new], weight), &polys.constant(old));
            equation = polys.gcd(&equation, &condition)?;
        }
        factor::roots(k, &equation)
    }

    /// The candidates for [r, s, t] that take this model to `other`, where 2 is a unit.
    fn odd_translations(&self, other: &Self) -> Result<Vec<[Element; 3]>> {
        let (k, BInvariants { b2, b4, b6 }, BInvariants { b2: new_b2, b6: new_b6, .. }) =
            (&self.ring, self.b_invariants(), other.b_invariants());
        let equation = match k.is_zero(&k.int(3)) {
            true => vec![k.sub(&b6, &new_b6), k.times(2, &b4), b2, k.one()],
            false => vec![k.sub(&b2, &new_b2), k.int(12)],
        };
        let half = |a: &Element| k.unscale(a, &2.into());
        let complete = |r: Element| {
            let Fibre { h, .. } = self.fibre(&r);
            Ok([r, half(&k.sub(&other.a1, &self.a1))?, half(&k.sub(&other.a3, &h))?])
        };
        factor::roots(k, &equation)?.into_iter().map(complete).collect()
    }

    /// The candidates for [r, s, t] in characteristic 2.
    fn even_translations(&self, other: &Self) -> Result<Vec<[Element; 3]>> {
        let (k, a1, a3) = (&self.ring, &self.a1, &self.a3);
        let [_, d2, d3, d4, _] = &std::array::from_fn(|i| k.add(self.coefficients()[i], other.coefficients()[i]));
        let for_s = match k.is_zero(a1) {
            true => vec![k.add(d4, &k.square(d2)), a3.clone(), k.zero(), k.zero(), k.one()],
            false => vec![k.add(d2, &k.div(d3, a1)?), a1.clone(), k.one()],
        };
        let mut all = Vec::new();
        for s in factor::roots(k, &for_s)? {
            let r = k.formula(&[(1, &[d2]), (1, &[&s, a1]), (1, &[&s, &s])]);
            let Fibre { h, f } = self.fibre(&r);
            let for_t = [k.add(&f, &other.a6), h, k.one()];
            all.extend(factor::roots(k, &for_t)?.into_iter().map(|t| [r.clone(), s.clone(), t]));
        }
        Ok(all)
    }

    /// The isogeny of degree 1 onto `other`, over an exact field.
    pub fn isomorphism_onto(&self, other: &Self) -> Result<Option<Isogeny<AnyRing>>> {
        self.isomorphism(other)?.map(|change| self.isomorphism_by(change, other)).transpose()
    }

    /// The isogeny of degree 1 of a change that takes this model to `other`.
    pub fn isomorphism_by(&self, Change { u, r, s, t }: Change, other: &Self) -> Result<Isogeny<AnyRing>> {
        let (k, polys) = (&self.ring, Polys(self.ring.clone()));
        let (v, moved) = (k.inv(&u)?, polys.linear(&r));
        let y_offset =
            polys.scalar_mul(&polys.add(&polys.scalar_mul(&moved, &s), &polys.constant(t)), &k.neg(&k.cube(&v)));
        let maps = Maps::new(MapParts {
            x_numerator: polys.scalar_mul(&moved, &k.square(&v)),
            x_denominator: polys.one(),
            y_numerator: vec![k.cube(&v)],
            kernel: polys.one(),
            kernel_degree: 0,
        });
        Ok(Isogeny::with_maps(self, other.clone(), 1, Maps { y_offset, ..maps }, u))
    }

    /// A change that takes this model to `other`, over an exact field.
    pub fn isomorphism(&self, other: &Self) -> Result<Option<Change>> {
        let k = &self.ring;
        if !k.equal(&self.j_invariant()?, &other.j_invariant()?) {
            return Ok(None);
        }
        let mut scales = self.scales(other)?;
        scales.sort_by_key(|u| !k.equal(u, &k.one()));
        for u in scales {
            let target = other.changed(&Change::scaling(k, k.inv(&u)?))?;
            let candidates =
                if k.is_zero(&k.int(2)) { self.even_translations(&target) } else { self.odd_translations(&target) }?;
            if let Some([r, s, t]) = candidates.into_iter().find(|rst| self.translated(rst).equals(&target)) {
                return Ok(Some(Change { u, r, s, t }));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Rng;

    #[test]
    fn a_random_change_is_found_again() {
        let mut rng = Rng::new(1);
        for (p, degree) in [(2, 1), (2, 2), (2, 5), (3, 1), (3, 4), (5, 2), (13, 1)] {
            let k = AnyRing::default_field(&p.into(), &degree.into(), "z").unwrap();
            for _ in 0..40 {
                let [u, r, s, t, a @ ..]: [Element; 9] = std::array::from_fn(|_| k.random(&mut rng).unwrap());
                let Ok(curve) = Curve::new(&k, a).checked() else { continue };
                let Ok(other) = curve.changed(&Change { u, r, s, t }) else { continue };
                assert!(curve.changed(&curve.isomorphism(&other).unwrap().unwrap()).unwrap().equals(&other));
            }
        }
    }
}
