//! Why a script stops.

use super::Source;
use super::name::Name;
use super::source::Span;
use crate::error::{AlgebraError, Error, ErrorKind};
use std::sync::Arc;

/// A place in a source, and the function that it lies in.
#[derive(Clone)]
pub struct Frame {
    pub source: Arc<Source>,
    pub span: Span,
    pub function: Option<Name>,
}

/// What a [`Failure`] says.
#[derive(Clone)]
pub struct Report {
    pub message: String,
    pub hints: Vec<String>,
    /// The place of the error, and then the calls that led to it.
    pub trail: Vec<Frame>,
    pub kind: ErrorKind,
    /// The place in the source that is running, which is not yet on the trail.
    span: Option<Span>,
}

/// An error in a script.
#[derive(Clone)]
pub struct Failure(pub Box<Report>);

/// Every way of leaving an expression without a value.
#[repr(u64)]
pub enum Signal {
    Failure(Failure),
    Break,
    Continue,
    /// Leave the function. The interpreter holds its result meanwhile.
    Return,
    /// End the program with this status.
    Quit(u8),
}

pub type Outcome<T> = Result<T, Signal>;

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            message: message.into(),
            hints: Vec::new(),
            trail: Vec::new(),
            kind: ErrorKind::InvalidInput,
            span: None,
        }))
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// Sets the place, unless a narrower one is known.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Notes the source that the failure leaves.
    pub fn leaving(mut self, source: &Arc<Source>, function: Option<&Name>) -> Self {
        let place = self.0.span.take().map(|span| Frame { source: source.clone(), span, function: function.cloned() });
        self.0.trail.extend(place);
        self
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let failure = Self::new(error.to_string()).of_kind((&error).into());
        match error {
            Error::Memory { .. } | Error::MemoryInUse(_) => failure.hint("--memory raises the limit"),
            Error::MixedRings(..) => failure.hint("R(v) converts a value into the ring R, where there is a way"),
            Error::Algebra(error) if matches!(*error, AlgebraError::UndecidedDegree { .. }) => {
                failure.hint("with_precision(f, precision(f), pad = true) takes the unknown digits as zero")
            }
            _ => failure,
        }
    }
}

impl<E: Into<Failure>> From<E> for Signal {
    fn from(error: E) -> Self {
        Self::Failure(error.into())
    }
}

/// Stops with a message.
pub fn fail<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Failure::new(message).into())
}

/// Adds to the failure in a result.
pub trait Context<T>: Sized {
    fn amend(self, change: impl FnOnce(Failure) -> Failure) -> Outcome<T>;

    fn at(self, span: Span) -> Outcome<T> {
        self.amend(|failure| failure.at(span))
    }

    fn of_kind(self, kind: ErrorKind) -> Outcome<T> {
        self.amend(|failure| failure.of_kind(kind))
    }

    fn hint(self, hint: impl Into<String>) -> Outcome<T> {
        self.amend(|failure| failure.hint(hint))
    }
}

impl<T, E: Into<Signal>> Context<T> for Result<T, E> {
    fn amend(self, change: impl FnOnce(Failure) -> Failure) -> Outcome<T> {
        self.map_err(|error| match error.into() {
            Signal::Failure(failure) => Signal::Failure(change(failure)),
            other => other,
        })
    }
}
