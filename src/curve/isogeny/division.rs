//! Division polynomials (Carls, Definition 4.1; Silverman, Exercise 3.7), as polynomials in x or as their images in any
//! ring, such as their values at one x.
//!
//! ψ_m vanishes at the points other than zero that m kills, and ψ_2 = 2y + a1·x + a3. Let f_m be ψ_m for odd m, and
//! ψ_m/ψ_2 for even m. It is a polynomial in x alone, and
//!
//! ```text
//! f_(2l)   = f_l·(f_(l+2)·f_(l−1)² − f_(l−2)·f_(l+1)²)
//! f_(2l+1) = f_(l+2)·f_l³ − f_(l−1)·f_(l+1)³,   with a factor ψ_2⁴ on the term whose indices are even.
//! ```
//!
//! One f_m takes O(log m) products. The recurrence is homogeneous, so it also runs on the polynomials reversed at their
//! formal degrees, which are their degrees in characteristic 0.

use crate::algebra::{Poly, Polys, Ring};
use crate::curve::{BInvariants, Curve};
use crate::error::Result;
use crate::runtime::watch;
use std::collections::BTreeMap;

/// The largest m whose ψ_m is written out. It has about m²/2 coefficients.
pub const MAX_INDEX: usize = 2000;

/// The f_m of one curve that have been computed so far, in a ring `S`.
pub struct DivisionPolynomials<S: Ring> {
    ring: S,
    psi_2_squared: S::El,
    psi_2_fourth: S::El,
    known: BTreeMap<usize, S::El>,
    /// f_m² and f_(m−1)·f_(m+1), each of which serves several later terms.
    products: BTreeMap<usize, MultipleTerms<S::El>>,
}

/// The terms of x(m·P) = x − neighbours/square.
#[derive(Clone)]
pub struct MultipleTerms<T> {
    /// ψ_m².
    pub square: T,
    /// ψ_(m−1)·ψ_(m+1).
    pub neighbours: T,
}

impl<S: Ring> DivisionPolynomials<S> {
    /// Starts the recurrence from the images in `ring` of ψ_2², f_3 and f_4. `map` gives the image of a polynomial. It
    /// is passed all coefficients up to the formal degree, from the constant term up, even if the top ones are zero.
    pub fn new<R: Ring>(curve: &Curve<R>, ring: S, map: impl Fn(&[R::El]) -> S::El) -> Self {
        let k = &curve.ring;
        let BInvariants { b2, b4, b6 } = curve.b_invariants();
        let f3 = curve.psi_3();
        // b8 is the constant term of ψ_3.
        let [b8, ..] = &f3;
        let f4 = [
            formula!(k: b4*b8 - b6^2),
            formula!(k: b2*b8 - b4*b6),
            formula!(k: 10*b8),
            formula!(k: 10*b6),
            formula!(k: 5*b4),
            b2,
            k.int(2),
        ];
        let known = BTreeMap::from([(0, ring.zero()), (1, ring.one()), (2, ring.one()), (3, map(&f3)), (4, map(&f4))]);
        let psi_2_squared = map(&curve.two_torsion());
        let psi_2_fourth = ring.square(&psi_2_squared);
        Self { ring, psi_2_squared, psi_2_fourth, known, products: BTreeMap::new() }
    }

    /// f_m.
    pub fn f(&mut self, m: usize) -> Result<S::El> {
        if let Some(known) = self.known.get(&m) {
            return Ok(known.clone());
        }
        // Both formulas are f_(l+2)·f_l·f_i² − f_(i−1)·f_(i+1)·f_(l+1)², where i is l for odd m and l − 1 for even m.
        let l = m / 2;
        let low = self.products((m - 1) / 2)?;
        let high = self.products(l + 1)?;
        let k = &self.ring;
        let first = formula!(k: high.neighbours*low.square);
        let second = formula!(k: low.neighbours*high.square);
        // For m = 2l + 1, the term with even indices is the first if l is even, and the second if l is odd.
        let f = match m % 4 {
            1 => formula!(k: first*self.psi_2_fourth - second),
            3 => formula!(k: first - second*self.psi_2_fourth),
            _ => formula!(k: first - second),
        };
        watch::checkpoint()?;
        self.known.insert(m, f.clone());
        Ok(f)
    }

    /// f_2l / f_l, for l ≥ 2.
    pub fn doubling_factor(&mut self, l: usize) -> Result<S::El> {
        let two_after = self.f(l + 2)?;
        let before = self.f(l - 1)?;
        let two_before = self.f(l - 2)?;
        let after = self.f(l + 1)?;
        let k = &self.ring;
        Ok(formula!(k: two_after*before^2 - two_before*after^2))
    }

    /// ψ_m, or ψ_2·ψ_m for even m: the polynomial of the points that m kills.
    pub fn torsion(&mut self, m: usize) -> Result<S::El> {
        let f = self.f(m)?;
        Ok(if m.is_multiple_of(2) { self.ring.mul(&f, &self.psi_2_squared) } else { f })
    }

    /// The terms of the x of m·P, for m ≥ 1.
    pub fn multiple(&mut self, m: usize) -> Result<MultipleTerms<S::El>> {
        let mut terms = self.products(m)?;
        let with_even_indices = if m.is_multiple_of(2) { &mut terms.square } else { &mut terms.neighbours };
        *with_even_indices = self.ring.mul(with_even_indices, &self.psi_2_squared);
        Ok(terms)
    }

    /// The [`MultipleTerms`] with f in place of ψ.
    fn products(&mut self, m: usize) -> Result<MultipleTerms<S::El>> {
        if let Some(known) = self.products.get(&m) {
            return Ok(known.clone());
        }
        let before = self.f(m - 1)?;
        let at = self.f(m)?;
        let after = self.f(m + 1)?;
        let products = MultipleTerms { square: self.ring.square(&at), neighbours: self.ring.mul(&before, &after) };
        self.products.insert(m, products.clone());
        watch::checkpoint()?;
        Ok(products)
    }
}

impl<R: Ring> Curve<R> {
    /// The coefficients of ψ_2² = 4x³ + b2·x² + 2·b4·x + b6, up to its formal degree.
    pub fn two_torsion(&self) -> [R::El; 4] {
        let k = &self.ring;
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        [b6, formula!(k: 2*b4), b2, k.int(4)]
    }

    /// The coefficients of ψ_3 = 3x⁴ + b2·x³ + 3·b4·x² + 3·b6·x + b8, up to its formal degree.
    pub fn psi_3(&self) -> [R::El; 5] {
        let k = &self.ring;
        let BInvariants { b2, b4, b6 } = self.b_invariants();
        [self.b8(&b2), formula!(k: 3*b6), formula!(k: 3*b4), b2, k.int(3)]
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
