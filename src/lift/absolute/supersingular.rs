//! The lift of a supersingular curve over GF(p) together with its Frobenius, which Carls asks for in Section 7.
//!
//! The lift exists (Deuring 1941), over Z_p\[u\] with u² = t·u − p, where t is the trace. `family.rs` has the lifts E_τ
//! of the curve. The quotient of E_τ by its canonical subgroup has the same reduction, so a change of model makes it
//! some E_τ′. Let c be the multiplier of E_τ → E_τ′, the scalar by which it acts on differentials. The lift is the τ
//! with τ′ = τ and c = u. From τ = u it is found in two phases:
//!
//! 1. c is approximately a constant divided by τ. So τ → τ·c/u gives the first digits.
//! 2. At the fixed point, τ → τ′ has the derivative u/ū = u²/p, where ū = p/u is the conjugate of u. So
//!    τ → τ + (τ′ − τ)/(1 − u²/p) is Newton's method, and doubles the digits. For t = 0 it is the mean of τ and τ′.
//!
//! That this converges is observed and not proved. But τ′ = τ and c = u are checked, so a result is always right.

use super::family::{CanonicalQuotient, SPARE_DIGITS, SupersingularFamily};
use crate::algebra::{AnyRing, Element, Ring};
use crate::curve::{Curve, Isogeny, Origin};
use crate::error::{Error, Result};
use crate::lift::subgroup::CanonicalSubgroup;
use crate::runtime::watch;

/// The number of steps that are allowed before the digits begin to double. It only bounds a search that fails.
const EARLY_STEPS: u32 = 16;

/// The fixed point τ, and the values of τ that came before it.
struct FixedPoint {
    earlier: Vec<Element>,
    tau: Element,
    /// For odd p, the canonical subgroup of E_τ.
    kernel: Option<CanonicalSubgroup>,
}

/// The τ with τ′ = τ and c = u, by the two phases above.
fn fixed_point(family: &SupersingularFamily) -> Result<FixedPoint> {
    let k = &family.centre.ring;
    let u = k.generator()?;
    // 1 − u²/p, the derivative of τ − τ′ at the fixed point.
    let slope = k.sub(&k.one(), &k.unscale(&k.square(&u), &family.p.into())?);
    let wanted = family.digits + SPARE_DIGITS;
    let mut earlier = Vec::new();
    let mut tau = u.clone();
    let mut start = None;
    for _ in 0..EARLY_STEPS + family.digits.ilog2() {
        let CanonicalQuotient { image, multiplier, kernel } = family.quotient(&family.member(&tau), start)?;
        let change = image.change_towards(&family.centre, family.free)?;
        let image_tau = family.parameter(&image.changed(&change)?);
        let c = k.mul(&multiplier, &change.u);
        let c_over_u = k.div(&c, &u)?;

        // Newton's step divides by the slope, so it is used only once c/u − 1 has a larger valuation than the slope.
        // `agreement` is the valuation of a difference, as far as it is known.
        let is_near = Some(k.agreement(&c_over_u, &k.one())?) > k.valuation(&slope, None)?;
        let agreement = k.agreement(&image_tau, &tau)?;
        if is_near && agreement >= wanted {
            return Ok(FixedPoint { earlier, tau, kernel });
        }
        watch::progress(agreement.to_f64() as usize, wanted as usize)?;
        let next = if is_near { k.add(&tau, &formula!(k: (image_tau - tau)/slope)?) } else { k.mul(&tau, &c_over_u) };

        // The subgroup depends on τ/u, so it keeps half a digit less than τ does.
        let kept_digits = (k.agreement(&next, &tau)?.to_f64() - 0.5) as u32;
        start = match kernel {
            Some(kernel) if kept_digits > 0 => Some(kernel.truncated(kept_digits)),
            _ => None,
        };
        earlier.push(tau);
        // The next round treats τ as exact, with zeros for its unknown digits.
        tau = k.pad(&next)?;
    }
    Err(Error::Internal("the lifts of a supersingular curve do not converge"))
}

/// The curves E_τ that the iteration passes, up to the first that has all the digits of the lift.
pub fn iterates(family: &SupersingularFamily) -> Result<Vec<Curve<AnyRing>>> {
    let FixedPoint { earlier, tau, .. } = fixed_point(family)?;
    let mut curves = Vec::new();
    for tau in earlier.iter().chain([&tau]) {
        curves.push(family.member(tau).map(&family.result_ring, |c| family.to_result(c))?);
    }
    curves.dedup_by(|a, b| a.equals(b));
    Ok(curves)
}

/// The endomorphism of E_τ at the fixed point.
pub fn endomorphism(family: &SupersingularFamily) -> Result<Isogeny<AnyRing>> {
    let FixedPoint { tau, kernel, .. } = fixed_point(family)?;
    let curve = family.member(&tau);
    let quotient = family.isogeny(&curve, kernel)?;
    let change = quotient.codomain.change_towards(&family.centre, family.free)?;
    let back = quotient.codomain.isomorphism_by(change, &curve)?;
    let frobenius = back.after(&quotient)?.with_origin(Origin::Maps);

    let ring = &family.result_ring;
    let frobenius = frobenius.map(ring, &|c| family.to_result(c))?;
    if !ring.equal(&frobenius.multiplier, &ring.generator()?) {
        return Err(Error::Internal("the lift of Frobenius has another multiplier"));
    }
    Ok(frobenius)
}
