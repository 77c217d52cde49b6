//! The polynomial of an isogeny's kernel, from its maps.
//!
//! The x-map has a simple pole at the x of each point of order 2 in the kernel, and a double pole at the others
//! (`velu.rs`). So its denominator is T·S², where T divides the cubic ψ_2² = 4x³ + b2·x² + 2·b4·x + b6, and the
//! kernel's polynomial is T·S. Over an exact field T is a gcd. Over a p-adic ring a gcd is not defined, so each
//! possible T is tried, and the quotient of the denominator by T must be a square for exactly one of them.
//!
//! In the code, `is_local` says that a ring is p-adic; `reverse(f, n)` is x^n·f(1/x), without any terms of f above
//! degree n.

use super::Isogeny;
use super::padic_division::{exact_quotient, pivot};
use crate::algebra::any::factor;
use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::error::{Error, Result};
use crate::runtime::watch;

/// The polynomial g of a given degree with g² = f/f(0) and g(0) = 1, if there is one, where 2 is not zero.
fn series_square_root(polys: &Polys<AnyRing>, f: &[Element], degree: usize) -> Result<Option<Vec<Element>>> {
    let k = &polys.0;
    let f = polys.scalar_mul(f, &k.inv(&f[0])?);
    let mut g = vec![k.one()];
    for i in 1..=degree {
        watch::checkpoint()?;
        // f_i = 2·g_i + Σ g_j·g_(i−j), over 0 < j < i.
        let mut inner = k.zero();
        for j in 1..i {
            inner = formula!(k: inner + g[j]*g[i - j]);
        }
        g.push(formula!(k: (polys.coefficient(&f, i) - inner)/2)?);
    }
    Ok(polys.equal(&polys.square(&g), &f).then_some(g))
}

/// A polynomial of a given formal degree whose square is a constant times f, if there is one.
fn square_root(polys: &Polys<AnyRing>, f: &[Element], degree: usize) -> Result<Option<Poly<AnyRing>>> {
    // The root is expanded as a series from the constant term of f or from its leading term, whichever is the better
    // divisor. `pivot` is the index of a coefficient of least valuation.
    if polys.0.is_local() && pivot(&polys.0, f)? == 0 {
        return Ok(series_square_root(polys, f, degree)?.map(|root| polys.trim(root)));
    }
    let known_degree = polys.known_degree(f).unwrap_or(0);
    let reversed = series_square_root(polys, &polys.reverse(f, known_degree), known_degree / 2)?;
    Ok(reversed.map(|root| polys.reverse(&root, known_degree / 2)))
}

impl Isogeny<AnyRing> {
    /// The polynomial whose roots are the x of the kernel's points, each once if the isogeny is separable.
    pub fn kernel(&self) -> Result<Poly<AnyRing>> {
        let k = &self.domain.ring;
        let polys = self.polys();
        let maps = self.maps()?;
        if maps.is_reduced {
            return Ok(maps.kernel.clone());
        }
        if k.is_exact_zero(&k.int(2)) {
            return factor::radical(k, &maps.x_denominator);
        }
        let degree = self.size()?;
        let mut found = Vec::new();
        // The denominator has the formal degree `degree` − 1, and T has the degree `t.len()` − 1. So S has the formal
        // degree (`degree` − `t.len()`)/2.
        for t in self.two_torsion_candidates()?.into_iter().filter(|t| t.len() <= degree) {
            let s_squared = exact_quotient(&polys, &maps.x_denominator, &t)?;
            if polys.equal(&polys.mul(&s_squared, &t), &maps.x_denominator)
                && let Some(s) = square_root(&polys, &s_squared, (degree - t.len()) / 2)?
            {
                found.push(polys.mul(&s, &t));
            }
        }
        if found.len() != 1 {
            let needed = k.precision_cap().unwrap_or(0) + 1;
            return Err(Error::precision("the kernel's points of order 2 are not known", needed));
        }
        Ok(found.swap_remove(0))
    }

    /// The polynomials that T can be. A kernel of even order has one point of order 2, or all three.
    fn two_torsion_candidates(&self) -> Result<Vec<Poly<AnyRing>>> {
        let k = &self.domain.ring;
        let polys = self.polys();
        let cubic = self.domain.two_torsion().to_vec();
        if k.is_exact() {
            return Ok(vec![polys.gcd(&cubic, &self.maps()?.x_denominator)?]);
        }
        if self.degree.is_odd() {
            return Ok(vec![polys.one()]);
        }
        let mut candidates: Vec<_> = factor::roots(k, &cubic)?.iter().map(|root| polys.linear(root)).collect();
        candidates.push(cubic);
        Ok(candidates)
    }
}
