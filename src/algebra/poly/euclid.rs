//! Euclid's algorithm over a field: gcds, inverses and resultants.
//!
//! The remainders are r_0 = f, r_1 = g and r_(i + 1) = r_(i − 1) − q_i·r_i. The cofactors in r_i = s_i·f + t_i·g obey
//! the same recurrence, so every routine here moves a pair of remainders and any number of pairs of cofactors together.
//!
//! The first quotients depend only on the top coefficients. So the *half-gcd* finds the steps that halve the degree by
//! solving two problems of half the size, and a gcd of polynomials of length n costs O(log n) products of that length
//! (von zur Gathen and Gerhard, 11.1). The *length* of a polynomial is its degree plus 1, and `self.0` is the field.
//!
//! The rows "gcd" of the benchmark's parts `everyday` and `variants` lie on both sides of the three thresholds.

use crate::algebra::{DivRem, Poly, Polys, Ring};
use crate::error::{Error, Result};
use std::mem;

/// The half-gcd is used only for lengths of at least `HALF_GCD_FACTOR` times [`Ring::fast_length`].
const HALF_GCD_FACTOR: usize = 8;

/// The half-gcd is never begun below this length. Measured by `tools/thresholds.py`.
const HALF_GCD_LEAST_LENGTH: usize = 320;

/// Up to this length, pseudo-division is used. Its one extra product for each coefficient is taken to cost less than
/// the inversion that it saves. Measured by `tools/thresholds.py`.
const PSEUDO_DIVISION_LENGTH: usize = 128;

/// Two consecutive terms of the sequence of remainders, or of a sequence of cofactors.
struct Consecutive<R: Ring> {
    previous: Poly<R>,
    current: Poly<R>,
}

impl<R: Ring> Consecutive<R> {
    fn of(previous: &[R::El], current: &[R::El]) -> Self {
        Self { previous: previous.to_vec(), current: current.to_vec() }
    }

    fn advance(&mut self, next: Poly<R>) {
        self.previous = mem::replace(&mut self.current, next);
    }
}

impl<R: Ring> Polys<R> {
    fn suits_half_gcd(&self, len: usize) -> bool {
        self.0.fast_length().is_some_and(|fast| len >= (HALF_GCD_FACTOR * fast).max(HALF_GCD_LEAST_LENGTH))
    }

    /// One step of Euclid's algorithm, which advances the remainders and each pair of cofactors.
    fn step(&self, r: &mut Consecutive<R>, cofactors: &mut [Consecutive<R>]) -> Result<()> {
        let DivRem { quotient, remainder } = self.div_rem(&r.previous, &r.current)?;
        r.advance(remainder);
        for s in cofactors {
            let next = formula!(self: s.previous - quotient*s.current);
            s.advance(next);
        }
        Ok(())
    }

    /// One step on the remainders f and g in the usual case, deg f = n + 1 and deg g = n > 0. It works in place and
    /// needs no inversion, but gives the next remainder only up to a constant factor.
    ///
    /// The pseudo-remainder is g_n²·f + (a·x + b)·g, with a and b such that its two top terms vanish.
    fn pseudo_division_step(&self, r: &mut Consecutive<R>) {
        let ring = &self.0;
        let Consecutive { previous: f, current: g } = r;
        let n = g.len() - 1;
        let scale = ring.square(&g[n]);
        let a = formula!(ring: -g[n]*f[n + 1]);
        let b = formula!(ring: f[n + 1]*g[n - 1] - g[n]*f[n]);
        f.truncate(n);
        f[0] = ring.dot([(&scale, &f[0]), (&b, &g[0])].into_iter());
        // f_k becomes scale·f_k + b·g_k + a·g_(k − 1).
        for (c, pair) in f[1..].iter_mut().zip(g.windows(2)) {
            *c = ring.dot([(&scale, &*c), (&b, &pair[1]), (&a, &pair[0])].into_iter());
        }
        *f = self.trim(mem::take(f));
        mem::swap(f, g);
    }

    /// For deg f > deg g, the cofactors s and t of the two consecutive remainders with deg r_i ≥ ⌈(deg f)/2⌉ > deg
    /// r_(i + 1).
    fn half_gcd(&self, f: &[R::El], g: &[R::El]) -> Result<[Consecutive<R>; 2]> {
        let half = f.len() / 2;
        let mut r = Consecutive::of(f, g);
        let s = Consecutive { previous: self.one(), current: self.zero() };
        let t = Consecutive { previous: self.zero(), current: self.one() };
        let mut cofactors = [s, t];
        // The factor 4 lets the recursion go on down to a quarter of the least length at which the half-gcd is begun.
        if self.suits_half_gcd(4 * f.len()) {
            self.steps_of_top(&mut r, &mut cofactors, half)?;
            if r.current.len() > half {
                self.step(&mut r, &mut cofactors)?;
                // With n = deg r.previous, dropping 2·half − n coefficients leaves the degree 2·(n − half). Halving
                // that lowers n by n − half, to `half`.
                let dropped = 2 * half + 1 - r.previous.len();
                self.steps_of_top(&mut r, &mut cofactors, dropped)?;
            }
        }
        while r.current.len() > half {
            self.step(&mut r, &mut cofactors)?;
        }
        Ok(cofactors)
    }

