//! Totally ramified extensions B\[π\]/(f) of an unramified ring, for an Eisenstein f of degree e.
//!
//! The coefficients track their own precision. Valuations and precisions here count powers of π.

use crate::algebra::padic::{Number, Padic};
use crate::algebra::{AnyRing, Element, Quotient, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The ring. An element is a polynomial in π, cut so that its error is one ideal (π^k).
#[derive(Clone)]
pub struct Eisenstein {
    pub quotient: Quotient<AnyRing>,
    pub unramified: Padic,
}

impl Eisenstein {
    pub fn e(&self) -> i64 {
        self.quotient.degree() as i64
    }

    pub fn cap(&self) -> i64 {
        self.e() * self.unramified.cap()
    }

    fn least(&self, a: &[Element], of: impl Fn(&Number) -> Option<i64>) -> Option<i64> {
        a.iter().zip(0..).filter_map(|(c, i)| Some(self.e() * of(c.as_ref())? + i)).min()
    }

    pub fn valuation(&self, a: &[Element]) -> Option<i64> {
        self.least(a, Number::valuation)
    }

    pub fn precision(&self, a: &[Element]) -> i64 {
        self.least(a, Number::precision).map_or(self.cap(), |k| k.min(self.cap()))
    }

    /// a + O(π^k).
    pub fn truncate(&self, a: &[Element], k: i64) -> Vec<Element> {
        let k = k.min(self.precision(a));
        let cut = |i: i64| {
            let coefficient = self.quotient.polys.coefficient(a, i as usize);
            self.unramified.truncate(coefficient.as_ref(), (k - i + self.e() - 1).div_euclid(self.e())).into()
        };
        (0..self.e()).map(cut).collect()
    }

    /// Drops the digits of coefficients that lie above the error of another coefficient.
    pub fn flatten(&self, a: Vec<Element>) -> Vec<Element> {
        if self.precision(&a) == self.cap() { a } else { self.truncate(&a, self.cap()) }
    }

    fn shift(&self, a: &[Element], digits: i64) -> Vec<Element> {
        a.iter().map(|c| self.unramified.shift(c.as_ref(), digits).into()).collect()
    }

    fn known_valuation(&self, a: &[Element], what: &str) -> Result<i64> {
        let needed = self.precision(a).div_euclid(self.e()) + 1;
        self.valuation(a).ok_or_else(|| Error::precision(format!("{what} zero to its precision"), needed))
    }

    /// Iwasawa's logarithm: the series at a power of `a` that is 1 mod π up to a power of p.
    pub fn log(&self, a: &[Element]) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Err(AlgebraError::ZeroHasNo("logarithm").into());
        }
        let v = self.known_valuation(a, "the argument of the logarithm is")?;
        let e = if v % self.e() == 0 { 1 } else { self.e() };
        let (whole, order) = (v.div_euclid(self.e()), self.unramified.zq.q() - 1);
        let unit = self.shift(&self.power(&self.shift(a, -whole), e as usize)?, whole * e - v * e / self.e());
        let x = self.sub(&self.one(), &self.pow(&unit, &order)?);
        let gain = self.valuation(&x).unwrap_or(self.precision(&x));
        if gain < 1 {
            return Err(Error::precision("the logarithm has no known digit", self.unramified.cap() + 1));
        }
        let (mut sum, mut power) = (self.zero(), self.one());
        // The terms from i on have valuation at least i·gain − e·log_2(i).
        for i in (1i64..).take_while(|&i| i * gain < self.cap() + self.e() * (i64::from(i.ilog2()) + 2)) {
            watch::checkpoint()?;
            power = self.mul(&power, &x);
            sum = self.sub(&sum, &self.unscale(&power, &i.into())?);
        }
        self.unscale(&self.truncate(&sum, self.precision(&x)), &(order * e))
    }

    /// The exponential, for valuations above e/(p − 1).
    pub fn exp(&self, a: &Vec<Element>) -> Result<Vec<Element>> {
        // Term i has a valuation above i·gain/spread. Any spread up to p − 1 gives such a bound.
        let spread = self.unramified.zq.p().to_i64().map_or(i64::MAX, |p| p - 1).min(2 * self.e());
        let gain = self.valuation(a).unwrap_or(self.precision(a)) * spread - self.e();
        if a.is_empty() {
            return Ok(self.one());
        } else if gain <= 0 {
            self.known_valuation(a, "cannot tell whether exp converges at a value that is")?;
            return Err(AlgebraError::RamifiedExpDiverges.into());
        }
        let (mut sum, mut term) = (self.one(), self.one());
        for i in 1..=self.cap() * spread / gain {
            watch::checkpoint()?;
            term = self.unscale(&self.mul(&term, a), &i.into())?;
            sum = self.add(&sum, &term);
        }
        // The terms that are left out may reach any coefficient.
        Ok(self.truncate(&sum, self.cap()))
    }
}

impl Ring for Eisenstein {
    type El = Vec<Element>;

    fn integer(&self, n: &Integer) -> Vec<Element> {
        self.quotient.integer(n)
    }

    fn add(&self, a: &Vec<Element>, b: &Vec<Element>) -> Vec<Element> {
        self.flatten(self.quotient.add(a, b))
    }

    fn neg(&self, a: &Vec<Element>) -> Vec<Element> {
        self.quotient.neg(a)
    }

    fn mul(&self, a: &Vec<Element>, b: &Vec<Element>) -> Vec<Element> {
        self.flatten(self.quotient.mul(a, b))
    }

    /// A power of π and a power of p make `a` a unit, which Newton's method inverts.
    fn inv(&self, a: &Vec<Element>) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Err(Error::DivisionByZero);
        }
        let v = self.known_valuation(a, "division by a value that is")?;
        let filler = self.quotient.polys.monomial((-v).rem_euclid(self.e()) as usize);
        let whole = (v + self.e() - 1).div_euclid(self.e());
        let unit = self.mul(&self.shift(a, -whole), &filler);
        let mut inverse = vec![self.quotient.base().inv(&unit[0])?];
        for _ in 0..=self.cap().ilog2() {
            watch::checkpoint()?;
            inverse = self.add(&inverse, &self.mul(&inverse, &self.sub(&self.one(), &self.mul(&unit, &inverse))));
        }
        Ok(self.mul(&self.shift(&inverse, -whole), &filler))
    }

    fn is_zero(&self, a: &Vec<Element>) -> bool {
        self.valuation(a).is_none()
    }

    fn is_exact_zero(&self, a: &Vec<Element>) -> bool {
        a.is_empty()
    }

    fn scale(&self, a: &Vec<Element>, n: &Integer) -> Vec<Element> {
        self.flatten(self.quotient.scale(a, n))
    }

    fn unscale(&self, a: &Vec<Element>, n: &Integer) -> Result<Vec<Element>> {
        Ok(self.flatten(self.quotient.unscale(a, n)?))
    }
}
