//! The isogeny with a given kernel, by Vélu's formulas (Vélu 1971), in the form that needs only the kernel's polynomial
//! ψ (Kohel 1996, 2.4). They hold over any exact field, and take a few products and remainders of the degree of ψ.
//!
//! Write the curve as y² + h·y = f, with h = a1·x + a3 and a monic cubic f. Take one point Q from each pair ±Q of the
//! kernel's nonzero points, and let δ = x − x_Q. The polynomial ψ is the product of these δ. Then the isogeny
//! (x, y) → (X, Y) and its codomain are given by
//!
//! ```text
//! X = x + Σ (t_Q/δ + u_Q/δ²),        Y = y·dX/dx − Σ (a1·t_Q/δ + c_Q/δ² + h·u_Q/δ³),
//!
//! a4′ = a4 − 5·Σ t_Q,                a6′ = a6 − b2·Σ t_Q − 7·Σ w_Q,        w_Q = u_Q + x_Q·t_Q,
//! ```
//!
//! and the codomain has the same a1, a2 and a3. In the table, x, y, f, f′ and h stand for their values at Q:
//!
//! | | t | u | c |
//! | --- | --- | --- | --- |
//! | 2Q ≠ 0 | 6x² + b2·x + b4 | 4x³ + b2·x² + 2·b4·x + b6 | a1·u + f′·h − 2·a1·f |
//! | 2Q = 0 | f′ − a1·y | 0 | −t·y |
//!
//! No root of ψ is needed. For a polynomial g, the sum S = Σ g(x_Q)/δ equals (g·ψ′ mod ψ)/ψ. Differentiating in x gives
//! Σ g(x_Q)/δ² = −S′ and Σ g(x_Q)/δ³ = S″/2.

use super::Isogeny;
use super::maps::{MapParts, Maps};
use crate::algebra::{AnyRing, Element, Poly, Polys, Ring};
use crate::curve::{BInvariants, Curve};
use crate::error::{CurveError, Result};

/// Four polynomials, one for each g among t, u, c and w. They are used in two ways: as the formulas that give g_Q from
/// x_Q, and as the numerators of the sums Σ g_Q/δ over the denominator ψ.
struct VeluTerms {
    t: Poly<AnyRing>,
    u: Poly<AnyRing>,
    c: Poly<AnyRing>,
    w: Poly<AnyRing>,
}

impl VeluTerms {
    /// The formulas for t, u and c, completed by w = u + x·t.
    fn new(polys: &Polys<AnyRing>, t: Poly<AnyRing>, u: Poly<AnyRing>, c: Poly<AnyRing>) -> Self {
        let w = polys.add(&u, &polys.shift(&t, 1));
        Self { t, u, c, w }
    }
}

/// f″/2, which also exists in characteristic 2.
fn half_second_derivative(polys: &Polys<AnyRing>, f: &[Element]) -> Poly<AnyRing> {
    polys.trim(f.iter().zip(0i64..).skip(2).map(|(c, i)| polys.0.times(i * (i - 1) / 2, c)).collect())
}