    /// Takes the steps that [`Polys::half_gcd`] finds for the remainders without their `dropped` lowest coefficients.
    fn steps_of_top(&self, r: &mut Consecutive<R>, cofactors: &mut [Consecutive<R>], dropped: usize) -> Result<()> {
        if r.current.len() <= dropped {
            return Ok(());
        }
        let [s, t] = self.half_gcd(&r.previous[dropped..], &r.current[dropped..])?;
        for v in cofactors.iter_mut().chain([r]) {
            *v = Consecutive {
                previous: formula!(self: s.previous*v.previous + t.previous*v.current),
                current: formula!(self: s.current*v.previous + t.current*v.current),
            };
        }
        Ok(())
    }

    /// Makes a remainder monic, and gives the factor by which its cofactors must be multiplied.
    ///
    /// Over a p-adic ring, top coefficients that are zero to their precision are dropped. So there the result serves
    /// only as a first approximation.
    fn normalise(&self, f: &mut Poly<R>) -> Result<R::El> {
        let ring = &self.0;
        let degree = self.known_degree(f).ok_or(Error::DivisionByZero)?;
        let inverse = ring.inv(&f[degree])?;
        *f = f[..degree].iter().map(|c| ring.mul(c, &inverse)).chain([ring.one()]).collect();
        Ok(inverse)
    }

    /// Runs Euclid's algorithm to the end, where `r.previous` is the monic gcd and `r.current` is zero.
    fn euclid(&self, r: &mut Consecutive<R>, cofactors: &mut [Consecutive<R>]) -> Result<()> {
        while !self.is_zero(&r.current) {
            let len = r.current.len();
            if self.0.fast_length().is_none() {
                // Monic remainders keep rational coefficients short.
                let factor = self.normalise(&mut r.current)?;
                for s in cofactors.iter_mut() {
                    s.current = self.scalar_mul(&s.current, &factor);
                }
            } else if cofactors.is_empty() && r.previous.len() == len + 1 && (2..=PSEUDO_DIVISION_LENGTH).contains(&len)
            {
                self.pseudo_division_step(r);
                continue;
            }
            self.step(r, cofactors)?;
            if self.suits_half_gcd(r.current.len()) {
                self.steps_of_top(r, cofactors, 0)?;
            }
        }
        if !self.is_zero(&r.previous) {
            let factor = self.normalise(&mut r.previous)?;
            for s in cofactors {
                s.previous = self.scalar_mul(&s.previous, &factor);
            }
        }
        Ok(())
    }

    /// Whether a non-zero f over a perfect field has no repeated factor, that is, gcd(f, f′) is constant.
    pub fn is_squarefree(&self, f: &[R::El]) -> Result<bool> {
        Ok(self.gcd(f, &self.derivative(f))?.len() == 1)
    }

    /// The monic greatest common divisor over a field, or zero.
    pub fn gcd(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        if let Some(gcd) = self.0.poly_gcd(f, g) {
            return gcd;
        }
        let mut r = Consecutive::of(f, g);
        self.euclid(&mut r, &mut [])?;
        Ok(r.previous)
    }

    /// The inverse of f modulo g, over a field.
    pub fn inverse_mod(&self, f: &[R::El], g: &[R::El]) -> Result<Poly<R>> {
        // Each remainder is t·f modulo g.
        let mut r = Consecutive::of(g, f);
        let mut t = Consecutive { previous: self.zero(), current: self.one() };
        self.euclid(&mut r, std::slice::from_mut(&mut t))?;
        let are_coprime = r.previous.len() == 1;
        if are_coprime { Ok(t.previous) } else { Err(Error::NotInvertible) }
    }

    /// The resultant over an exact field. For m = deg f and n = deg g, with g_n the leading coefficient of g,
    ///
    /// ```text
    /// Res(f, g) = (−1)^(m·n) · g_n^m · Res(g/g_n, f mod g).
    /// ```
    pub fn resultant(&self, f: &[R::El], g: &[R::El]) -> Result<R::El> {
        let ring = &self.0;
        let mut f = f.to_vec();
        let mut g = g.to_vec();
        let mut value = ring.one();
        while let (Some(m), Some(n)) = (self.degree(&f)?, self.degree(&g)?) {
            value = ring.mul(&value, &ring.power(&g[n], m)?);
            if m * n % 2 == 1 {
                value = ring.neg(&value);
            }
            if n == 0 {
                return Ok(value);
            }
            let monic = self.monic(&g)?;
            g = self.rem(&f, &monic)?;
            f = monic;
        }
        Ok(ring.zero())
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::field::tests::{field, monic};
    use crate::algebra::{Polys, Ring};
    use crate::runtime::Rng;

    #[test]
    fn long_inverses_multiply_to_one_and_common_factors_are_found() {
        let mut rng = Rng::new(3);
        for (bits, degree, len) in [(1, 1, 700), (2, 1, 600), (61, 1, 1100), (127, 1, 400), (5, 3, 350)] {
            let polys = Polys(field(bits, degree));
            let [f, g, common] = [len, len - 7, len / 3].map(|degree| monic(&polys.0, degree, &mut rng));
            let shared = polys.gcd(&f, &g).unwrap();
            let [f, g] = [f, g].map(|h| polys.div(&h, &shared).unwrap());
            let inverse = polys.inverse_mod(&g, &f).unwrap();
            assert!(inverse.len() < f.len());
            assert_eq!(polys.rem(&polys.mul(&inverse, &g), &f).unwrap(), polys.one());
            assert_eq!(polys.gcd(&polys.mul(&f, &common), &polys.mul(&g, &common)).unwrap(), common);
        }
    }
}
