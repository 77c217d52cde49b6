//! Elliptic curves over any ring: models, points, division polynomials and isogenies.

mod division;
mod dual;
mod finite;
mod hasse;
mod isogeny;
mod model;
mod point;
mod twist;

pub use division::{Division, MAX_INDEX};
pub use hasse::{MAX_P, small_p, supersingular_polynomial};
pub use isogeny::Isogeny;
pub use model::Curve;
pub use point::Point;
