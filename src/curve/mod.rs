//! Elliptic curves over any ring: models, points, division polynomials and isogenies.

mod cm;
mod group;
mod isogeny;
mod local;
mod model;
mod point;

pub use cm::class_polynomial::class_polynomial;
pub use cm::hasse::{MAX_P, small_p, supersingular_polynomial};
pub use group::GroupStructure;
pub use isogeny::MapParts;
pub use isogeny::division::MultipleTerms;
pub use isogeny::division::{DivisionPolynomials, MAX_INDEX};
pub use isogeny::{Isogeny, Maps, Origin};
pub use model::change::Change;
pub use model::plane::Plane;
pub use model::plane::WeierstrassForm;
pub use model::{BInvariants, CoefficientName};
pub use model::{Curve, Legendre};
pub use point::any::AnyPoint;
pub use point::finite::Probe;
pub use point::{Affine, Fibre, Point};
