//! Rings, polynomials and what is done with them before any curve appears.
//!
//! Algorithms are generic over [`Ring`]. Inner loops run on [`Zq`], which is plain arithmetic modulo
//! a power of p. Users compute in [`AnyRing`], which is chosen at run time and tracks precision.

mod any;
mod default_modulus;
mod eisenstein;
mod error;
pub mod factor;
mod fractions;
pub mod hensel;
mod integers;
mod linear;
mod newton_polygon;
mod padic;
mod poly;
pub mod primes;
mod quotient;
mod random;
mod ring;
pub mod series;
pub mod watch;
pub mod zq;

pub use any::{AnyRing, Definition, Element, Kind, Place, excerpt};
pub use error::{Error, Result};
pub use newton_polygon::NewtonPolygon;
pub use poly::{Poly, Polys};
pub use quotient::Quotient;
pub use random::Rng;
pub use ring::Ring;
pub use zq::Zq;
