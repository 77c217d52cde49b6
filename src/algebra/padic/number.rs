//! Unramified p-adic numbers that know their precision: a thin layer above [`Zq`].
//!
//! A ring of m digits keeps a value modulo p^m, or to m significant digits if it is not integral.

use crate::algebra::integer::primes;
use crate::algebra::ring::{is_sparse_product, schoolbook};
use crate::algebra::{Ring, Zq};
use crate::error::{AlgebraError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// Q_q, to the precision of its plain ring.
#[derive(Clone, Debug)]
pub struct Padic {
    pub zq: Zq,
}

/// An element of a [`Padic`] ring.
#[derive(Clone, Debug)]
pub enum Number {
    /// The integer 0.
    Zero,
    /// O(p^k).
    BigO(i64),
    /// p^valuation · (unit + O(p^digits)).
    Known { valuation: i64, unit: Packed, digits: u32 },
}

impl Number {
    /// The valuation, if a digit is known.
    pub fn valuation(&self) -> Option<i64> {
        if let Self::Known { valuation, .. } = self { Some(*valuation) } else { None }
    }

    /// The k of the error O(p^k), unless there is none.
    pub fn precision(&self) -> Option<i64> {
        match self {
            Self::Zero => None,
            Self::BigO(k) => Some(*k),
            Self::Known { valuation, digits, .. } => Some(valuation + i64::from(*digits)),
        }
    }

    /// The least valuation that the number can have, unless it is exactly zero.
    pub fn order(&self) -> Option<i64> {
        self.valuation().or(self.precision())
    }
}

impl Padic {
    /// The digits of the ring.
    pub fn cap(&self) -> i64 {
        self.zq.precision().into()
    }

    pub fn big_o(&self, k: i64) -> Number {
        Number::BigO(k.min(self.cap()))
    }

    /// p^valuation times a unit that is right to `digits` digits, as far as this ring keeps it.
    fn known(&self, valuation: i64, unit: Packed, digits: u32) -> Number {
        match self.cap() - valuation.max(0) {
            ..=0 => self.big_o(valuation),
            room if room < i64::from(digits) => self.known(valuation, self.zq.at(room as u32).cast(&unit), room as u32),
            _ => Number::Known { valuation, unit, digits },
        }
    }

    /// p^shift · a, for an element of the plain ring at `digits` digits.
    pub fn number(&self, shift: i64, a: Packed, digits: u32) -> Number {
        match self.zq.valuation(&a) {
            None => self.big_o(shift + i64::from(digits)),
            Some(0) => self.known(shift, a, digits),
            Some(v) => self.known(shift + i64::from(v), self.zq.at(digits - v).shift_down(&a, v), digits - v),
        }
    }

    /// a / p^shift in a plain `ring`, with zeros for unknown digits. The shift is at most the valuation.
    pub fn digits_of(ring: &Zq, a: &Number, shift: i64) -> Packed {
        match a {
            Number::Known { valuation, unit, .. } => {
                ring.shift_up(unit, u32::try_from(valuation - shift).unwrap_or(u32::MAX))
            }
            _ => ring.zero(),
        }
    }

    /// a + O(p^k).
    pub fn truncate(&self, a: &Number, k: i64) -> Number {
        self.add(a, &self.big_o(k))
    }

    /// a·p^k.
    pub fn shift(&self, a: &Number, k: i64) -> Number {
        match a {
            Number::Zero => Number::Zero,
            Number::BigO(precision) => self.big_o(precision + k),
            Number::Known { valuation, unit, digits } => self.known(valuation + k, unit.clone(), *digits),
        }
    }

    /// Applies to the unit part a map that keeps units and their precision.
    pub fn map_unit(&self, a: &Number, f: impl FnOnce(&Zq, &Packed) -> Result<Packed>) -> Result<Number> {
        let Number::Known { valuation, unit, digits } = a else { return Ok(self.shift(a, 0)) };
        Ok(self.known(*valuation, f(&self.zq.at(*digits), unit)?, *digits))
    }

    /// A number of this ring at another precision, or of its Z_p.
    pub fn adopt(&self, a: &Number) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return self.shift(a, 0) };
        self.known(*valuation, unit.slice(0..self.zq.degree()), *digits)
    }

    /// An exact fraction, to all the digits that the ring keeps.
    pub fn fraction(&self, above: &Integer, below: &Integer) -> Result<Number> {
        if *above == 0 {
            return Ok(Number::Zero);
        }
        let ((up, above), (down, below)) = (primes::split(above, self.zq.p()), primes::split(below, self.zq.p()));
        Ok(self.shift(&self.unscale(&self.integer(&above), &below)?, i64::from(up) - i64::from(down)))
    }

    fn unknown(what: &str, k: i64) -> Error {
        Error::precision(format!("{what} zero to its precision"), k + 1)
    }

    /// The square root. For p = 2 it has one significant digit less.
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

    /// Iwasawa's logarithm, which is zero on p and on the roots of unity.
    pub fn log(&self, a: &Number) -> Result<Number> {
        match a {
            Number::Zero => Err(AlgebraError::ZeroHasNo("logarithm").into()),
            Number::BigO(k) => Err(Self::unknown("the argument of the logarithm is", *k)),
            Number::Known { unit, digits, .. } => {
                let (ring, field) = (self.zq.at(*digits), self.zq.at(1));
                let order = if field.cast(unit) == field.one() { Integer::from(1) } else { ring.q() - 1 };
                Ok(self.number(0, ring.unscale(&ring.log(&ring.pow(unit, &order)?)?, &order)?, *digits))
            }
        }
    }

    /// The exponential, on the disc where its series converges.
    pub fn exp(&self, a: &Number) -> Result<Number> {
        let least = 1 + i64::from(*self.zq.p() == 2);
        match a {
            Number::Zero => Ok(self.one()),
            Number::BigO(k) if *k < least => Err(Error::precision("cannot tell whether exp converges", least)),
            Number::Known { valuation, .. } if *valuation < least => Err(AlgebraError::ExpDiverges { least }.into()),
            _ => {
                let ring = self.zq.at(a.precision().unwrap_or(1) as u32);
                Ok(self.number(0, ring.exp(&Self::digits_of(&ring, a, 0))?, ring.precision()))
            }
        }
    }

    /// The norm, in the ring `scalars` of degree 1.
    pub fn norm(&self, a: &Number, scalars: &Padic) -> Result<Number> {
        let degree = self.zq.degree() as i64;
        let Number::Known { valuation, unit, digits } = a else {
            return Ok(a.precision().map_or(Number::Zero, |k| scalars.big_o(k * degree)));
        };
        let norm = scalars.zq.at(*digits).integer(&self.zq.at(*digits).norm(unit)?);
        Ok(scalars.known(valuation * degree, norm, *digits))
    }

    /// The trace, in the ring `scalars` of degree 1.
    pub fn trace(&self, a: &Number, scalars: &Padic) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return a.clone() };
        scalars.number(*valuation, scalars.zq.at(*digits).integer(&self.zq.at(*digits).trace(unit)), *digits)
    }

    /// The least valuation among some numbers, and the digits from there that all of them know.
    fn window<'a>(numbers: impl Iterator<Item = &'a Number> + Clone) -> (i64, i64) {
        let low = numbers.clone().filter_map(Number::order).min().unwrap_or(0);
        (low, numbers.filter_map(Number::precision).min().unwrap_or(0) - low)
    }
}

