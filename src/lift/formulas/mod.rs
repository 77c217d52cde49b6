//! Carls, Section 3: the formulas of the lift of Frobenius E → E^(p), for each kind of model.
//!
//! | Model | Odd p | p = 2 |
//! | --- | --- | --- |
//! | y² = x(x − a)(x − b) | `legendre.rs`, Theorem 3.1 | `mestre.rs`, Proposition 3.4 |
//! | Any other | `velu.rs`, and `three.rs` for p = 3 | `velu_even.rs` |
//!
//! In each file `image` gives E^(p) alone, and `isogeny` gives the maps too. `legendre.rs` and `velu.rs` are handed the
//! kernel polynomial V, which `../subgroup/` finds.

mod cubic_algebra;
pub mod legendre;
pub mod mestre;
pub mod three;
pub mod velu;
pub mod velu_even;

use crate::algebra::{Poly, Ring};
use crate::curve::{Curve, Isogeny};
use crate::error::Result;

/// E^(p) for odd p, from the kernel polynomial.
pub fn image<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Curve<R>> {
    match &curve.legendre {
        Some(roots) => legendre::image(&curve.ring, roots, v, p),
        None => velu::image(curve, v, p),
    }
}

/// E → E^(p) for odd p, from the kernel polynomial.
pub fn isogeny<R: Ring>(curve: &Curve<R>, v: &Poly<R>, p: usize) -> Result<Isogeny<R>> {
    match &curve.legendre {
        Some(roots) => legendre::isogeny(curve, roots, v, p),
        None => velu::isogeny(curve, v, p),
    }
}
