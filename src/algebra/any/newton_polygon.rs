//! The Newton polygon of f = Σ c_k·x^k: the lower convex hull of the points (k, v(c_k)).
//!
//! A side of slope s and width w stands for exactly w roots of valuation −s (Neukirch, II.6.3). If c_k is known only as
//! O(p^m), its point may lie anywhere at or above (k, m). The polygon of the other terms is then the polygon of f only
//! if (k, m) lies on or above it.

use crate::algebra::{AnyRing, Element, Ring};
use crate::error::{AlgebraError, Error, Result};
use rug::{Integer, Rational};

/// The point of a term c·x^exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolygonPoint {
    pub exponent: usize,
    /// The valuation of c.
    pub valuation: Rational,
}

/// The segment between two vertices.
pub struct PolygonSide {
    pub slope: Rational,
    pub width: usize,
}

/// A Newton polygon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewtonPolygon {
    /// The point of each term that is not zero.
    pub points: Vec<PolygonPoint>,
    /// The corners, from left to right.
    pub vertices: Vec<PolygonPoint>,
}

/// The slope of the segment between two points, of which `left` has the smaller exponent.
fn slope(left: &PolygonPoint, right: &PolygonPoint) -> Rational {
    Rational::from(&right.valuation - &left.valuation) / Integer::from(right.exponent - left.exponent)
}

/// The corners of the lower convex hull of points that are sorted from left to right.
fn lower_hull(points: &[PolygonPoint]) -> Vec<PolygonPoint> {
    let mut vertices: Vec<PolygonPoint> = Vec::new();
    for point in points {
        while let [.., before, last] = &vertices[..]
            && slope(before, last) >= slope(last, point)
        {
            vertices.pop();
        }
        vertices.push(point.clone());
    }
    vertices
}

impl NewtonPolygon {
    /// The polygon of `f`. Only an exact ring needs `p`.
    pub fn new(ring: &AnyRing, f: &[Element], p: Option<&Integer>) -> Result<Self> {
        let mut points = Vec::new();
        let mut lower_bounds = Vec::new();
        for (exponent, c) in f.iter().enumerate() {
            if ring.is_exact_zero(c) {
                continue;
            }
            if let Some(valuation) = ring.valuation(c, p)? {
                points.push(PolygonPoint { exponent, valuation });
            } else if let Some(precision) = ring.precision(c) {
                lower_bounds.push(PolygonPoint { exponent, valuation: precision });
            }
        }
        let polygon = Self { vertices: lower_hull(&points), points };
        for bound in lower_bounds {
            polygon.require_above(bound)?;
        }
        if polygon.points.is_empty() {
            return Err(AlgebraError::ZeroHasNo("Newton polygon").into());
        }
        Ok(polygon)
    }

    /// Fails if the polygon could be changed by a term of which only this is known: its point lies at or above `bound`.
    fn require_above(&self, bound: PolygonPoint) -> Result<()> {
        let k = bound.exponent;
        let needed = match self.height(&k.into()) {
            Some(height) if height <= bound.valuation => return Ok(()),
            Some(height) => height,
            // No side lies over k, so a term there would extend the polygon, whatever its valuation.
            None => bound.valuation + 1,
        };
        let what = format!("the coefficient of degree {k} is zero to its precision, and may shape the polygon");
        Err(Error::precision(what, needed.ceil().numer().to_i64().unwrap_or(i64::MAX)))
    }

    /// The two vertices of each side, from left to right.
    fn edges(&self) -> impl Iterator<Item = (&PolygonPoint, &PolygonPoint)> {
        self.vertices.iter().zip(self.vertices.iter().skip(1))
    }

    /// The sides, from left to right.
    pub fn sides(&self) -> impl Iterator<Item = PolygonSide> {
        self.edges()
            .map(|(left, right)| PolygonSide { slope: slope(left, right), width: right.exponent - left.exponent })
    }

    /// The height of the polygon above `x`, if it reaches there.
    pub fn height(&self, x: &Rational) -> Option<Rational> {
        let (left, right) = self.edges().find(|(left, right)| *x >= left.exponent && *x <= right.exponent)?;
        Some(slope(left, right) * (x.clone() - Integer::from(left.exponent)) + &left.valuation)
    }

    /// Whether this is the polygon of a monic Eisenstein polynomial of that degree. Such a polygon has a single side,
    /// from (0, 1) to (degree, 0).
    pub fn is_eisenstein(&self, degree: usize) -> bool {
        let [left, right] = &self.vertices[..] else { return false };
        left.exponent == 0 && left.valuation == 1 && right.exponent == degree && right.valuation == 0
    }
}
