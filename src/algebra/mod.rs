//! Rings, polynomials and what is done with them before any curve appears.
//!
//! Algorithms are generic over [`Ring`]. Inner loops run on a [`Field`], or on [`Zq`], which is plain arithmetic
//! modulo a power of p. Users compute in [`AnyRing`], which is chosen at run time and tracks precision.

pub mod any;
pub mod finite;
pub mod integer;
mod linear;
pub mod padic;
pub mod poly;
mod ring;

pub use any::{AnyRing, Definition, Element, Kind, NewtonPolygon, Place};
pub use padic::zq::Zq;
pub use poly::{Poly, Polys, Quotient};
pub use ring::Ring;
