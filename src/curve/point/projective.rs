//! Projective coordinates (X : Y : Z) for the point (X/Z, Y/Z), where zero is (0 : 1 : 0) (Silverman, III.1).
//!
//! These coordinates let a p-adic point have integral coordinates, so that it can be reduced. `local/group_law.rs` adds
//! points in this form.

use super::affine::Affine;
use crate::algebra::{AnyRing, Element, Ring};
use crate::error::Result;
use std::ops::{Index, IndexMut};

/// (X : Y : Z), or a vector in the same space.
#[derive(Clone)]
pub struct Projective {
    pub x: Element,
    pub y: Element,
    pub z: Element,
}

/// One of the three coordinates, for work that chooses a chart at run time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    /// The next in the cycle X, Y, Z.
    pub fn next(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::Z,
            Self::Z => Self::X,
        }
    }
}

impl Index<Axis> for Projective {
    type Output = Element;

    fn index(&self, axis: Axis) -> &Element {
        match axis {
            Axis::X => &self.x,
            Axis::Y => &self.y,
            Axis::Z => &self.z,
        }
    }
}

impl IndexMut<Axis> for Projective {
    fn index_mut(&mut self, axis: Axis) -> &mut Element {
        match axis {
            Axis::X => &mut self.x,
            Axis::Y => &mut self.y,
            Axis::Z => &mut self.z,
        }
    }
}

impl Projective {
    /// The zero of the group, (0 : 1 : 0).
    pub fn infinity(k: &AnyRing) -> Self {
        Self { x: k.zero(), y: k.one(), z: k.zero() }
    }

    /// The vector (0, 0, 0), which is no point.
    pub fn zero_vector(k: &AnyRing) -> Self {
        Self { x: k.zero(), y: k.zero(), z: k.zero() }
    }

    /// (x : y : 1).
    pub fn of_affine(k: &AnyRing, Affine { x, y }: &Affine<Element>) -> Self {
        Self { x: x.clone(), y: y.clone(), z: k.one() }
    }

    /// The vector whose coordinate on each axis is given by `f`.
    pub fn try_from_fn(f: impl Fn(Axis) -> Result<Element>) -> Result<Self> {
        Ok(Self { x: f(Axis::X)?, y: f(Axis::Y)?, z: f(Axis::Z)? })
    }

    /// (X/Z, Y/Z).
    pub fn to_affine(&self, k: &AnyRing) -> Result<Affine<Element>> {
        let Self { x, y, z } = self;
        Ok(Affine { x: formula!(k: x/z)?, y: formula!(k: y/z)? })
    }

    /// The 2 × 2 minors of the matrix whose rows are the coordinates of two points, which all vanish just if the points
    /// are equal.
    pub fn minors(k: &AnyRing, p: &Self, q: &Self) -> [Element; 3] {
        [formula!(k: p.x*q.y - p.y*q.x), formula!(k: p.x*q.z - p.z*q.x), formula!(k: p.y*q.z - p.z*q.y)]
    }
}
