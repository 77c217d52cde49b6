//! The kernel polynomial V of the lift of Frobenius, for odd p, as a factor of the division polynomial ψ_p (Carls,
//! Algorithm 5.2).
//!
//! Let R(u) = u^e·ψ_p(1/u) be ψ_p reversed, where e = (p² − 1)/2 is its formal degree, that is, its degree in
//! characteristic 0. Let n = (p − 1)/2. With ordinary reduction, R mod p is u^n times a polynomial that is prime to u
//! (Proposition 4.4). Hensel's lemma lifts u^n to a monic factor W, and V is W reversed.
//!
//! A step of Hensel's method needs only R mod W². The recurrence for ψ_p runs in that quotient, so no polynomial of
//! degree p²/2 appears, and a step costs O(log p) products of polynomials of degree p.
//!
//! In the code, `reverse(f, n)` is x^n·f(1/x), without any terms of f above degree n.

use crate::algebra::padic::hensel::{self, CompleteLocalRing};
use crate::algebra::{Poly, Polys, Quotient, Ring};
use crate::curve::{Curve, DivisionPolynomials};
use crate::error::Result;

/// A polynomial reversed at its formal degree, even if its top coefficient is zero.
pub(super) fn reversed<T: Clone>(f: &[T]) -> Vec<T> {
    f.iter().rev().cloned().collect()
}

/// R in a quotient of the polynomials over the curve's ring.
pub(super) fn reversed_psi<R: Ring>(curve: &Curve<R>, quotient: &Quotient<R>, p: usize) -> Result<Poly<R>> {
    if p == 3 {
        return Ok(quotient.reduce(reversed(&curve.psi_3())));
    }
    DivisionPolynomials::new(curve, quotient.clone(), |f| quotient.reduce(reversed(f))).f(p)
}

/// V, for a curve with ordinary reduction.
pub fn by_hensel<R: CompleteLocalRing>(curve: &Curve<R>, p: usize) -> Result<Poly<R>> {
    let ring = &curve.ring;
    let n = p / 2;
    let start = Polys(ring.with_digits(1)).monomial(n);
    let w = hensel::lift_factor(ring, &start, |modulo_square| {
        // The coefficients of this quotient have only the precision of the present step.
        let low = modulo_square.base();
        reversed_psi(&curve.map(low, |c| low.change_precision(ring, c))?, modulo_square, p)
    })?;
    Ok(Polys(ring.clone()).reverse(&w, n))
}
