//! Elliptic curves over any ring. There is one type, [`Curve`], and each folder gives it more methods.
//!
//! | Folder | Subject | Silverman |
//! | --- | --- | --- |
//! | `model/` | Weierstrass equations, invariants, changes of model, twists | III.1, X.5 |
//! | `point/` | The group law, with a type for each kind of coordinates | III.2 |
//! | `group/` | The group of points: structure, pairings, logarithms, torsion | III.8, XI |
//! | `isogeny/` | Division polynomials, isogenies, Vélu's formulas, duals | III.4, III.6 |
//! | `local/` | Curves over p-adic rings: the formal group, minimal models, reduction | IV, VII |
//! | `cm/` | Class polynomials and the Hasse invariant | V.4, C.11 |

mod cm;
mod group;
mod isogeny;
mod local;
mod model;
mod point;

pub use cm::{MAX_P, class_polynomial, small_p, supersingular_polynomial};
pub use group::GroupStructure;
pub use isogeny::{DivisionPolynomials, Isogeny, MAX_INDEX, MapParts, Maps, MultipleTerms, Origin};
pub use model::{BInvariants, Change, CoefficientName, Curve, Fibre, Legendre, Plane, WeierstrassForm};
pub use point::{Affine, AnyPoint, BATCH, Point, TwistPoint};
