//! The change of model between two curves over an exact field, if there is one (Silverman, III.1.4 and Appendix A).
//!
//! A change is x = u²·x′ + r, y = u³·y′ + u²·s·x′ + t. It divides an invariant of weight w by u^w, so comparing the
//! invariants of the two curves leaves only a few values of u. For each u, the formulas of [`Curve::translated`] are
//! solved for r, s and t, and the candidates are tried. The cost is that of the roots of a few polynomials of degree at
//! most 6. The quantities of the target curve are written with a dash, as in a1′.

use super::change::{Change, Translation};
use super::invariants::BInvariants;
use super::{Curve, Fibre};
use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Polys, Ring};
use crate::error::Result;

/// A quantity that no translation moves, and that a scaling divides by u^weight.
struct WeightedInvariant {
    weight: usize,
    value: Element,
}

impl Curve<AnyRing> {
    /// A change that takes this model to `other`. If there is such a change with u = 1, one of those is returned.
    pub fn isomorphism(&self, other: &Self) -> Result<Option<Change>> {
        let k = &self.ring;
        if !k.equal(&self.j_invariant()?, &other.j_invariant()?) {
            return Ok(None);
        }
        let mut scales = self.scales_to(other)?;
        // Put u = 1 first.
        scales.sort_by_key(|u| !k.equal(u, &k.one()));
        for u in scales {
            let target = other.changed(&Change::scaling(k, k.inv(&u)?))?;
            let candidates = if k.is_zero(&k.int(2)) {
                self.translations_in_characteristic_two(&target)?
            } else {
                self.translations_where_two_is_a_unit(&target)?
            };
            for translation in candidates {
                if self.translated(&translation).equals(&target) {
                    return Ok(Some(translation.scaled(u)));
                }
            }
        }
        Ok(None)
    }

    /// The invariants that restrict u, which depend on the characteristic. For two curves with the same j, the lists
    /// have the same weights.
    fn weighted_invariants(&self) -> Vec<WeightedInvariant> {
        let k = &self.ring;
        let invariant = |weight, value| WeightedInvariant { weight, value };
        match k.prime().and_then(|p| p.to_u8()) {
            Some(2) if k.is_zero(&self.a1) => vec![invariant(3, self.a3.clone())],
            Some(2) => vec![invariant(1, self.a1.clone())],
            Some(3) => {
                let BInvariants { b2, b4, .. } = self.b_invariants();
                if k.is_zero(&b2) { vec![invariant(4, b4)] } else { vec![invariant(2, b2)] }
            }
            _ => vec![invariant(4, self.c4()), invariant(6, self.c6())],
        }
    }

    /// The common roots u of the equations u^w·I′ = I, one for each invariant I.
    fn scales_to(&self, other: &Self) -> Result<Vec<Element>> {
        let polys = Polys(self.ring.clone());
        let mut common = polys.zero();
        for (old, new) in self.weighted_invariants().into_iter().zip(other.weighted_invariants()) {
            let equation = polys.sub(&polys.shift(&[new.value], old.weight), &polys.constant(old.value));
            common = polys.gcd(&common, &equation)?;
        }
        factor::roots(&self.ring, &common)
    }

    /// The translations that may lead to `target`, where 2 is a unit. There a1′ and a3′ give s and t, once r is known.
    fn translations_where_two_is_a_unit(&self, target: &Self) -> Result<Vec<Translation>> {
        let k = &self.ring;
        let old = self.b_invariants();
        let new = target.b_invariants();
        let equation_of_r = if k.is_zero(&k.int(3)) {
            // b6′ = b6 + 2·b4·r + b2·r² + 4r³.
            vec![formula!(k: old.b6 - new.b6), formula!(k: 2*old.b4), old.b2, k.one()]
        } else {
            // b2′ = b2 + 12r.
            vec![formula!(k: old.b2 - new.b2), k.int(12)]
        };
        let mut candidates = Vec::new();
        for r in factor::roots(k, &equation_of_r)? {
            let Fibre { h, .. } = self.fibre(&r);
            let s = formula!(k: (target.a1 - self.a1)/2)?;
            let t = formula!(k: (target.a3 - h)/2)?;
            candidates.push(Translation { r, s, t });
        }
        Ok(candidates)
    }

    /// The translations that may lead to `target`, in characteristic 2. With d_i = a_i + a_i′, the formula of a2′ says
    /// r = d2 + a1·s + s².
    fn translations_in_characteristic_two(&self, target: &Self) -> Result<Vec<Translation>> {
        let Self { ring: k, a1, a2, a3, a4, .. } = self;
        let d2 = formula!(k: a2 + target.a2);
        let d3 = formula!(k: a3 + target.a3);
        let d4 = formula!(k: a4 + target.a4);
        let equation_of_s = if k.is_zero(a1) {
            // d4 = a3·s + r².
            vec![formula!(k: d4 + d2^2), a3.clone(), k.zero(), k.zero(), k.one()]
        } else {
            // d3 = a1·r.
            let r = formula!(k: d3/a1)?;
            vec![formula!(k: d2 + r), a1.clone(), k.one()]
        };
        let mut candidates = Vec::new();
        for s in factor::roots(k, &equation_of_s)? {
            let r = formula!(k: d2 + s*a1 + s^2);
            // a6′ = f + h·t + t², with h and f at r.
            let Fibre { h, f } = self.fibre(&r);
            for t in factor::roots(k, &[formula!(k: f + target.a6), h, k.one()])? {
                candidates.push(Translation { r: r.clone(), s: s.clone(), t });
            }
        }
        Ok(candidates)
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