impl Ring for Padic {
    type El = Number;

    fn integer(&self, n: &Integer) -> Number {
        if *n == 0 { Number::Zero } else { self.number(0, self.zq.integer(n), self.zq.precision()) }
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        match (a, b, Self::window([a, b].into_iter())) {
            (Number::Zero, other, _) | (other, Number::Zero, _) => other.clone(),
            (.., (low, 0)) => self.big_o(low),
            (.., (low, digits)) => {
                let ring = self.zq.at(digits as u32);
                let sum = ring.add(&Self::digits_of(&ring, a, low), &Self::digits_of(&ring, b, low));
                self.number(low, sum, digits as u32)
            }
        }
    }

    fn neg(&self, a: &Number) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return a.clone() };
        self.known(*valuation, self.zq.at(*digits).neg(unit), *digits)
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        match (a, b) {
            (
                Number::Known { valuation: v, unit: x, digits: m },
                Number::Known { valuation: w, unit: y, digits: n },
            ) => {
                let ring = self.zq.at(*m.min(n));
                let product = if m == n { ring.mul(x, y) } else { ring.mul(&ring.cast(x), &ring.cast(y)) };
                self.known(v + w, product, ring.precision())
            }
            _ => a.order().zip(b.order()).map_or(Number::Zero, |(v, w)| self.big_o(v + w)),
        }
    }

    fn inv(&self, a: &Number) -> Result<Number> {
        match a {
            Number::Zero => Err(Error::DivisionByZero),
            Number::BigO(k) => Err(Self::unknown("division by a value that is", *k)),
            Number::Known { valuation, unit, digits } => {
                Ok(self.known(-valuation, self.zq.at(*digits).inv(unit)?, *digits))
            }
        }
    }

    fn div(&self, a: &Number, b: &Number) -> Result<Number> {
        let Some(v) = b.valuation() else { return self.inv(b) };
        Ok(self.mul(&self.shift(a, -v), &self.inv(&self.shift(b, -v))?))
    }

    fn is_zero(&self, a: &Number) -> bool {
        a.valuation().is_none()
    }

    fn is_exact_zero(&self, a: &Number) -> bool {
        matches!(a, Number::Zero)
    }

    fn scale(&self, a: &Number, n: &Integer) -> Number {
        if *n == 0 {
            return Number::Zero;
        }
        let (v, rest) = primes::split(n, self.zq.p());
        let Number::Known { valuation, unit, digits } = a else { return self.shift(a, v.into()) };
        self.known(valuation + i64::from(v), self.zq.at(*digits).scale(unit, &rest), *digits)
    }

    fn unscale(&self, a: &Number, n: &Integer) -> Result<Number> {
        if *n == 0 {
            return Err(Error::DivisionByZero);
        }
        let (v, rest) = primes::split(n, self.zq.p());
        let inverse = rest.invert(self.zq.n().value()).map_err(|_| Error::DivisionByZero)?;
        Ok(self.shift(&self.scale(a, &inverse), -i64::from(v)))
    }

    /// Long polynomials are multiplied in the plain ring, at the precision that all their coefficients share.
    fn poly_mul(&self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let ((v, m), (w, n)) = (Self::window(a.iter()), Self::window(b.iter()));
        if is_sparse_product(self, a, b, 16) || m.min(n) <= 0 {
            return schoolbook(self, a, b);
        }
        let ring = self.zq.at(m.min(n) as u32);
        let plain = |f: &[Number], low| f.iter().map(|c| Self::digits_of(&ring, c, low)).collect::<Vec<_>>();
        let product = ring.poly_mul(&plain(a, v), &plain(b, w));
        product.into_iter().map(|c| self.number(v + w, c, ring.precision())).collect()
    }
}
