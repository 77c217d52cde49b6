//! A curve whose j lies in a subfield is, up to a quadratic twist, a curve over that subfield.

use super::{Method, has_extra_automorphisms};
use crate::algebra::{Field, FiniteField, Scalar};
use crate::curve::Curve;
use crate::error::Result;

use crate::runtime::watch;
use rug::Integer;

/// The trace over the extension of degree n ≥ 1, from the trace t over a field of q elements.
pub fn extend(t: &Integer, q: &Integer, n: &Integer) -> Result<Integer> {
    watch::reserve_value(n.to_f64() * f64::from(q.significant_bits()) / 8.0, "the count over the extension")?;
    // Lucas's ladder on t_k, t_(k+1) and q^k.
    let (mut low, mut high, mut power) = (Integer::from(2), t.clone(), Integer::from(1));
    for bit in (0..n.significant_bits()).rev() {
        watch::checkpoint()?;
        let middle = low.clone() * &high - power.clone() * t;
        (low, high, power) = match n.get_bit(bit) {
            true => (middle, high.square() - power.clone() * q * 2u32, power.square() * q),
            false => (low.square() - power.clone() * 2u32, middle, power.square()),
        };
    }
    Ok(low)
}

/// A curve with the invariant j over the field that j generates.
pub fn descend(field: &FiniteField, j: &Scalar) -> Result<Curve<FiniteField>> {
    let minimal = watch::stage("field of j", || field.as_zq().minimal_polynomial(&field.pack(j)))?;
    let plain = field.as_zq().on_modulus(minimal);
    let subfield = FiniteField::new(&plain);
    Curve::with_j(&subfield, &subfield.unpack(&plain.generator()))
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let (field, j) = (&curve.ring, curve.j_invariant()?);
    if has_extra_automorphisms(curve) || !field.is_in_subfield(&j)? {
        return Method::Subfield.refuse("a j in a proper subfield, other than 0 and 1728");
    }
    let small = descend(field, &j)?;
    let t = extend(&super::trace(&small, None)?.0, &small.ring.q(), &(field.degree() / small.ring.degree()).into())?;
    Ok(t * curve.twist_class()? * Curve::with_j(field, &j)?.twist_class()?)
}
