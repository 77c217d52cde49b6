//! The lower convex hull of the valuations of a polynomial's coefficients.

use crate::algebra::{AnyRing, Element, Ring};
use crate::error::{AlgebraError, Error, Result};
use rug::{Integer, Rational};

/// A Newton polygon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewtonPolygon {
    /// The exponent and the valuation of each term that is not zero.
    pub points: Vec<(usize, Rational)>,
    /// The corners, from left to right.
    pub vertices: Vec<(usize, Rational)>,
}

fn slope(from: &(usize, Rational), to: &(usize, Rational)) -> Rational {
    Rational::from(&to.1 - &from.1) / Integer::from(to.0 - from.0)
}

impl NewtonPolygon {
    /// The polygon of `f`. Only an exact ring needs `p`.
    pub fn new(ring: &AnyRing, f: &[Element], p: Option<&Integer>) -> Result<Self> {
        let (mut points, mut unknown) = (Vec::new(), Vec::new());
        for (k, c) in f.iter().enumerate().filter(|(_, c)| !ring.is_exact_zero(c)) {
            match ring.valuation(c, p)? {
                Some(v) => points.push((k, v)),
                None => unknown.extend(ring.precision(c).map(|precision| (k, precision))),
            }
        }
        let mut vertices: Vec<(usize, Rational)> = Vec::new();
        for point in &points {
            while matches!(&vertices[..], [.., a, b] if slope(a, b) >= slope(b, point)) {
                vertices.pop();
            }
            vertices.push(point.clone());
        }
        let polygon = Self { points, vertices };
        for (k, precision) in unknown {
            let height = polygon.height(&k.into());
            if height.as_ref().is_none_or(|height| *height > precision) {
                let needed = height.unwrap_or(precision + 1).ceil().numer().to_i64().unwrap_or(i64::MAX);
                let what = format!("the coefficient of degree {k} is zero to its precision, and may shape the polygon");
                return Err(Error::precision(what, needed));
            }
        }
        if polygon.points.is_empty() { Err(AlgebraError::ZeroHasNo("Newton polygon").into()) } else { Ok(polygon) }
    }

    /// The slope and the width of each side.
    pub fn sides(&self) -> impl Iterator<Item = (Rational, usize)> {
        self.vertices.windows(2).map(|side| (slope(&side[0], &side[1]), side[1].0 - side[0].0))
    }

    /// The height of the polygon above `x`, if it reaches there.
    pub fn height(&self, x: &Rational) -> Option<Rational> {
        let side = self.vertices.windows(2).find(|side| *x >= side[0].0 && *x <= side[1].0)?;
        Some(slope(&side[0], &side[1]) * (x.clone() - Integer::from(side[0].0)) + &side[0].1)
    }
}
