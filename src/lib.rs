//! Point counting and canonical lifts of elliptic curves over finite fields.
//!
//! This is the library behind the `agm` shell, which implements and extends Robert Carls's
//! [*Explicit Frobenius lifts on elliptic curves*](https://arxiv.org/abs/0911.1883).
//!
//! ```
//! use agm::{Curve, Field, Method};
//!
//! // GF(3^6) on the modulus z^6 + 2z^4 + z^2 + 2z + 2. Coefficients run from the constant up.
//! let field = Field::new(3, [2, 2, 1, 0, 2, 0, 1])?;
//! let zero = field.element([0]);
//! let one = field.element([1]);
//! let z = field.element([0, 1]);
//! // y^2 + xy = x^3 + z
//! let curve = Curve::new([&one, &zero, &zero, &zero, &z])?;
//! assert_eq!(curve.count()?, 720);
//! assert_eq!(curve.count_by(Method::Agm)?, 720);
//! # Ok::<(), agm::Error>(())
//! ```
//!
//! A [`Session`] runs agm's language and calls its built-ins, which is the way to all the rest:
//!
//! ```
//! let mut session = agm::Session::new();
//! let lift = session.run("canonical_lift(curve(GF(2), [1, 0, 0, 0, 1]), 20)")?;
//! assert_eq!(session.call("j_invariant", &[lift], &[])?.to_string(), "-3375");
//! # Ok::<(), agm::Error>(())
//! ```
//!
//! The items here are few so that they can stay as they are. [`run`] is the whole program.
//!
//! # Features
//!
//! - `system-gmp` (default) links the system's GMP. Without it a bundled copy is built, which needs `m4`.
//! - `cli` (default) gives [`run`] its flags, its line editor and tables that fit the terminal. A library needs none of them.

#[macro_use]
mod algebra;
mod api;
mod count;
mod curve;
mod error;
mod kernel;
mod lang;
mod lift;
mod runtime;
mod shell;
#[cfg(test)]
mod tests;

pub use api::{
    Canceller, Completion, Control, Curve, Document, Element, Error, ErrorKind, Field, Format, Listener, Location,
    Method, Progress, Script, Session, SessionOptions, Value,
};
/// The integers of the `rug` crate, which counts are given in.
#[doc(no_inline)]
pub use rug::Integer;
pub use shell::run;
