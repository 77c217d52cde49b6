//! Elliptic curves over any ring: models, points, division polynomials and isogenies.

pub mod cm;
mod group;
mod isogeny;
mod local;
mod model;
mod point;

pub use point::any::AnyPoint;
pub use model::change::Change;
pub use cm::class_polynomial::class_polynomial;
pub use isogeny::division::{Division, MAX_INDEX};
pub use point::finite::Probe;
pub use cm::hasse::{MAX_P, small_p, supersingular_polynomial};
pub use isogeny::{Isogeny, Maps, Origin};
pub use model::{Curve, Legendre};
pub use model::plane::Plane;
pub use point::Point;
