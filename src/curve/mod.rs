//! Elliptic curves over any ring: models, points, division polynomials and isogenies.

mod any_point;
mod change;
mod class_polynomial;
mod division;
mod dual;
mod dual_odd;
mod finite;
mod formal_log;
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
mod straighten;
mod torsion;
mod twist;
mod velu;

pub use any_point::AnyPoint;
pub use change::Change;
pub use class_polynomial::class_polynomial;
pub use division::{Division, MAX_INDEX};
pub use finite::Probe;
pub use hasse::{MAX_P, small_p, supersingular_polynomial};
pub use isogeny::{Isogeny, Maps, Origin};
pub use model::{Curve, Legendre};
pub use plane::Plane;
pub use point::Point;
