//! The kernel polynomial V = ∏ (1 − x/x(Q)), over half the points Q ≠ 0 of a subgroup of order p.
//!
//! Its reverse W is a monic factor of R, which is ψ_p reversed at its formal degree.

pub mod ladder;
use crate::algebra::padic::hensel::{self, CompleteLocalRing};
use crate::algebra::{AnyRing, DivRem, Element, Poly, Polys, Quotient, Ring};
use crate::curve::MultipleTerms;
use crate::curve::{Curve, DivisionPolynomials};
use crate::error::{Error, LiftError, Result};

/// How a user names a kernel.
pub enum GivenKernel {
    /// The x of a generator.
    Abscissa(Element),
    /// The polynomial of the x of its points.
    Polynomial(Vec<Element>),
}

fn reversed<T: Clone>(f: &[T]) -> Vec<T> {
    f.iter().rev().cloned().collect()
}

/// R mod W². The recurrence runs in the quotient, so no polynomial of degree p²/2 appears.
fn class_of_r<R: Ring>(curve: &Curve<R>, square: &Quotient<R>, p: usize) -> Result<Poly<R>> {
    if p == 3 {
        return Ok(square.reduce(reversed(&curve.psi_3())));
    }
    DivisionPolynomials::new(curve, square.clone(), |f| square.reduce(reversed(f))).f(p)
}

/// Algorithm 5.2, for ordinary reduction: by Proposition 4.4, W is the one factor of R above x^n.
pub fn canonical<R: CompleteLocalRing>(curve: &Curve<R>, p: usize) -> Result<Poly<R>> {
    let ring = &curve.ring;
    let w = hensel::lift_factor(ring, &Polys(ring.with_digits(1)).monomial(p / 2), |square| {
        class_of_r(&curve.map(square.base(), |c| square.base().change_precision(ring, c))?, square, p)
    })?;
    Ok(Polys(ring.clone()).reverse(&w, p / 2))
}

/// A monic `w` that divides R, with the precision to which that pins it down.
fn confirmed(curve: &Curve<AnyRing>, w: Vec<Element>, p: usize) -> Result<Vec<Element>> {
    let polys = Polys(curve.ring.clone());
    let square = Quotient::new(curve.ring.clone(), polys.square(&w))?;
    let DivRem { quotient: cofactor, remainder: error } = polys.div_rem(&class_of_r(curve, &square, p)?, &w)?;
    if !polys.is_zero(&error) {
        return Err(LiftError::BadKernel(format!(
            "it generates no subgroup of order {p}, as it is no zero of psi_{p}"
        ))
        .into());
    } else if error.is_empty() {
        return Ok(w);
    }
    // Newton's correction is zero, and its error term is that of w.
    Ok(polys.add(&w, &polys.rem(&polys.mul(&error, &polys.inverse_mod(&cofactor, &w)?), &w)?))
}

/// V for the kernel that a user names. Whether a polynomial's roots form a group is left to the caller.
pub fn given(curve: &Curve<AnyRing>, kernel: &GivenKernel, p: usize) -> Result<Vec<Element>> {
    let (ring, polys, n) = (&curve.ring, Polys(curve.ring.clone()), p / 2);
    let outside = || {
        Error::Lift(LiftError::BadKernel("it does not lie in the kernel of reduction, where x is not integral".into()))
    };
    let w = match kernel {
        GivenKernel::Abscissa(t) => polys.linear(&ring.inv(t).map_err(|_| outside())?),
        GivenKernel::Polynomial(f) if polys.degree(f)? != Some(n) => {
            return Err(
                LiftError::BadKernel(format!("the polynomial of a subgroup of order {p} has degree {n}")).into()
            );
        }
        GivenKernel::Polynomial(f) if ring.is_zero(&f[0]) => return Err(outside()),
        GivenKernel::Polynomial(f) => polys.monic(&polys.reverse(f, n))?,
    };
    let w = confirmed(curve, w, p)?;
    if ring.is_local()
        && !w[..w.len() - 1]
            .iter()
            .all(|c| ring.reduce(c).is_ok_and(|c| ring.residue_field().is_ok_and(|field| field.is_zero(&c))))
    {
        return Err(outside());
    } else if matches!(kernel, GivenKernel::Polynomial(_)) {
        return Ok(polys.reverse(&w, n));
    }
    let u = ring.neg(&w[0]);
    let mut division = DivisionPolynomials::new(curve, ring.clone(), |f| polys.evaluate(&reversed(f), &u));
    (1..=n).try_fold(polys.one(), |v, k| {
        let MultipleTerms { square, neighbours } = division.multiple(k)?;
        let inverse_x = ring.div(&ring.mul(&u, &square), &ring.sub(&square, &neighbours)).map_err(|_| outside())?;
        Ok(polys.mul(&v, &vec![ring.one(), ring.neg(&inverse_x)]))
    })
}
