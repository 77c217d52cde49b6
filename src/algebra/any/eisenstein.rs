//! Totally ramified extensions B\[π\]/(f) of an unramified ring B, for an Eisenstein f of degree e (Serre, I.6).
//!
//! An element is a = Σ c_i·π^i for 0 ≤ i < e, whose coefficients track their own precision. Valuations and precisions
//! here count powers of π, so v(p) = e. The terms have distinct valuations modulo e, and therefore
//!
//! ```text
//! v(a) = min (e·v_p(c_i) + i).
//! ```
//!
//! The same formula gives the error O(π^k) of a from those of the c_i. After each operation the digits above that error
//! are dropped. The arithmetic is that of [`Quotient`].

use crate::algebra::padic::{Number, Padic};
use crate::algebra::{AnyRing, Element, Quotient, Ring};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// The ring B\[π\]/(f).
#[derive(Clone)]
pub struct Eisenstein {
    pub quotient: Quotient<AnyRing>,
    /// The arithmetic of B.
    pub unramified: Padic,
}

impl Eisenstein {
    /// The ramification index.
    pub fn e(&self) -> i64 {
        self.quotient.degree() as i64
    }

    /// The precision of the ring.
    pub fn cap(&self) -> i64 {
        self.e() * self.unramified.cap()
    }

    /// min (e·digits(c_i) + i).
    fn least(&self, a: &[Element], digits: impl Fn(&Number) -> Option<i64>) -> Option<i64> {
        a.iter().zip(0..).filter_map(|(c, i)| Some(self.e() * digits(c.padic())? + i)).min()
    }

    /// ⌈k/e⌉: the least power of p that π^k divides.
    fn digits_above(&self, k: i64) -> i64 {
        (k + self.e() - 1).div_euclid(self.e())
    }

    /// v(a), unless `a` is zero to its precision.
    pub fn valuation(&self, a: &[Element]) -> Option<i64> {
        self.least(a, Number::valuation)
    }

    /// The k of the error O(π^k).
    pub fn precision(&self, a: &[Element]) -> i64 {
        self.least(a, Number::precision).map_or(self.cap(), |k| k.min(self.cap()))
    }

    /// a + O(π^k).
    pub fn truncate(&self, a: &[Element], k: i64) -> Vec<Element> {
        let k = k.min(self.precision(a));
        let truncated = |i: i64| {
            let c = self.quotient.polys.coefficient(a, i as usize);
            self.unramified.truncate(c.padic(), self.digits_above(k - i)).into()
        };
        (0..self.e()).map(truncated).collect()
    }

    /// Drops the digits of coefficients that lie above the error of another coefficient.
    pub fn with_uniform_error(&self, a: Vec<Element>) -> Vec<Element> {
        if self.precision(&a) == self.cap() { a } else { self.truncate(&a, self.cap()) }
    }

    /// a·p^k.
    fn times_p_power(&self, a: &[Element], k: i64) -> Vec<Element> {
        a.iter().map(|c| self.unramified.shift(c.padic(), k).into()).collect()
    }

    /// v(a), or an error whose message begins with `what`.
    fn known_valuation(&self, a: &[Element], what: &str) -> Result<i64> {
        let needed = self.precision(a).div_euclid(self.e()) + 1;
        self.valuation(a).ok_or_else(|| Error::precision(format!("{what} zero to its precision"), needed))
    }

