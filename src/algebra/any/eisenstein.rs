//! Totally ramified extensions B\[π\]/(f) of an unramified ring B, for an Eisenstein f of degree e (Serre, I.6).
//!
//! An element is a = Σ c_i·π^i for 0 ≤ i < e, whose coefficients track their own precision. Valuations and precisions
//! here count powers of π, so v(p) = e. The terms have distinct valuations modulo e, and therefore
//!
//! ```text
//! v(a) = min (e·v_p(c_i) + i).
//! ```
//!
//! The same formula, with the precision of c_i in place of its valuation, gives the exponent k in the error O(π^k) of
//! a. After each operation, the digits of the c_i that contribute only multiples of π^k are dropped. The arithmetic is
//! that of [`Quotient`]. Below, q is the size of the residue field, and the empty vector is the exact zero.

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

    /// The greatest precision that an element can have, in powers of π.
    pub fn cap(&self) -> i64 {
        self.e() * self.unramified.cap()
    }

    /// min (e·digits(c_i) + i), over the coefficients c_i for which `digits` is not `None`.
    fn least_pi_exponent(&self, a: &[Element], digits: impl Fn(&Number) -> Option<i64>) -> Option<i64> {
        a.iter().zip(0..).filter_map(|(c, i)| Some(self.e() * digits(c.padic())? + i)).min()
    }

    /// ⌈k/e⌉, which is the least m for which π^k divides p^m.
    fn digits_above(&self, k: i64) -> i64 {
        (k + self.e() - 1).div_euclid(self.e())
    }

    /// v(a), unless `a` is zero to its precision.
    pub fn valuation(&self, a: &[Element]) -> Option<i64> {
        self.least_pi_exponent(a, Number::valuation)
    }

    /// The k of the error O(π^k).
    pub fn precision(&self, a: &[Element]) -> i64 {
        self.least_pi_exponent(a, Number::precision).map_or(self.cap(), |k| k.min(self.cap()))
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

    /// a·p^m.
    fn times_p_power(&self, a: &[Element], m: i64) -> Vec<Element> {
        a.iter().map(|c| self.unramified.shift(c.padic(), m).into()).collect()
    }

    /// v(a), or an error whose message begins with `what`.
    fn known_valuation(&self, a: &[Element], what: &str) -> Result<i64> {
        let needed = self.precision(a).div_euclid(self.e()) + 1;
        self.valuation(a).ok_or_else(|| Error::precision(format!("{what} zero to its precision"), needed))
    }

    /// Iwasawa's logarithm, which has log p = 0 (Washington, 5.1).
    ///
    /// Take n = 1 if e divides v(a), and n = e otherwise. Then a^n is a power of p times a unit u, and
    /// u^(q − 1) = 1 − x with v(x) > 0. So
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
        // Dividing by p^⌊v/e⌋ before taking the n-th power keeps the valuation small, so that no digit is pushed past
        // the precision of the ring.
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
        // The term x^i/i has a valuation of at least i·v(x) − e·log₂ i. The sum stops when that bound has passed the
        // precision of the ring. The 2 covers the rounding of log₂ i, and leaves a margin. By then
        // i·v(x) > e/ln 2, so the bound rises with i, and no later term is visible either.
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
        // Since v(i!) < e·i/(p − 1), the term a^i/i! has a valuation above i·(v(a) − e/s) for any s with 0 < s ≤ p − 1.
        // Limiting s to 2e keeps the numbers within an `i64`, and loses no case, since 1 − e/(2e) > 0.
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
        // The omitted terms may affect any coefficient, so even a coefficient that is an exact zero gets an error term.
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

    /// With m = ⌈v(a)/e⌉ and j = e·m − v(a), u = a·π^j/p^m is a unit. Newton's method inverts it, and
    /// 1/a = (1/u)·π^j/p^m.
    fn inv(&self, a: &Vec<Element>) -> Result<Vec<Element>> {
        if a.is_empty() {
            return Err(Error::DivisionByZero);
        }
        let v = self.known_valuation(a, "division by a value that is")?;
        let pi_to_j = self.quotient.polys.monomial((-v).rem_euclid(self.e()) as usize);
        let m = self.digits_above(v);
        let u = self.mul(&self.times_p_power(a, -m), &pi_to_j);
        // The inverse of the constant coefficient is 1/u modulo π. Each step turns an inverse modulo π^i into one
        // modulo π^(2i).
        let mut inverse = vec![self.quotient.base().inv(&u[0])?];
        for _ in 0..=self.cap().ilog2() {
            watch::checkpoint()?;
            inverse = formula!(self: inverse + inverse*(1 - u*inverse));
        }
        Ok(self.mul(&self.times_p_power(&inverse, -m), &pi_to_j))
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
