//! The errors of `algebra/`: the arguments that operations on rings, elements and polynomials refuse. The message of
//! each variant is its documentation.

use super::excerpt::excerpt;
use rug::{Integer, Rational};
use thiserror::Error;

/// An argument outside the domain of an operation of `algebra/`.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum AlgebraError {
    // Making a ring.
    #[error("{0} must be at least 1")]
    NotPositive(&'static str),
    #[error("{name} already names a generator of {ring}")]
    NameTaken { name: String, ring: String },
    #[error("an extension stands on QQ, a number field, a finite field or a p-adic ring")]
    BadBase,
    #[error("no extension can stand on an Eisenstein extension")]
    RamifiedBase,
    #[error(
        "the modulus is neither unramified{cause} nor Eisenstein (one slope, -1/{degree}): \
         the slopes of its Newton polygon are [{}]",
        slopes.join(", ")
    )]
    BadPadicModulus { cause: String, degree: usize, slopes: Vec<String> },

    // The wrong kind of ring.
    #[error("this needs a finite field, not {0}")]
    NotFinite(String),
    #[error("{0} is not a p-adic ring")]
    NotPadic(String),
    #[error("{ring} is not built on {below}")]
    NotBuiltOn { ring: String, below: String },
    #[error("{ring} has no {what}")]
    Lacks { ring: String, what: &'static str },
    #[error("{what} is not defined in {ring}")]
    Undefined { what: &'static str, ring: String },
    #[error(
        "factor works over finite fields, QQ and number fields{}",
        if *is_padic { "; a p-adic ring has roots(f) and hensel(f, g)" } else { "" }
    )]
    NoFactoring { is_padic: bool },

    // Primes and precision.
    #[error("an exact value has a valuation at each prime: add p = 3")]
    NeedsPrime,
    #[error("p is not the prime of {0}")]
    OtherPrime(String),
    #[error("p does not name a prime ideal of {0}")]
    NotAPrimeIdeal(String),
    #[error("{p} splits in {field}: name one of its primes, {}", primes.join(" or "))]
    Splits { p: Integer, field: String, primes: Vec<String> },
    #[error("the valuation differs between the primes above {0}")]
    SeveralValuations(Integer),
    #[error(
        "the digits do not decide the degree, as the coefficient of degree {degree} is zero to its precision: \
         at least {needed} digit{} needed",
        if *needed == 1 { " is" } else { "s are" }
    )]
    UndecidedDegree { degree: usize, needed: i64 },
    #[error("{precision} is not a precision in {ring}")]
    NotAPrecision { precision: Rational, ring: String },

    // The wrong value.
    #[error("{value} does not lie in {ring}")]
    Outside { value: String, ring: String },
    #[error("no embedding of the field gives its generators these images")]
    NotAnEmbedding,
    #[error("this embedding does not commute with those that are already in use")]
    IncompatibleEmbedding,
    #[error("the integer must lie in [0, {p}^{degree})")]
    NotAnIndex { p: Integer, degree: usize },
    #[error("zero has no {0}")]
    ZeroHasNo(&'static str),
    #[error("every value is a root of zero")]
    RootsOfZero,
    #[error("exp converges only where the valuation is at least {least}")]
    ExpDiverges { least: i64 },
    #[error("exp converges only where the valuation is above 1/(p - 1)")]
    RamifiedExpDiverges,
    #[error(
        "the order has a prime factor of {bits} bits, above the limit of {limit}: the logarithm is not small, \
         and would take about 2^{} steps",
        bits / 2
    )]
    HopelessLog { bits: u32, limit: u32 },
    #[error("g does not divide f mod p")]
    NotAFactor,
    #[error("g shares a factor with its cofactor mod p, so it has no unique lift")]
    RepeatedFactor,
    #[error(
        "the composite factor {} did not split with an effort of {effort}{}",
        excerpt(&composite.to_string()),
        found_so_far(found)
    )]
    Unsplit { composite: Integer, effort: u32, found: Vec<(Integer, u32)> },
}

/// The end of the message for a factorization that stopped, from its primes and their exponents.
fn found_so_far(primes: &[(Integer, u32)]) -> String {
    let power = |(p, k): &(Integer, u32)| if *k == 1 { p.to_string() } else { format!("{p}^{k}") };
    let powers: Vec<_> = primes.iter().map(power).collect();
    if powers.is_empty() { String::new() } else { format!("; found so far: {}", powers.join(" * ")) }
}
