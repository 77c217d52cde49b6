//! Square root, logarithm, exponential, norm and trace of a p-adic number p^v·unit (`number.rs`).
//!
//! The field is the unramified extension Q_q of Q_p, of degree d, with q = p^d. This file deals with the power of p,
//! with the domain and with the precision. The work on the unit is done by `sqrt.rs`, `log.rs`, `exp.rs`, `norm.rs` and
//! `trace.rs` in `zq/`.
//!
//! In the code, `at(k)` is the same ring modulo p^k, so that `at(1)` is the residue field; `cast` brings an element to
//! a ring's precision; `unscale` divides by an integer.

use super::number::{Number, Padic, no_known_digit};
use crate::algebra::Ring;
use crate::error::{AlgebraError, Error, Result};
use rug::Integer;

impl Padic {
    /// The square root whose unit part [`Zq::sqrt`](crate::algebra::Zq::sqrt) chooses. For p = 2 the root has one
    /// significant digit fewer than `a`: since (x + ε)² = x² + 2xε + ε², an error of 2^(k − 1) in the root x is
    /// invisible in its square modulo 2^k.
    pub fn sqrt(&self, a: &Number) -> Result<Number> {
        match a {
            Number::Zero => Ok(Number::Zero),
            Number::BigO(k) => Ok(self.big_o((k + 1).div_euclid(2))),
            Number::Known { valuation, .. } if valuation % 2 != 0 => Err(Error::NotSquare),
            Number::Known { valuation, unit, digits } => {
                let root = self.zq.at(*digits).sqrt(unit).map_err(|error| match error {
                    Error::Precision { what, needed } => Error::precision(what, needed + valuation.max(&0)),
                    other => other,
                })?;
                let digits = digits - u32::from(*self.zq.p() == 2);
                Ok(self.known(valuation / 2, self.zq.at(digits).cast(&root), digits))
            }
        }
    }

    /// Iwasawa's logarithm, which is zero on p and on the roots of unity: log(unit^(q − 1))/(q − 1).
    pub fn log(&self, a: &Number) -> Result<Number> {
        match a {
            Number::Zero => Err(AlgebraError::ZeroHasNo("logarithm").into()),
            Number::BigO(k) => Err(no_known_digit("the argument of the logarithm is", *k)),
            Number::Known { unit, digits, .. } => {
                let ring = self.zq.at(*digits);
                let field = self.zq.at(1);
                // A unit that is already 1 mod p needs no power.
                let exponent = if field.cast(unit) == field.one() { Integer::from(1) } else { ring.q() - 1 };
                let log_of_power = ring.log(&ring.pow(unit, &exponent)?)?;
                Ok(self.number(0, ring.unscale(&log_of_power, &exponent)?, *digits))
            }
        }
    }

    /// The exponential. Its series converges where the valuation is above 1/(p − 1).
    pub fn exp(&self, a: &Number) -> Result<Number> {
        let least = if *self.zq.p() == 2 { 2 } else { 1 };
        match a {
            Number::Zero => Ok(self.one()),
            Number::BigO(k) if *k < least => Err(Error::precision("cannot tell whether exp converges", least)),
            Number::Known { valuation, .. } if *valuation < least => Err(AlgebraError::ExpDiverges { least }.into()),
            _ => {
                // Here a is not the exact zero, so it has a precision, and that precision is positive.
                let ring = self.zq.at(a.precision().unwrap_or(1) as u32);
                Ok(self.number(0, ring.exp(&Self::digits_of(&ring, a, 0))?, ring.precision()))
            }
        }
    }

    /// The norm p^(d·v)·Norm(unit), in the ring `scalars` of degree 1.
    pub fn norm(&self, a: &Number, scalars: &Padic) -> Result<Number> {
        let d = self.zq.degree() as i64;
        match a {
            Number::Zero => Ok(Number::Zero),
            Number::BigO(k) => Ok(scalars.big_o(k * d)),
            Number::Known { valuation, unit, digits } => {
                let norm = self.zq.at(*digits).norm(unit)?;
                Ok(scalars.known(valuation * d, scalars.zq.at(*digits).integer(&norm), *digits))
            }
        }
    }

    /// The trace p^v·Tr(unit), in the ring `scalars` of degree 1.
    pub fn trace(&self, a: &Number, scalars: &Padic) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return a.clone() };
        let trace = self.zq.at(*digits).trace(unit);
        scalars.number(*valuation, scalars.zq.at(*digits).integer(&trace), *digits)
    }
}
