//! Counting the points above each x (Silverman, V.1).
//!
//! With zero they are q + 1 − t, so t = q − Σ (the points above x). Each term costs a quadratic character
//! (`curve/point/finite.rs`).

use super::Method;
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

const LARGEST_FIELD: usize = 1 << 24;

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