    /// Iwasawa's logarithm, which has log p = 0 (Washington, 5.1).
    ///
    /// For n = 1 or e, a^n is a power of p times a unit u. Then u^(q − 1) = 1 − x with v(x) > 0, and
    ///
    /// ```text
    /// log a = −(x + x²/2 + x³/3 + …)/(n·(q − 1)).
    /// ```
    pub fn log(&self, a: &[Element]) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Err(AlgebraError::ZeroHasNo("logarithm").into());
        }
        let e = self.e();
        let v = self.known_valuation(a, "the argument of the logarithm is")?;
        let n = if v % e == 0 { 1 } else { e };
        // Most of the power of p goes before the n-th power is taken, so that no digit is pushed past the cap.
        let whole = v.div_euclid(e);
        let power = self.power(&self.times_p_power(a, -whole), n as usize)?;
        let u = self.times_p_power(&power, whole * n - v * n / e);
        let q_minus_one = self.unramified.zq.q() - 1;
        let x = self.sub(&self.one(), &self.pow(&u, &q_minus_one)?);
        let v_x = self.valuation(&x).unwrap_or(self.precision(&x));
        if v_x < 1 {
            return Err(Error::precision("the logarithm has no known digit", self.unramified.cap() + 1));
        }

        let mut sum = self.zero();
        let mut power = self.one();
        // Term i has a valuation of at least i·v(x) − e·log₂ i.
        let is_visible = |i: &i64| i * v_x < self.cap() + e * (i64::from(i.ilog2()) + 2);
        for i in (1i64..).take_while(is_visible) {
            watch::checkpoint()?;
            power = self.mul(&power, &x);
            sum = self.sub(&sum, &self.unscale(&power, &i.into())?);
        }
        self.unscale(&self.truncate(&sum, self.precision(&x)), &(q_minus_one * n))
    }

    /// Σ a^i/i!, which converges for v(a) > e/(p − 1) (Washington, 5.1).
    pub fn exp(&self, a: &Vec<Element>) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Ok(self.one());
        }
        // Since v(i!) < e·i/(p − 1), term i has a valuation above i·(v(a) − e/s) for any s ≤ p − 1. Stopping s at 2e
        // keeps the numbers in a word.
        let s = self.unramified.zq.p().to_i64().map_or(i64::MAX, |p| p - 1).min(2 * self.e());
        let gain_in_s_terms = self.valuation(a).unwrap_or(self.precision(a)) * s - self.e();
        if gain_in_s_terms <= 0 {
            self.known_valuation(a, "cannot tell whether exp converges at a value that is")?;
            return Err(AlgebraError::RamifiedExpDiverges.into());
        }
        let mut sum = self.one();
        let mut term = self.one();
        for i in 1..=self.cap() * s / gain_in_s_terms {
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
        self.with_uniform_error(self.quotient.add(a, b))
    }

    fn neg(&self, a: &Vec<Element>) -> Vec<Element> {
        self.quotient.neg(a)
    }

    fn mul(&self, a: &Vec<Element>, b: &Vec<Element>) -> Vec<Element> {
        self.with_uniform_error(self.quotient.mul(a, b))
    }

    /// For some j < e and k, u = a·π^j/p^k is a unit. Newton's method inverts it, and 1/a = (1/u)·π^j/p^k.
    fn inv(&self, a: &Vec<Element>) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Err(Error::DivisionByZero);
        }
        let v = self.known_valuation(a, "division by a value that is")?;
        let pi_to_j = self.quotient.polys.monomial((-v).rem_euclid(self.e()) as usize);
        let k = self.digits_above(v);
        let u = self.mul(&self.times_p_power(a, -k), &pi_to_j);
        // This is right modulo π, and each step doubles the power.
        let mut inverse = vec![self.quotient.base().inv(&u[0])?];
        for _ in 0..=self.cap().ilog2() {
            watch::checkpoint()?;
            inverse = formula!(self: inverse + inverse*(1 - u*inverse));
        }
        Ok(self.mul(&self.times_p_power(&inverse, -k), &pi_to_j))
    }

    fn is_zero(&self, a: &Vec<Element>) -> bool {
        self.valuation(a).is_none()
    }

    fn is_exact_zero(&self, a: &Vec<Element>) -> bool {
        a.is_empty()
    }

    fn scale(&self, a: &Vec<Element>, n: &Integer) -> Vec<Element> {
        self.with_uniform_error(self.quotient.scale(a, n))
    }

    fn unscale(&self, a: &Vec<Element>, n: &Integer) -> Result<Vec<Element>> {
        Ok(self.with_uniform_error(self.quotient.unscale(a, n)?))
    }
}
