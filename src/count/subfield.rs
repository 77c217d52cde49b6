//! Counting over the field that j generates, for j ≠ 0, 1728.
//!
//! Up to a quadratic twist, which changes the sign of the trace, the curve is defined over that field. If its Frobenius
//! over that field has the eigenvalues α and β, the trace over the extension of degree n is t_n = αⁿ + βⁿ (Silverman,
//! V.2.3.1).

use super::{Method, fastest_trace, has_extra_automorphisms};
use crate::algebra::{Field, FiniteField, Scalar};
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The trace of Frobenius of a curve whose j lies in a proper subfield.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let field = &curve.ring;
    let j = curve.j_invariant()?;
    if has_extra_automorphisms(curve) || !field.is_in_subfield(&j)? {
        return Method::Subfield.refuse("a j in a proper subfield, other than 0 and 1728");
    }
    let small = over_field_of_j(field, &j)?;
    let n = field.degree() / small.ring.degree();
    let t = extend(&fastest_trace(&small)?, &small.ring.q(), &n.into())?;
    // Over the large field, `small` becomes the curve that `with_j` gives there. The product of the two `twist_class`
    // is 1 if the given curve is isomorphic to that one, and −1 if it is its twist.
    let sign = curve.twist_class()? * Curve::with_j(field, &j)?.twist_class()?;
    Ok(t * sign)
}

/// A curve with the invariant j over the field that j generates.
pub fn over_field_of_j(field: &FiniteField, j: &Scalar) -> Result<Curve<FiniteField>> {
    let minimal = watch::stage("field of j", || field.as_zq().minimal_polynomial(&field.pack(j)))?;
    let zq = field.as_zq().on_modulus(minimal);
    let subfield = FiniteField::new(&zq);
    Curve::with_j(&subfield, &subfield.unpack(&zq.generator()))
}

/// The trace t_n over the extension of degree n ≥ 1, from the trace t over a field of q elements.
///
/// The t_k are a Lucas sequence, with t_2k = t_k² − 2·q^k and t_(2k+1) = t_k·t_(k+1) − t·q^k.
pub fn extend(t: &Integer, q: &Integer, n: &Integer) -> Result<Integer> {
    watch::reserve_value(n.to_f64() * f64::from(q.significant_bits()) / 8.0, "the count over the extension")?;
    // t_k, t_(k+1) and q^k, where k is the number that the bits of n read so far form.
    let mut low = Integer::from(2);
    let mut high = t.clone();
    let mut power = Integer::from(1);
    for bit in (0..n.significant_bits()).rev() {
        watch::checkpoint()?;
        let middle = low.clone() * &high - power.clone() * t;
        if n.get_bit(bit) {
            low = middle;
            high = high.square() - power.clone() * q * 2u32;
            power = power.square() * q;
        } else {
            low = low.square() - power.clone() * 2u32;
            high = middle;
            power = power.square();
        }
    }
    Ok(low)
}
