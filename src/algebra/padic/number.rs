//! Numbers of the unramified field Q_q that know their precision: p^v·(unit + O(p^digits)), with the unit in a [`Zq`].
//!
//! A ring of m digits keeps a value modulo p^m, or to m significant digits if it is not integral. Every digit that a
//! number claims is right. This file makes numbers; `arithmetic.rs` and `functions.rs` compute with them.

use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;

/// Q_q, to the precision of its ring of units.
#[derive(Clone, Debug)]
pub struct Padic {
    pub zq: Zq,
}

/// An element of a [`Padic`] ring.
#[derive(Clone, Debug)]
pub enum Number {
    /// The integer 0.
    Zero,
    /// O(p^k): no digit that is known is other than zero.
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
    /// The digits m of the ring.
    pub fn cap(&self) -> i64 {
        self.zq.precision().into()
    }

    /// O(p^k), as far as this ring keeps it.
    pub fn big_o(&self, k: i64) -> Number {
        Number::BigO(k.min(self.cap()))
    }

    /// p^valuation times a unit that is right to `digits` digits, as far as this ring keeps it.
    pub(super) fn known(&self, valuation: i64, unit: Packed, digits: u32) -> Number {
        let room = self.cap() - valuation.max(0);
        if room <= 0 {
            self.big_o(valuation)
        } else if room < i64::from(digits) {
            let digits = room as u32;
            Number::Known { valuation, unit: self.zq.at(digits).cast(&unit), digits }
        } else {
            Number::Known { valuation, unit, digits }
        }
    }

    /// p^shift · a, for any element of Z_q/(p^digits).
    pub fn number(&self, shift: i64, a: Packed, digits: u32) -> Number {
        match self.zq.valuation(&a) {
            None => self.big_o(shift + i64::from(digits)),
            Some(0) => self.known(shift, a, digits),
            Some(v) => self.known(shift + i64::from(v), self.zq.at(digits - v).shift_down(&a, v), digits - v),
        }
    }

    /// a/p^shift in `ring`, with zeros for unknown digits. The shift is at most the valuation.
    pub fn digits_of(ring: &Zq, a: &Number, shift: i64) -> Packed {
        let Number::Known { valuation, unit, .. } = a else { return ring.zero() };
        ring.shift_up(unit, u32::try_from(valuation - shift).unwrap_or(u32::MAX))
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
}

/// The refusal of O(p^k) where a first digit is needed. `what` begins the message.
pub(super) fn no_known_digit(what: &str, k: i64) -> Error {
    Error::precision(format!("{what} zero to its precision"), k + 1)
}
