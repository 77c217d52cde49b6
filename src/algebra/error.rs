//! Why a computation has no result.

use thiserror::Error;

/// The result of a computation.
pub type Result<T> = std::result::Result<T, Error>;

/// The errors of all the mathematical layers.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum Error {
    #[error("interrupted")]
    Interrupted,
    #[error("{what} would take about {needed}, and the memory limit allows it {allowed}")]
    Memory { what: &'static str, needed: String, allowed: String },
    #[error("{what} is above the limit of {limit}")]
    Limit { what: &'static str, limit: String },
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
    #[error("the curve is singular: its discriminant is zero")]
    Singular,
    #[error("the curve has bad reduction: no model of it has a discriminant that is a unit")]
    BadReduction,
    #[error("the curve has good reduction, but this model of it has not: minimal_model(E) gives one that has")]
    BadModel,
    #[error("the curve or its reduction is supersingular, and this needs an ordinary one")]
    Supersingular,
    #[error("the reduction is supersingular, so the kernel of the lift lies in a ramified extension")]
    SupersingularKernel { p: u32 },
    #[error("the point is not on the curve")]
    NotOnCurve,
    #[error("the kernel is refused: {0}")]
    BadKernel(String),
    /// An argument outside the domain of an operation.
    #[error("{0}")]
    Domain(String),
    /// A self-check failed.
    #[error("internal error, which is a bug in agm: {0}")]
    Internal(&'static str),
}

fn with_factor(factor: &Option<String>) -> String {
    factor.iter().flat_map(|factor| [": it has the factor ", factor]).collect()
}

impl Error {
    pub fn domain(message: impl Into<String>) -> Self {
        Self::Domain(message.into())
    }

    pub fn precision(what: impl Into<String>, needed: i64) -> Self {
        Self::Precision { what: what.into(), needed }
    }

    pub fn limit(what: &'static str, limit: impl ToString) -> Self {
        Self::Limit { what, limit: limit.to_string() }
    }
}