impl Curve<AnyRing> {
    /// The separable isogeny whose kernel has the monic polynomial ψ. The caller must know that ψ is the polynomial of
    /// a subgroup, since this is not checked.
    pub fn isogeny_with_kernel(&self, psi: &Poly<AnyRing>) -> Result<Isogeny<AnyRing>> {
        let k = &self.ring;
        let polys = Polys(k.clone());
        let n = psi.len() - 1;
        // ψ is the product of a factor for the points of order 2 and a factor for the other points.
        let psi_order_two = polys.gcd(psi, &polys.trim(self.two_torsion().to_vec()))?;
        let psi_other = polys.quotient(psi, &psi_order_two)?;
        let VeluTerms { t, u, c, w } = self.velu_numerators(&psi_other, &psi_order_two)?;

        // Σ g(x_Q) is the coefficient of x^(n−1) in the numerator of Σ g(x_Q)/δ.
        let sum = |g: &Poly<AnyRing>| if n == 0 { k.zero() } else { polys.coefficient(g, n - 1) };
        let b2 = self.b_invariants().b2;
        let mut codomain = self.general_model();
        codomain.a4 = formula!(k: self.a4 - 5*sum(&t));
        codomain.a6 = formula!(k: self.a6 - b2*sum(&t) - 7*sum(&w));

        // The numerator of X over the denominator ψ², and the numerators of Y over ψ³.
        let d_psi = polys.derivative(psi);
        let psi_squared = polys.square(psi);
        let over_delta_squared = |g: &Poly<AnyRing>| formula!(polys: g*d_psi - polys.derivative(g)*psi);
        let u_over_delta_squared = over_delta_squared(&u);
        let x_numerator = formula!(polys: polys.shift(&psi_squared, 1) + t*psi + u_over_delta_squared);
        let y_numerator = polys.slope_over_square(&x_numerator, psi);
        let h = self.y_coefficient();
        let mut y_offset = polys.zero();
        if !h.is_empty() || !c.is_empty() {
            let half_dd_u = half_second_derivative(&polys, &u);
            let half_dd_psi = half_second_derivative(&polys, psi);
            let u_over_delta_cubed =
                formula!(polys: half_dd_u*psi_squared + u_over_delta_squared*d_psi - u*half_dd_psi*psi);
            let a1 = polys.constant(self.a1.clone());
            y_offset = formula!(polys: -a1*t*psi_squared - over_delta_squared(&c)*psi - h*u_over_delta_cubed);
        }

        // A point of order 2 gives X only a simple pole, so the factor of those points cancels once from each fraction.
        let has_odd_order = psi_order_two.len() == 1;
        let cancel = |f: Poly<AnyRing>| if has_odd_order { Ok(f) } else { polys.quotient(&f, &psi_order_two) };
        let mut maps = Maps::new(MapParts {
            x_numerator: cancel(x_numerator)?,
            x_denominator: cancel(psi_squared)?,
            y_numerator: cancel(y_numerator)?,
            kernel: psi.clone(),
            kernel_degree: n,
        });
        maps.y_offset = cancel(y_offset)?;
        // The kernel has zero, two points for each root of `psi_other`, and one for each root of `psi_order_two`.
        let degree = 1 + 2 * (psi_other.len() - 1) + (psi_order_two.len() - 1);
        // Vélu's isogeny preserves the invariant differential.
        let multiplier = k.one();
        Ok(Isogeny::with_maps(self, codomain, degree, maps, multiplier))
    }

    /// [`Curve::isogeny_with_kernel`] for any polynomial, which is refused unless it is a kernel's.
    ///
    /// A rational map between the curves that keeps zero is an isogeny (Silverman, III.4.8), and its poles are its
    /// kernel.
    pub fn checked_isogeny(&self, f: &[Element]) -> Result<Isogeny<AnyRing>> {
        let polys = Polys(self.ring.clone());
        let psi = polys.monic(f).map_err(|_| CurveError::NotAKernel("it is zero"))?;
        if !polys.is_squarefree(&psi)? {
            return Err(CurveError::NotAKernel("it has a repeated root").into());
        }
        let isogeny = self.isogeny_with_kernel(&psi)?;
        if self.ring.is_zero(&isogeny.codomain.discriminant()) || !isogeny.lands_on_codomain()? {
            return Err(CurveError::NotAKernel("its roots are not the x of a subgroup").into());
        }
        Ok(isogeny)
    }

