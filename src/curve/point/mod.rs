//! Points and the group law, with a type for each kind of coordinates.
//!
//! | Type | Coordinates | Use | File |
//! | --- | --- | --- | --- |
//! | [`Point`] | (x, y), or none for zero | Any exact field | `affine.rs` |
//! | `JacobianPoint` | (X/Z², Y/Z³) | Inside a multiple over a finite field | `jacobian.rs` |
//! | [`Projective`] | (X/Z, Y/Z) | p-adic rings, and reduction | `projective.rs` |
//! | [`AnyPoint`] | Affine, or a parameter of the formal group | The ring that a user makes | `any.rs` |
//!
//! Over a finite field, `finite.rs` finds points and `batch.rs` adds many for one inversion.

mod affine;
mod any;
mod batch;
mod finite;
mod jacobian;
mod projective;

pub use affine::{Affine, Point};
pub use any::AnyPoint;
pub use batch::BATCH;
pub use finite::TwistPoint;
pub use projective::{Axis, Projective};
