//! What unramified fields and Eisenstein (totally ramified) extensions of them have in common, so that `local.rs` and
//! `analytic.rs` need not tell them apart.
//!
//! Let π be a uniformizer and e the ramification index, so that p is π^e times a unit. Here valuations and precisions
//! count powers of π, and are integers. [`AnyRing`] divides them by e, so that a user always has v(p) = 1.

use super::eisenstein::Eisenstein;
use super::{AnyRing, Element, Kind};
use crate::algebra::padic::Padic;
use crate::error::Result;
use rug::Rational;

/// A finite extension of Q_p whose elements track their precision.
pub(super) trait LocalField {
    /// The ramification index e.
    fn ramification(&self) -> i64;

    /// The exponent of π in `a`, unless `a` is zero to its precision.
    fn order_of(&self, a: &Element) -> Option<i64>;

    /// The k of the error O(π^k). For an exact zero it is the greatest precision that the ring allows.
    fn precision_of(&self, a: &Element) -> i64;

    /// a + O(π^k).
    fn add_big_o(&self, a: &Element, k: i64) -> Element;

    /// Iwasawa's logarithm, which has log p = 0.
    fn logarithm(&self, a: &Element) -> Result<Element>;

    /// The exponential, where its series converges.
    fn exponential(&self, a: &Element) -> Result<Element>;

    /// k/e, which is the valuation of π^k when v(p) = 1.
    fn in_digits(&self, k: i64) -> Rational {
        if self.ramification() == 1 { k.into() } else { (k, self.ramification()).into() }
    }
}

impl LocalField for Padic {
    fn ramification(&self) -> i64 {
        1
    }

    fn order_of(&self, a: &Element) -> Option<i64> {
        a.padic().valuation()
    }

    fn precision_of(&self, a: &Element) -> i64 {
        a.padic().precision().unwrap_or(self.cap())
    }

    fn add_big_o(&self, a: &Element, k: i64) -> Element {
        self.truncate(a.padic(), k).into()
    }

    fn logarithm(&self, a: &Element) -> Result<Element> {
        Ok(self.log(a.padic())?.into())
    }

    fn exponential(&self, a: &Element) -> Result<Element> {
        Ok(self.exp(a.padic())?.into())
    }
}

impl LocalField for Eisenstein {
    fn ramification(&self) -> i64 {
        self.e()
    }

    fn order_of(&self, a: &Element) -> Option<i64> {
        self.valuation(a.poly())
    }

    fn precision_of(&self, a: &Element) -> i64 {
        self.precision(a.poly())
    }

    fn add_big_o(&self, a: &Element, k: i64) -> Element {
        self.truncate(a.poly(), k).into()
    }

    fn logarithm(&self, a: &Element) -> Result<Element> {
        Ok(self.log(a.poly())?.into())
    }

    fn exponential(&self, a: &Element) -> Result<Element> {
        Ok(self.exp(a.poly())?.into())
    }
}

impl AnyRing {
    /// This ring as a p-adic field, if it is Z_p or one of its extensions.
    pub(super) fn local_field(&self) -> Option<&dyn LocalField> {
        match self.kind() {
            Kind::Unramified(padic) => Some(padic),
            Kind::Eisenstein(ring) => Some(ring),
            _ => None,
        }
    }
}
