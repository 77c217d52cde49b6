//! Numbers of the unramified field Q_q that know their precision: p^v·(unit + O(p^digits)), with the unit in a [`Zq`].
//!
//! A *digit* is a digit in base p. A ring of m digits keeps an integral value modulo p^m, and any other value to m
//! significant digits. Every digit that a number records is correct. This file makes numbers; `arithmetic.rs` and
//! `functions.rs` compute with them.
//!
//! In the code, `at(k)` is the same ring modulo p^k; `cast` brings an element to a ring's precision; `shift_up` and
//! `shift_down` multiply and divide by a power of p.

use crate::algebra::{Ring, Zq};
use crate::error::{Error, Result};
use crate::kernel::Packed;

/// The unramified extension Q_q of Q_p. Its degree and its number m of digits are those of `zq`, which holds the units.
#[derive(Clone, Debug)]
pub struct Padic {
    pub zq: Zq,
}

/// An element of a [`Padic`] ring.
#[derive(Clone, Debug)]
pub enum Number {
    /// The integer 0.
    Zero,
    /// O(p^k): a number whose known digits are all zero.
    BigO(i64),
    /// p^valuation · (unit + O(p^digits)).
    Known { valuation: i64, unit: Packed, digits: u32 },
}

impl Number {
    /// The valuation, or `None` if no nonzero digit is known.
    pub fn valuation(&self) -> Option<i64> {
        if let Self::Known { valuation, .. } = self { Some(*valuation) } else { None }
    }

    /// The absolute precision, which is the k of the error O(p^k). For the exact zero it is +∞, which is returned as
    /// `None`.
    pub fn precision(&self) -> Option<i64> {
        match self {
            Self::Zero => None,
            Self::BigO(k) => Some(*k),
            Self::Known { valuation, digits, .. } => Some(valuation + i64::from(*digits)),
        }
    }

    /// The least valuation that the number can have. For the exact zero it is +∞, which is returned as `None`.
    pub fn order(&self) -> Option<i64> {
        self.valuation().or(self.precision())
    }
}

impl Padic {
    /// The number m of digits that the ring keeps.
    pub fn cap(&self) -> i64 {
        self.zq.precision().into()
    }

    /// O(p^min(k, m)).
    pub fn big_o(&self, k: i64) -> Number {
        Number::BigO(k.min(self.cap()))
    }

    /// p^valuation times a unit that is correct to `digits` digits. The digits that this ring does not keep are
    /// dropped.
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
        // Any shift beyond the precision gives zero, so a shift that does not fit 32 bits may saturate.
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

    /// Applies `f` to the unit part of `a`. The map `f` must send units to units, and lose no digit.
    pub fn map_unit(&self, a: &Number, f: impl FnOnce(&Zq, &Packed) -> Result<Packed>) -> Result<Number> {
        let Number::Known { valuation, unit, digits } = a else { return Ok(self.shift(a, 0)) };
        Ok(self.known(*valuation, f(&self.zq.at(*digits), unit)?, *digits))
    }

    /// Brings into this ring a number of the same field at another precision, or a number of its subfield Q_p.
    pub fn adopt(&self, a: &Number) -> Number {
        let Number::Known { valuation, unit, digits } = a else { return self.shift(a, 0) };
        self.known(*valuation, unit.slice(0..self.zq.degree()), *digits)
    }
}

/// The error for a number O(p^k) where a nonzero digit is needed. `what` begins the message.
pub(super) fn no_known_digit(what: &str, k: i64) -> Error {
    Error::precision(format!("{what} zero to its precision"), k + 1)
}
