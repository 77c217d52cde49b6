//! Polynomials modulo a monic polynomial.

use crate::algebra::{Poly, Polys, Ring};
use crate::error::{Error, Result};
use rug::Integer;

/// R\[x\]/(f). An element is a polynomial shorter than f.
#[derive(Clone)]
pub struct Quotient<R: Ring> {
    pub polys: Polys<R>,
    pub modulus: Poly<R>,
    /// The series inverse of the reversed modulus, where division by it is worth keeping.
    inverse: Option<Poly<R>>,
}

impl<R: Ring> Quotient<R> {
    /// The quotient by a monic `modulus` of positive degree.
    pub fn new(base: R, modulus: Poly<R>) -> Result<Self> {
        let (polys, degree) = (Polys(base), modulus.len() - 1);
        let fast = polys.0.fast_length().is_some_and(|length| degree >= 3 * length);
        let inverse = fast.then(|| polys.series_inverse(&polys.reverse(&modulus, degree), degree)).transpose()?;
        Ok(Self { polys, modulus, inverse })
    }

    pub fn base(&self) -> &R {
        &self.polys.0
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The class of any polynomial.
    pub fn reduce(&self, mut f: Poly<R>) -> Poly<R> {
        let degree = self.degree();
        while f.len() > degree {
            match &self.inverse {
                Some(inverse) if f.len() > degree + 2 => {
                    let top = f.split_off(f.len().saturating_sub(2 * degree));
                    f.extend(self.polys.div_rem_by_series(&top, &self.modulus, inverse).remainder);
                }
                None if self.base().fast_length().is_some() => {
                    f = self.polys.div_rem_by_sums(&f, &self.modulus, &self.base().one()).remainder
                }
                _ => {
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
        let (base, sums) = (self.base(), self.polys.power_sums(&self.modulus, self.degree()));
        move |a| a.iter().zip(&sums).fold(base.zero(), |sum, (c, s)| base.add(&sum, &base.mul(c, s)))
    }

    /// The characteristic polynomial of `a` over a base of characteristic 0.
    pub fn characteristic_polynomial(&self, a: &Poly<R>) -> Result<Poly<R>> {
        let powers = std::iter::successors(Some(a.clone()), |power| Some(self.mul(power, a)));
        let trace = self.trace_map();
        self.polys.with_power_sums(&powers.take(self.degree()).map(|power| trace(&power)).collect::<Vec<_>>())
    }

    pub fn norm(&self, a: &Poly<R>) -> Result<R::El> {
        Ok(self.characteristic_polynomial(&self.neg(a))?.swap_remove(0))
    }

    /// The product of the conjugates of a polynomial over this ring, in characteristic 0.
    pub fn polynomial_norm(&self, f: &Poly<Self>) -> Result<Poly<R>> {
        let (above, trace) = (Polys(self.clone()), self.trace_map());
        let negated = above.neg(f);
        let powers = std::iter::successors(Some(negated.clone()), |power| Some(above.mul(power, &negated)));
        let sums: Vec<_> = powers.take(self.degree()).map(|power| self.polys.map(&power, &trace)).collect();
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
