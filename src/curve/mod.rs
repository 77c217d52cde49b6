//! Elliptic curves over any ring: models, points, division polynomials and isogenies.

mod any_point;
mod change;
mod division;
mod dual;
mod finite;
mod group;
mod hasse;
mod image;
mod isogeny;
mod local;
mod minimal;
mod model;
mod multiple;
mod pairing;
mod plane;
mod point;
mod reduction;
mod torsion;
mod twist;
mod velu;

pub use any_point::AnyPoint;
pub use division::{Division, MAX_INDEX};
pub use finite::Probe;
pub use hasse::{MAX_P, small_p, supersingular_polynomial};
pub use isogeny::{Isogeny, Maps};
pub use model::Curve;
pub use plane::Plane;
pub use point::Point;
