//! Changes of the Weierstrass model (Silverman, III.1, Table 3.1).
//!
//! The substitutions that keep the form of the equation are x = u²·x′ + r, y = u³·y′ + u²·s·x′ + t. Each is a
//! translation by r, s and t, and then a scaling by u, which divides the coefficient a_i by u^i. `isomorphism.rs` finds
//! the change between two given curves.

use super::{CoefficientName, Curve, Fibre};
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::point::Projective;
use crate::error::Result;

/// The substitution x = u²·x′ + r, y = u³·y′ + u²·s·x′ + t.
#[derive(Clone)]
pub struct Change {
    pub u: Element,
    pub r: Element,
    pub s: Element,
    pub t: Element,
}

/// A change with u = 1, which needs no division.
#[derive(Clone)]
pub struct Translation {
    pub r: Element,
    pub s: Element,
    pub t: Element,
}

impl Translation {
    /// x = x′ + r.
    pub fn by_r(k: &AnyRing, r: Element) -> Self {
        Self { r, s: k.zero(), t: k.zero() }
    }

    /// y = y′ + s·x′.
    pub fn by_s(k: &AnyRing, s: Element) -> Self {
        Self { r: k.zero(), s, t: k.zero() }
    }

    /// y = y′ + t.
    pub fn by_t(k: &AnyRing, t: Element) -> Self {
        Self { r: k.zero(), s: k.zero(), t }
    }

    /// This translation, and then the scaling by u.
    pub fn scaled(self, u: Element) -> Change {
        Change { u, r: self.r, s: self.s, t: self.t }
    }
}

impl Change {
    /// The change that leaves x and y as they are.
    pub fn identity(k: &AnyRing) -> Self {
        Self::scaling(k, k.one())
    }

    /// x = u²·x′, y = u³·y′.
    pub fn scaling(k: &AnyRing, u: Element) -> Self {
        Self { u, r: k.zero(), s: k.zero(), t: k.zero() }
    }

    /// The change with `f` applied to its four values.
    pub fn map(&self, f: impl Fn(&Element) -> Result<Element>) -> Result<Self> {
        Ok(Self { u: f(&self.u)?, r: f(&self.r)?, s: f(&self.s)?, t: f(&self.t)? })
    }

    /// The inverse change, from the new model to the old one.
    pub fn inverse(&self, k: &AnyRing) -> Result<Self> {
        let Self { u, r, s, t } = self;
        let v = formula!(k: 1/u)?;
        Ok(Self { r: formula!(k: -r*v*v), s: formula!(k: -s*v), t: formula!(k: v^3*(r*s - t)), u: v })
    }

    /// This change, and then `next` on the new coordinates.
    pub fn then(&self, k: &AnyRing, next: &Self) -> Self {
        let Self { u, r, s, t } = self;
        Self {
            u: formula!(k: u*next.u),
            r: formula!(k: r + u^2*next.r),
            s: formula!(k: s + u*next.s),
            t: formula!(k: t + u^2*s*next.r + u^3*next.t),
        }
    }

    /// A point of the old model, on the new one.
    pub fn forward(&self, k: &AnyRing, point: &Projective) -> Projective {
        let Self { u, r, s, t } = self;
        let Projective { x, y, z } = point;
        let moved = formula!(k: x - r*z);
        Projective { x: formula!(k: u*moved), y: formula!(k: y - s*moved - t*z), z: formula!(k: u^3*z) }
    }

    /// A point of the new model, on the old one.
    pub fn backward(&self, k: &AnyRing, point: &Projective) -> Projective {
        let Self { u, r, s, t } = self;
        let Projective { x, y, z } = point;
        let scaled_x = formula!(k: x*u*u);
        let scaled_y = formula!(k: y*u*u*u);
        Projective { x: formula!(k: scaled_x + r*z), y: formula!(k: scaled_y + scaled_x*s + t*z), z: z.clone() }
    }
}

impl Curve<AnyRing> {
    /// The model after a translation.
    pub fn translated(&self, translation: &Translation) -> Self {
        let Self { ring: k, a1, a2, a3, a4, .. } = self;
        let Translation { r, s, t } = translation;
        // h = a3 + r·a1 and f = a6 + r·a4 + r²·a2 + r³.
        let Fibre { h, f } = self.fibre(r);
        Self {
            ring: k.clone(),
            a1: formula!(k: a1 + 2*s),
            a2: formula!(k: a2 - s*a1 + 3*r - s^2),
            a3: formula!(k: a3 + r*a1 + 2*t),
            a4: formula!(k: a4 - s*h + 2*r*a2 - t*a1 + 3*r^2 - 2*s*t),
            a6: formula!(k: f - t*h - t^2),
            legendre: None,
        }
    }

    /// The model after any change.
    pub fn changed(&self, change: &Change) -> Result<Self> {
        let k = &self.ring;
        let Change { u, r, s, t } = change.clone();
        let mut curve = self.translated(&Translation { r, s, t });
        for name in CoefficientName::ALL {
            let a = curve.coefficient_mut(name);
            *a = k.div(a, &k.power(&u, name.weight())?)?;
        }
        Ok(curve)
    }
}
