//! Why a computation has no result. The errors that any layer can meet or recover from are variants of
//! [`Error`](enum@Error). Each of the others belongs to the type of one layer.
//!
//! A new refusal is a variant of its layer's type in `algebra.rs` or `curve.rs`, with its message. `?` and `into` make
//! an [`Error`](enum@Error) of it.

mod algebra;
mod curve;
mod excerpt;
mod kind;

pub use algebra::AlgebraError;
pub use curve::{CountError, CurveError, LiftError};
pub use excerpt::excerpt;
pub use kind::ErrorKind;

use thiserror::Error;

/// The result of a computation.
pub type Result<T> = std::result::Result<T, Error>;

/// The errors of all the mathematical layers. An error that mentions a ring or a value holds it as printed text.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum Error {
    // Of the run time.
    #[error("interrupted")]
    Interrupted,
    #[error("{what} would take about {needed}, and the memory limit allows it {allowed}")]
    Memory { what: &'static str, needed: String, allowed: String },
    #[error("the memory in use is above the limit of {0}, the memory limit")]
    MemoryInUse(String),
    #[error("{what} is above the limit of {limit}")]
    Limit { what: &'static str, limit: String },
    #[error("{what} cannot start a thread: {cause}")]
    NoThread { what: &'static str, cause: String },

    // Of arithmetic.
    #[error("{0} is not prime")]
    NotPrime(String),
    #[error("the modulus is reducible{}", with_factor(.0))]
    Reducible(Option<String>),
    #[error("division by zero")]
    DivisionByZero,
    #[error("{what}: at least {needed} digit{} needed", if *needed == 1 { " is" } else { "s are" })]
    Precision { what: String, needed: i64 },
    #[error("a value of negative valuation has no reduction")]
    NotIntegral,
    #[error("the divisor has no inverse in its ring")]
    NotInvertible,
    #[error("the value is not a square in its ring")]
    NotSquare,
    #[error("mixed rings: {0} and {1} are unrelated")]
    MixedRings(String, String),

    // Of one layer.
    /// Boxed, since it is large, and every result has room for an error.
    #[error(transparent)]
    Algebra(Box<AlgebraError>),
    #[error(transparent)]
    Curve(#[from] CurveError),
    #[error(transparent)]
    Lift(#[from] LiftError),
    #[error(transparent)]
    Count(#[from] CountError),

    /// A self-check failed.
    #[error("internal error, which is a bug in agm: {0}")]
    Internal(&'static str),
}

fn with_factor(factor: &Option<String>) -> String {
    match factor {
        Some(factor) => format!(": it has the factor {factor}"),
        None => String::new(),
    }
}

impl From<AlgebraError> for Error {
    fn from(error: AlgebraError) -> Self {
        Self::Algebra(Box::new(error))
    }
}

impl Error {
    /// The error for a question, described by `what`, that cannot be decided with fewer than `needed` p-adic digits.
    pub fn precision(what: impl Into<String>, needed: i64) -> Self {
        Self::Precision { what: what.into(), needed }
    }

    /// The error for a quantity, named by `what`, that is above a fixed limit of agm.
    pub fn limit(what: &'static str, limit: impl ToString) -> Self {
        Self::Limit { what, limit: limit.to_string() }
    }
}