    /// The numerators of the four sums Σ g_Q/δ over the denominator ψ = `psi_other`·`psi_order_two`.
    fn velu_numerators(&self, psi_other: &Poly<AnyRing>, psi_order_two: &Poly<AnyRing>) -> Result<VeluTerms> {
        let polys = Polys(self.ring.clone());
        let general = self.general_velu_terms();
        let order_two = self.order_two_velu_terms(psi_order_two)?;
        // Over the roots of one factor of ψ, the sum is (g·factor′ mod factor)/factor.
        let numerator_of_sum =
            |g: &Poly<AnyRing>, factor: &Poly<AnyRing>| polys.rem(&polys.mul(g, &polys.derivative(factor)), factor);
        let numerator = |g_other: &Poly<AnyRing>, g_order_two: &Poly<AnyRing>| -> Result<Poly<AnyRing>> {
            let over_other = numerator_of_sum(g_other, psi_other)?;
            let over_order_two = numerator_of_sum(g_order_two, psi_order_two)?;
            Ok(formula!(polys: over_other*psi_order_two + over_order_two*psi_other))
        };
        Ok(VeluTerms {
            t: numerator(&general.t, &order_two.t)?,
            u: numerator(&general.u, &order_two.u)?,
            c: numerator(&general.c, &order_two.c)?,
            w: numerator(&general.w, &order_two.w)?,
        })
    }

    /// The first row of the table.
    fn general_velu_terms(&self) -> VeluTerms {
        let polys = Polys(self.ring.clone());
        let BInvariants { b2, b4, .. } = self.b_invariants();
        let a1 = polys.constant(self.a1.clone());
        let f = self.right_side();
        let t = polys.trim(vec![b4, b2, self.ring.int(6)]);
        let u = polys.trim(self.two_torsion().to_vec());
        let c = formula!(polys: a1*u + polys.derivative(&f)*self.y_coefficient() - 2*a1*f);
        VeluTerms::new(&polys, t, u, c)
    }

    /// The second row of the table, at the roots of `psi_order_two`.
    fn order_two_velu_terms(&self, psi_order_two: &[Element]) -> Result<VeluTerms> {
        let k = &self.ring;
        let polys = Polys(k.clone());
        let a1 = polys.constant(self.a1.clone());
        let f = self.right_side();
        // The y of the points of order 2, as a polynomial in x. If the factor is constant, `[_]`, there is no such
        // point. Where 2 is a unit, y = −h/2.
        let y = match psi_order_two {
            [_] => polys.zero(),
            // In characteristic 2 there is at most one point of order 2. The factor is then monic and linear, and its
            // constant term is its root, as −1 = 1. At that point h = 0, so y = √f.
            [x, _] if k.is_zero(&k.int(2)) => polys.constant(k.sqrt(&polys.evaluate(&f, x))?),
            _ => formula!(polys: (-self.y_coefficient())/2)?,
        };
        let t = formula!(polys: polys.derivative(&f) - a1*y);
        let c = formula!(polys: -t*y);
        Ok(VeluTerms::new(&polys, t, polys.zero(), c))
    }
}

/// Vélu's formulas for a curve y² = f(x) and a kernel of odd order ℓ. Here ψ need not be monic. The formulas divide by
/// nothing, and so they serve p-adic rings.
impl<R: Ring> Polys<R> {
    /// The numerator over ψ² of the x-map, which is L − 2f′·ψ′/ψ − 4f·(ψ′/ψ)′. Here ψ is `kernel`, and L is the
    /// `linear_part` ℓ·x + constant. Vélu's own constant is −2·Σ x_Q, and any other translates the codomain.
    pub fn velu_numerator(&self, f: &Poly<R>, kernel: &Poly<R>, linear_part: &Poly<R>) -> Poly<R> {
        let polys = self;
        let d_f = polys.derivative(f);
        let d_kernel = polys.derivative(kernel);
        let dd_kernel = polys.derivative(&d_kernel);
        let cofactor = formula!(polys: linear_part*kernel - 2*d_f*d_kernel - 4*f*dd_kernel);
        formula!(polys: cofactor*kernel + (4*f)*d_kernel^2)
    }

    /// The numerator over ψ³ of the derivative of numerator/ψ², where ψ is `kernel`.
    pub fn slope_over_square(&self, numerator: &Poly<R>, kernel: &Poly<R>) -> Poly<R> {
        let polys = self;
        formula!(polys: polys.derivative(numerator)*kernel - 2*numerator*polys.derivative(kernel))
    }
}
