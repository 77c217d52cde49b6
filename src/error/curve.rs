//! The errors of `curve/`, `lift/` and `count/`: the arguments that operations on elliptic curves, their canonical
//! lifts and their point counts refuse. The message of each variant is its documentation.
//!
//! In the messages, q is the size of the finite field, p is its characteristic, and t in t² − 4q is the trace of
//! Frobenius. `legendre(a^2, b^2)` for p = 2 is the form of curve on which Mestre's arithmetic-geometric mean runs
//! (Mestre 2000).

use thiserror::Error;

/// An argument outside the domain of an operation of `curve/`.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum CurveError {
    #[error("the curve is singular: its discriminant is zero")]
    Singular,
    #[error("d is 0 in {0}, and there is no twist by 0")]
    TwistByZero(String),
    #[error("the curve has bad reduction: no model of it has a discriminant that is a unit")]
    BadReduction,
    #[error("the curve has good reduction, but this model of it has not: minimal_model(E) gives one that has")]
    BadModel,
    #[error("the curve is over {0}, which is neither finite nor p-adic")]
    NoReduction(String),
    #[error("the curve or its reduction is supersingular, and this needs an ordinary one")]
    Supersingular,
    #[error("the point is not on the curve")]
    NotOnCurve,
    #[error("no point over the ring has this x")]
    NoPointAbove,
    #[error("no integral point was found in {tries} tries")]
    NoPointFound { tries: usize },
    #[error("points are not added over functions with p-adic coefficients")]
    InexactFunctions,
    #[error("{0} does not kill the point")]
    NotKilled(String),
    #[error(
        "the reduced pairing needs an n that divides q - 1: move the points to an extension of degree embedding_degree(E, n)"
    )]
    NoRootsOfUnity,
    #[error(
        "the reduced pairing needs an n that divides q - 1, which no multiple of the characteristic does in any extension"
    )]
    PairingAtCharacteristic,
    #[error("q has no order modulo an n that shares a factor with it")]
    NoEmbeddingDegree,
    #[error("Frobenius is an integer on this curve, so t^2 - 4q is zero")]
    IntegralFrobenius,
    #[error("the polynomial is not the kernel of an isogeny: {0}")]
    NotAKernel(&'static str),
    #[error("this needs a curve over a finite field, QQ or a number field, not {0}")]
    NotExact(String),
    #[error("the discriminant of an imaginary quadratic order is negative, and 0 or 1 mod 4")]
    NotDiscriminant,
    #[error("the point must be over a p-adic ring, not {0}")]
    NotLocal(String),
    #[error("the point does not reduce to zero: n*P does, where n is the order of its reduction")]
    NotFormal,
    #[error("the isogenies do not compose: one does not start where the other ends")]
    NotComposable,
}

/// An argument outside the domain of an operation of `lift/`.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum LiftError {
    #[error("the curve must be over a p-adic ring, not {0}")]
    NotPadic(String),
    #[error("the curve is over a finite field: lift it first, with curve(Zq(K, m), E)")]
    NotLifted,
    #[error("for p = 2 a Legendre curve must be legendre(a^2, b^2), unramified, with a unit a and b/a = 1 mod 8")]
    NotMestre,
    #[error("the reduction is supersingular, so the kernel of the lift lies in a ramified extension")]
    SupersingularKernel { p: u32 },
    #[error("over a number field, name the kernel: frobenius_lift(E, kernel = t, p = 3)")]
    NeedsKernel,
    #[error("over a number field, add the prime: p = 3")]
    NeedsPrime,
    #[error("a kernel is named for odd p only; p = 2 needs ordinary reduction and no kernel")]
    EvenKernel,
    #[error("the kernel is refused: {0}")]
    BadKernel(String),
    #[error("the curve must be over a finite field, not {0}")]
    NotFinite(String),
    #[error(
        "the curve is supersingular, its Frobenius is no integer, and it is no curve over GF(p) in a larger field: \
         the iteration needs a lift of x -> x^p from the curve to itself"
    )]
    NoDescent,
    #[error("the iterates are those of a supersingular curve over GF(p); agm_sequence has those of an ordinary curve")]
    NoIterates,
    #[error("the number of steps must not be negative")]
    NegativeSteps,
}

/// A curve that a method of `count/` does not take.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum CountError {
    #[error("the method \"{method}\" needs {needs}")]
    Needs { method: &'static str, needs: &'static str },
}
