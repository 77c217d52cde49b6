//! The classes of errors, which a program can act on.

use super::{AlgebraError, CurveError, Error};

/// The class of an [`Error`](crate::Error), for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The characteristic is not prime.
    NotPrime,
    /// The modulus is reducible.
    Reducible,
    /// The curve is singular.
    Singular,
    /// The curve is supersingular, and an ordinary one is needed.
    Supersingular,
    /// The method that was asked for does not take this curve.
    WrongMethod,
    /// Another argument is outside the domain of the function.
    InvalidInput,
    /// A size is above a fixed limit.
    TooLarge,
    /// The work would pass the memory limit.
    OutOfMemory,
    /// The work was cancelled.
    Cancelled,
    /// A self-check failed, which is a bug in agm.
    Internal,
    /// The code is not in agm's language.
    Syntax,
    /// No variable or built-in has the name.
    UnknownName,
    /// A divisor is exactly zero.
    DivisionByZero,
    /// The known p-adic digits do not decide the result.
    Precision,
    /// The condition of an `assert` is false.
    Assertion,
    /// A file or a stream cannot be read or written.
    Io,
    /// The script called `quit`, or the reader of its output has gone.
    Quit,
}

impl From<&Error> for ErrorKind {
    fn from(error: &Error) -> Self {
        match error {
            Error::NotPrime(_) => Self::NotPrime,
            Error::Reducible(_) => Self::Reducible,
            Error::Curve(CurveError::Singular) => Self::Singular,
            Error::Curve(CurveError::Supersingular) => Self::Supersingular,
            Error::Count(_) => Self::WrongMethod,
            Error::Limit { .. } => Self::TooLarge,
            Error::Memory { .. } | Error::MemoryInUse(_) | Error::NoThread { .. } => Self::OutOfMemory,
            Error::Interrupted => Self::Cancelled,
            Error::Internal(_) => Self::Internal,
            Error::DivisionByZero => Self::DivisionByZero,
            Error::Precision { .. } => Self::Precision,
            Error::Algebra(error) if matches!(**error, AlgebraError::UndecidedDegree { .. }) => Self::Precision,
            _ => Self::InvalidInput,
        }
    }
}
