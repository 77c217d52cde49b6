//! Counting the points above each x (Silverman, V.1).
//!
//! Over a field of q elements, a curve with the trace t has q + 1 − t points, one of which is at infinity. So
//! t = q − Σ_x (the number of points with the abscissa x). Each term costs a quadratic character
//! (`curve/point/finite.rs`).

use super::Method;
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The largest q that is enumerated.
const LARGEST_FIELD: usize = 1 << 24;

/// The trace of Frobenius.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let field = &curve.ring;
    let Some(q) = field.q().to_usize().filter(|&q| q <= LARGEST_FIELD) else {
        return Method::Enumerate.refuse("a field of at most 2^24 elements");
    };
    watch::stage("enumeration", || {
        let mut trace = Integer::from(q);
        for index in 0..q {
            watch::progress(index, q)?;
            let x = field.unpack(&field.as_zq().element_number(index.into()));
            trace -= curve.points_above(&x)?;
        }
        Ok(trace)
    })
}
