//! What one prime ℓ tells about the trace t of y² = x³ + A·x + B over GF(q) (Schoof 1995, section 6).
//!
//! Take a polynomial U with a root for each subgroup of order ℓ. Its roots in the field, those of gcd(U, x^q − x),
//! belong to the rational subgroups. If U has such a root, ℓ is an Elkies prime, and `eigenvalue.rs` gives t mod ℓ.
//! Otherwise ℓ is an Atkin prime, and `atkin.rs` gives some candidates. Most of SEA's time goes to x^q mod U.

use super::cost::SeaCosts;
use super::eisenstein::EisensteinValues;
use super::elkies::ElkiesImage;
use super::modular::ModularPolynomial;
use super::plan::TraceResidues;
use super::table::ModularTable;
use super::{atkin, eigenvalue};
use crate::algebra::factor::finite::split_roots;
use crate::algebra::quotient::{Frobenius, PackedQuotient};
use crate::algebra::{FiniteField, Polys, Ring, Scalar};
use crate::curve::Curve;
use crate::error::Result;

/// The trace modulo 2. As q is odd, it has the parity of the number of points.
pub fn modulo_two(curve: &Curve<FiniteField>) -> Result<Option<TraceResidues>> {
    let trace = if curve.has_two_torsion()? { 0 } else { 1 };
    Ok(Some(TraceResidues { l: 2, traces: vec![trace] }))
}

/// The traces modulo 3. The two nonzero points of a subgroup of order 3 have the same x, so U is the division
/// polynomial ψ_3.
pub fn modulo_three(curve: &Curve<FiniteField>, costs: &SeaCosts) -> Result<Option<TraceResidues>> {
    let polys = Polys(curve.ring.clone());
    from_subgroups(curve, &polys.monic(&curve.psi_3())?, costs, |root| Ok(polys.linear(root)))
}

/// The traces modulo a prime ℓ ≥ 5 of the table. `values` are the curve's E4 and E6. The result is `None` if ℓ gives no
/// information, as happens when all rational roots of U are multiple.
pub fn modulo(
    curve: &Curve<FiniteField>,
    values: &EisensteinValues<FiniteField>,
    l: usize,
    table: &ModularTable,
    costs: &SeaCosts,
) -> Result<Option<TraceResidues>> {
    let modular = ModularPolynomial::new(values, l, table)?;
    from_subgroups(curve, &modular.polynomial, costs, |root| ElkiesImage::new(values, &modular, root)?.kernel(curve, l))
}

/// The traces from U, where `kernel_at` gives the polynomial of the subgroup at a simple root.
fn from_subgroups(
    curve: &Curve<FiniteField>,
    u: &[Scalar],
    costs: &SeaCosts,
    kernel_at: impl Fn(&Scalar) -> Result<Vec<Scalar>>,
) -> Result<Option<TraceResidues>> {
    let k = &curve.ring;
    // U has degree ℓ + 1, and so ℓ + 2 coefficients.
    let l = u.len() - 2;
    let ring = PackedQuotient::new(k, u)?;
    let x_to_q = Frobenius::of_prime(k, &ring)?.x_to_q()?;
    let roots = split_roots(k, ring.gcd(&ring.sub(&x_to_q, &ring.x()))?)?;
    if roots.is_empty() {
        return Ok(Some(TraceResidues { l, traces: atkin::traces(&ring, u, &x_to_q, costs)? }));
    }
    // Two subgroups that share a root need not be rational.
    let polys = Polys(k.clone());
    let derivative = polys.derivative(u);
    let Some(simple) = roots.iter().find(|root| !k.is_zero(&polys.evaluate(&derivative, root))) else {
        return Ok(None);
    };
    let trace = eigenvalue::trace(curve, &kernel_at(simple)?)?;
    Ok(trace.map(|trace| TraceResidues { l, traces: vec![trace] }))
}
