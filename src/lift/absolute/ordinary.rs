//! The absolute Frobenius of an ordinary curve over GF(p^d), on its canonical lift E.
//!
//! Let σ be the Frobenius automorphism of Z_q, with q = p^d. The lift of x → x^p takes E to a model of σ(E). So d such
//! lifts in a row lead back to a model of E (Carls, Corollary 2.6), and a change of model near the identity then leads
//! to E itself.

use crate::algebra::AnyRing;
use crate::curve::{Curve, Isogeny, Origin};
use crate::error::{Error, Result};
use crate::lift::canonical::canonical_lift;
use crate::lift::frobenius::frobenius_lift;
use crate::runtime::watch;
use rug::Integer;

/// The endomorphism, as a chain of d isogenies of degree p.
pub fn endomorphism(curve: &Curve<AnyRing>, digits: &Integer) -> Result<Isogeny<AnyRing>> {
    let lift = canonical_lift(curve, digits)?;
    let d = curve.ring.absolute_degree();
    let p = curve.finite()?.over_zq()?.small_p()?;
    // The maps of each isogeny have about 6p coefficients.
    watch::reserve_value(6.0 * (p * d) as f64 * lift.ring.bytes(&lift.discriminant()), "the lifts of Frobenius")?;

    let mut steps = Vec::new();
    // An ordinary p-adic curve needs neither a kernel nor a prime to be named.
    let mut last = frobenius_lift(&lift, None, None)?;
    for done in 1..d {
        watch::progress(done, d)?;
        let next = frobenius_lift(&last.codomain, None, None)?;
        steps.push(last);
        last = next;
    }
    let change = last.codomain.change_towards(&lift, curve.free_coefficient()?)?;
    if !last.codomain.changed(&change)?.equals(&lift) {
        return Err(Error::Internal("the conjugates of the canonical lift do not close"));
    }
    let back = last.codomain.isomorphism_by(change, &lift)?;
    steps.push(back.after(&last)?.with_origin(Origin::Maps));
    Isogeny::chain(&steps)
}
