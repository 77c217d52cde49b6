//! The kernel polynomial V of a subgroup that a user names, with the hypotheses of Carls's Theorem 3.1 checked. The
//! subgroup has an odd prime order p, and V = ∏ (1 − x/x(Q)) over one of each pair ±Q of its nonzero points. So V has
//! degree n = (p − 1)/2.
//!
//! The work is done in u = 1/x, where the kernel of reduction is u ≡ 0. The u of the points must be roots of R, which
//! is the division polynomial ψ_p reversed (`hensel.rs`). From one point Q, the others are its multiples, with
//! x(k·Q) = x − ψ_(k−1)·ψ_(k+1)/ψ_k².
//!
//! In the code, `is_local` says that a ring is p-adic; `is_zero` also holds for a p-adic value whose known digits all
//! vanish, while `is_exact_zero` does not; `reverse(f, n)` is x^n·f(1/x), without any terms of f above degree n.

use super::hensel::{reversed, reversed_psi};
use crate::algebra::{AnyRing, DivRem, Element, Polys, Quotient, Ring};
use crate::curve::{Curve, DivisionPolynomials, MultipleTerms};
use crate::error::{Error, LiftError, Result};

/// How a user names a kernel.
pub enum GivenKernel {
    /// The x of a generator.
    Abscissa(Element),
    /// The polynomial of the x of its points.
    Polynomial(Vec<Element>),
}

impl GivenKernel {
    /// V. If the kernel is given by a polynomial, the caller must still check that its roots form a subgroup.
    pub(in crate::lift) fn kernel_polynomial(&self, curve: &Curve<AnyRing>, p: usize) -> Result<Vec<Element>> {
        let ring = &curve.ring;
        let polys = Polys(ring.clone());
        let n = p / 2;
        match self {
            Self::Abscissa(x) => {
                let u = ring.inv(x).map_err(|_| outside_kernel_of_reduction())?;
                let factor = checked_factor(curve, polys.linear(&u), p)?;
                // The factor is linear and monic, so its root is minus its constant term.
                generated_by(curve, &ring.neg(&factor[0]), n)
            }
            Self::Polynomial(f) => {
                if polys.degree(f)? != Some(n) {
                    let reason = format!("the polynomial of a subgroup of order {p} has degree {n}");
                    return Err(LiftError::BadKernel(reason).into());
                }
                if ring.is_zero(&f[0]) {
                    return Err(outside_kernel_of_reduction());
                }
                let w = checked_factor(curve, polys.monic(&polys.reverse(f, n))?, p)?;
                Ok(polys.reverse(&w, n))
            }
        }
    }
}

fn outside_kernel_of_reduction() -> Error {
    LiftError::BadKernel("it does not lie in the kernel of reduction, where x is not integral".into()).into()
}

/// Checks that the monic polynomial `w` divides R and, over a p-adic ring, that its roots reduce to zero. Returns `w`
/// with only as much precision as R determines.
fn checked_factor(curve: &Curve<AnyRing>, mut w: Vec<Element>, p: usize) -> Result<Vec<Element>> {
    let ring = &curve.ring;
    let polys = Polys(ring.clone());
    let modulo_square = Quotient::new(ring.clone(), polys.square(&w))?;
    let DivRem { quotient: cofactor, remainder } = polys.div_rem(&reversed_psi(curve, &modulo_square, p)?, &w)?;
    if !polys.is_zero(&remainder) {
        let reason = format!("it generates no subgroup of order {p}, as it is no zero of psi_{p}");
        return Err(LiftError::BadKernel(reason).into());
    }
    if !polys.is_exact_zero(&remainder) {
        // The remainder is zero only to its precision. So Hensel's correction is zero to some precision too, and adding
        // it lowers the precision of w to that.
        let correction = polys.rem(&polys.mul(&remainder, &polys.inverse_mod(&cofactor, &w)?), &w)?;
        w = polys.add(&w, &correction);
    }
    // The roots of a monic polynomial reduce to zero exactly if all its lower coefficients do.
    if ring.is_local() && !w[..w.len() - 1].iter().all(|c| reduces_to_zero(ring, c)) {
        return Err(outside_kernel_of_reduction());
    }
    Ok(w)
}

fn reduces_to_zero(ring: &AnyRing, a: &Element) -> bool {
    match (ring.residue_field(), ring.reduce(a)) {
        (Ok(field), Ok(residue)) => field.is_zero(&residue),
        _ => false,
    }
}

/// ∏ (1 − x/x(k·Q)) over k = 1, …, n, for the point Q with 1/x(Q) = u.
fn generated_by(curve: &Curve<AnyRing>, u: &Element, n: usize) -> Result<Vec<Element>> {
    let ring = &curve.ring;
    let polys = Polys(ring.clone());
    let mut division = DivisionPolynomials::new(curve, ring.clone(), |f| polys.evaluate(&reversed(f), u));
    let mut v = polys.one();
    for k in 1..=n {
        // With the polynomials reversed, x(k·Q) = (1 − neighbours/square)/u, where `neighbours` is ψ_(k−1)·ψ_(k+1) and
        // `square` is ψ_k². The first has one degree more in x, which gives the factor 1/u.
        let MultipleTerms { square, neighbours } = division.multiple(k)?;
        let u_k = formula!(ring: (u*square)/(square - neighbours)).map_err(|_| outside_kernel_of_reduction())?;
        v = polys.mul(&v, &vec![ring.one(), ring.neg(&u_k)]);
    }
    Ok(v)
}
