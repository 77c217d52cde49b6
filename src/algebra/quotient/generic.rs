//! R\[x\]/(f) for any ring R and a monic f, with its traces and norms to R.
//!
//! Let n = deg f. The trace is linear, and Tr(x^k) is the k-th power sum of the roots of f. The traces of a, a², …, a^n
//! are the power sums of the conjugates of a, so Newton's identities (`poly/power_sums.rs`) give the characteristic
//! polynomial of a, and with it the norm. That costs n products and divides only by 1, …, n, which suits p-adic
//! coefficients. R is called the *base*.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;
use rug::Integer;

/// A modulus whose degree is at least `KEPT_INVERSE_FACTOR` times [`Ring::fast_length`] keeps its series inverse. This
/// factor is less than the one for a single division (`poly/division.rs`), since the inverse is computed only once for
/// many divisions.
const KEPT_INVERSE_FACTOR: usize = 3;

/// R\[x\]/(f). An element is a polynomial shorter than f.
#[derive(Clone)]
pub struct Quotient<R: Ring> {
    pub polys: Polys<R>,
    pub modulus: Poly<R>,
    /// The series inverse of the reversed modulus, where it is worth keeping.
    inverse: Option<Poly<R>>,
}

impl<R: Ring> Quotient<R> {
    /// The quotient by a monic `modulus` of positive degree.
    pub fn new(base: R, modulus: Poly<R>) -> Result<Self> {
        let degree = modulus.len() - 1;
        let is_long = base.fast_length().is_some_and(|length| degree >= KEPT_INVERSE_FACTOR * length);
        let polys = Polys(base);
        let inverse =
            if is_long { Some(polys.series_inverse(&polys.reverse(&modulus, degree), degree)?) } else { None };
        Ok(Self { polys, modulus, inverse })
    }

    /// The ring R.
    pub fn base(&self) -> &R {
        &self.polys.0
    }

    /// The degree of the modulus.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The class of any polynomial.
    pub fn reduce(&self, mut f: Poly<R>) -> Poly<R> {
        let degree = self.degree();
        while f.len() > degree {
            match &self.inverse {
                // The kept inverse is long enough to reduce the top 2·degree coefficients at a time. With at most two
                // terms to remove, long division is used instead.
                Some(inverse) if f.len() > degree + 2 => {
                    let top = f.split_off(f.len().saturating_sub(2 * degree));
                    f.extend(self.polys.div_rem_by_series(&top, &self.modulus, inverse).remainder);
                }
                None if self.base().fast_length().is_some() => {
                    f = self.polys.div_rem_by_sums(&f, &self.modulus, &self.base().one()).remainder;
                }
                _ => {
                    // One row of long division removes the top term.
                    let start = f.len() - 1 - degree;
                    self.polys.eliminate(&mut f[start..], &self.modulus);
                    f.pop();
                }
            }
        }
        self.polys.trim(f)
    }

    /// The class of x.
    pub fn generator(&self) -> Poly<R> {
        self.reduce(self.polys.monomial(1))
    }

    /// The trace to the base, as a function.
    pub fn trace_map(&self) -> impl Fn(&Poly<R>) -> R::El {
        let base = self.base();
        let power_sums = self.polys.power_sums(&self.modulus, self.degree());
        move |a| {
            let mut trace = base.zero();
            for (c, power_sum) in a.iter().zip(&power_sums) {
                trace = formula!(base: trace + c*power_sum);
            }
            trace
        }
    }

    /// The characteristic polynomial of `a` over a base of characteristic 0.
    pub fn characteristic_polynomial(&self, a: &Poly<R>) -> Result<Poly<R>> {
        let trace = self.trace_map();
        let mut power = a.clone();
        let mut sums = vec![trace(&power)];
        for _ in 1..self.degree() {
            watch::checkpoint()?;
            power = self.mul(&power, a);
            sums.push(trace(&power));
        }
        self.polys.with_power_sums(&sums)
    }

    /// The norm to a base of characteristic 0: the constant term of the characteristic polynomial of −a.
    pub fn norm(&self, a: &Poly<R>) -> Result<R::El> {
        Ok(self.characteristic_polynomial(&self.neg(a))?.swap_remove(0))
    }

    /// The product of the conjugates of a polynomial `f` in y over this ring, which is a polynomial in y over R. It is
    /// [`Quotient::norm`] with R\[y\] in place of R, so R must have characteristic 0.
    pub fn polynomial_norm(&self, f: &Poly<Self>) -> Result<Poly<R>> {
        let upper = Polys(self.clone());
        let trace = self.trace_map();
        let negated = upper.neg(f);
        let mut power = negated.clone();
        let mut sums = vec![self.polys.map(&power, &trace)];
        for _ in 1..self.degree() {
            watch::checkpoint()?;
            power = upper.mul(&power, &negated);
            sums.push(self.polys.map(&power, &trace));
        }
        Ok(Polys(self.polys.clone()).with_power_sums(&sums)?.swap_remove(0))
    }
}

impl<R: Ring> Ring for Quotient<R> {
    type El = Poly<R>;

    fn integer(&self, n: &Integer) -> Poly<R> {
        self.polys.integer(n)
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polys.add(a, b)
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polys.sub(a, b)
    }

    fn neg(&self, a: &Poly<R>) -> Poly<R> {
        self.polys.neg(a)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.reduce(self.polys.mul(a, b))
    }

    /// The base must be a field, unless the modulus is a power of x.
    fn inv(&self, a: &Poly<R>) -> Result<Poly<R>> {
        if self.is_zero(a) {
            Err(Error::DivisionByZero)
        } else if self.modulus[..self.degree()].iter().all(|c| self.base().is_exact_zero(c)) {
            self.polys.series_inverse(a, self.degree())
        } else {
            self.polys.inverse_mod(a, &self.modulus)
        }
    }

    fn is_zero(&self, a: &Poly<R>) -> bool {
        self.polys.is_zero(a)
    }

    fn is_exact_zero(&self, a: &Poly<R>) -> bool {
        a.is_empty()
    }

    fn scale(&self, a: &Poly<R>, n: &Integer) -> Poly<R> {
        self.polys.scale(a, n)
    }

    fn unscale(&self, a: &Poly<R>, n: &Integer) -> Result<Poly<R>> {
        self.polys.unscale(a, n)
    }

    fn poly_mul(&self, a: &[Poly<R>], b: &[Poly<R>]) -> Vec<Poly<R>> {
        self.polys.poly_mul(a, b).into_iter().map(|c| self.reduce(c)).collect()
    }
}
