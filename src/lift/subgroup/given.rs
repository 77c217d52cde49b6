//! The kernel polynomial V of a subgroup that a user names, with the hypotheses of Theorem 3.1 checked.
//!
//! The work is done in u = 1/x, where the kernel of reduction is u ≡ 0. The points must be roots of R, which is the
//! division polynomial ψ_p reversed (`hensel.rs`). From one point Q, the others are its multiples, with
//! x(k·Q) = x − ψ_(k−1)·ψ_(k+1)/ψ_k².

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
    /// V. Whether a polynomial's roots form a group is left to the caller.
    pub(in crate::lift) fn kernel_polynomial(&self, curve: &Curve<AnyRing>, p: usize) -> Result<Vec<Element>> {
        let ring = &curve.ring;
        let polys = Polys(ring.clone());
        let n = p / 2;
        match self {
            Self::Abscissa(x) => {
                let u = ring.inv(x).map_err(|_| outside_kernel_of_reduction())?;
                let factor = checked_factor(curve, polys.linear(&u), p)?;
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

/// A monic `w`, if it divides R and over a p-adic ring its roots reduce to zero. It has the precision to which R pins
/// it down.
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
        // Hensel's correction is zero, and its error term is that of w.
        let correction = polys.rem(&polys.mul(&remainder, &polys.inverse_mod(&cofactor, &w)?), &w)?;
        w = polys.add(&w, &correction);
    }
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
        // With the polynomials reversed, x(k·Q) = (1 − neighbours/square)/u.
        let MultipleTerms { square, neighbours } = division.multiple(k)?;
        let u_k = formula!(ring: (u*square)/(square - neighbours)).map_err(|_| outside_kernel_of_reduction())?;
        v = polys.mul(&v, &vec![ring.one(), ring.neg(&u_k)]);
    }
    Ok(v)
}
