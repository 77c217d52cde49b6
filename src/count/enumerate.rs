//! Counting the points above each x.

use super::Method;
use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The size of field up to which no other method is faster.
pub const FASTEST_UP_TO: u32 = 64;

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let Some(q) = curve.ring.q().to_usize().filter(|&q| q <= 1 << 24) else {
        return Method::Enumerate.refuse("a field of at most 2^24 elements");
    };
    watch::stage("enumeration", || {
        (0..q).try_fold(Integer::from(q), |trace, index| {
            watch::progress(index, q)?;
            Ok(trace - curve.points_above(&curve.ring.unpack(&curve.ring.as_zq().element_number(index.into())))?)
        })
    })
}
