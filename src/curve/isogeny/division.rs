//! Division polynomials (Definition 4.1), in any ring that x maps to.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::BInvariants;
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use std::collections::BTreeMap;

/// The largest m whose ψ_m is written out.
pub const MAX_INDEX: usize = 2000;

/// The recurrence for f_m, which is ψ_m for odd m and ψ_m/ψ_2 for even m.
///
/// It is homogeneous, so it also runs on the polynomials reversed at their formal degrees.
pub struct DivisionPolynomials<S: Ring> {
    ring: S,
    /// ψ_2² and its square.
    two_torsion: [S::El; 2],
    known: BTreeMap<usize, S::El>,
    /// f_m² and f_(m−1)·f_(m+1), each of which serves several later terms.
    products: BTreeMap<usize, [S::El; 2]>,
}

/// The terms of x(m·P) = x − neighbours/square.
pub struct MultipleTerms<T> {
    pub square: T,
    pub neighbours: T,
}

impl<S: Ring> DivisionPolynomials<S> {
    /// Starts from the images under `map` of ψ_2², f_3 and f_4, which it is given at their formal degrees.
    pub fn new<R: Ring>(curve: &Curve<R>, ring: S, map: impl Fn(&[R::El]) -> S::El) -> Self {
        let (r, BInvariants { b2, b4, b6 }, f3) = (&curve.ring, &curve.b_invariants(), curve.psi_3());
        let b8 = &f3[0];
        let [c0, c1] = [[b4, b6, b6], [b2, b4, b6]].map(|[x, y, z]| r.formula(&[(1, &[x, b8]), (-1, &[y, z])]));
        let f4 = [c0, c1, r.times(10, b8), r.times(10, b6), r.times(5, b4), b2.clone(), r.int(2)];
        let known = [ring.zero(), ring.one(), ring.one(), map(&f3), map(&f4)].into_iter().enumerate().collect();
        let cubic = map(&curve.two_torsion());
        Self { two_torsion: [cubic.clone(), ring.square(&cubic)], ring, known, products: BTreeMap::new() }
    }

    /// f_2l / f_l, for l ≥ 2.
    pub fn doubling_factor(&mut self, l: usize) -> Result<S::El> {
        let [a, b, c, d] = &[self.f(l + 2)?, self.f(l - 1)?, self.f(l - 2)?, self.f(l + 1)?];
        Ok(self.ring.sub(&self.ring.mul(a, &self.ring.square(b)), &self.ring.mul(c, &self.ring.square(d))))
    }

    fn products(&mut self, m: usize) -> Result<[S::El; 2]> {
        if let Some(known) = self.products.get(&m) {
            return Ok(known.clone());
        }
        let [before, at, after] = &[self.f(m - 1)?, self.f(m)?, self.f(m + 1)?];
        let products = [self.ring.square(at), self.ring.mul(before, after)];
        self.products.insert(m, products.clone());
        watch::checkpoint().map(|()| products)
    }

    pub fn f(&mut self, m: usize) -> Result<S::El> {
        if let Some(known) = self.known.get(&m) {
            return Ok(known.clone());
        }
        // With l = ⌊m/2⌋, the terms are f_(l+2)·f_l·f_k² and f_(k−1)·f_(k+1)·f_(l+1)², where k is l or l − 1.
        let (l, k) = (m / 2, (m - 1) / 2);
        let (low, high) = (self.products(k)?, self.products(l + 1)?);
        let mut terms = [self.ring.mul(&high[1], &low[0]), self.ring.mul(&low[1], &high[0])];
        if m % 2 == 1 {
            terms[l % 2] = self.ring.mul(&terms[l % 2], &self.two_torsion[1]);
        }
        watch::checkpoint()?;
        Ok(self.known.entry(m).or_insert(self.ring.sub(&terms[0], &terms[1])).clone())
    }

    fn with_two_torsion(&self, value: S::El, is_needed: bool) -> S::El {
        if is_needed { self.ring.mul(&value, &self.two_torsion[0]) } else { value }
    }

    /// ψ_m, or ψ_2·ψ_m for even m: the polynomial of the points that m kills.
    pub fn torsion(&mut self, m: usize) -> Result<S::El> {
        self.f(m).map(|f| self.with_two_torsion(f, m.is_multiple_of(2)))
    }

    /// ψ_m² and ψ_(m−1)·ψ_(m+1), for m ≥ 1. The x of m·P is x less the second over the first.
    pub fn multiple(&mut self, m: usize) -> Result<MultipleTerms<S::El>> {
        let [square, neighbours] = self.products(m)?;
        Ok(MultipleTerms {
            square: self.with_two_torsion(square, m.is_multiple_of(2)),
            neighbours: self.with_two_torsion(neighbours, m % 2 == 1),
        })
    }
}

impl<R: Ring> Curve<R> {
    /// The coefficients of ψ_3 up to its formal degree.
    pub fn psi_3(&self) -> [R::El; 5] {
        let (r, BInvariants { b2, b4, b6 }) = (&self.ring, self.b_invariants());
        [self.b8(&b2), r.times(3, &b6), r.times(3, &b4), b2, r.int(3)]
    }

    /// The recurrence on whole polynomials.
    pub fn division(&self) -> DivisionPolynomials<Polys<R>> {
        let polys = Polys(self.ring.clone());
        DivisionPolynomials::new(self, polys.clone(), |f| polys.trim(f.to_vec()))
    }

    /// ψ_m, or ψ_2·ψ_m for even m.
    pub fn division_polynomial(&self, m: usize) -> Result<Poly<R>> {
        watch::stage("division polynomial", || self.division().torsion(m))
    }
}
