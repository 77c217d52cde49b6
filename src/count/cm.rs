//! Counting for j = 0 and j = 1728, by complex multiplication (Ireland and Rosen, chapter 18).
//!
//! The field has q = p^d elements. For p ≥ 5 the curve is y² = x³ + κ or y² = x³ + κ·x, and its automorphisms are the
//! w-th roots of unity, with w = 6 or 4. Its Frobenius is that of the curve with κ = 1, times the root of unity
//! κ^((q − 1)/w) or its inverse.
//!
//! - If p ≢ 1 mod w the curve is supersingular, and for κ = 1 the square of the Frobenius of GF(p) is −p.
//! - If p ≡ 1 mod w the curve is ordinary, and for κ = 1 the Frobenius of GF(p) is an element of norm p in Z\[ζ_w\].
//!   Cornacchia's algorithm finds that element up to a root of unity, and the trace mod p determines the root of unity.
//!
//! The cost is a few powers in the field, and a few multiples of points over GF(p).

use super::{Method, candidates, extend, has_extra_automorphisms, supersingular};
use crate::algebra::{Field, FiniteField, Ring, Roots, Scalar};
use crate::curve::Curve;
use crate::error::{Error, Result};
use rug::Integer;

/// The two j-invariants whose curves have automorphisms other than ±1.
#[derive(Clone, Copy)]
enum SpecialJ {
    Zero,
    /// 1728.
    TwelveCubed,
}

impl SpecialJ {
    /// The number w of automorphisms.
    fn automorphisms(self) -> u32 {
        match self {
            Self::Zero => 6,
            Self::TwelveCubed => 4,
        }
    }

    /// The D for which the endomorphisms lie in QQ(√−D).
    fn radicand(self) -> i64 {
        match self {
            Self::Zero => 3,
            Self::TwelveCubed => 1,
        }
    }

    /// The curve with κ = 1.
    fn untwisted(self, k: &FiniteField) -> Curve<FiniteField> {
        match self {
            Self::Zero => Curve::short(k, k.zero(), k.one()),
            Self::TwelveCubed => Curve::short(k, k.one(), k.zero()),
        }
    }

    /// The traces of all twists of an ordinary curve with the trace t. The Frobenius of that curve is (t + v·√−D)/2,
    /// and the twists multiply it by the w-th roots of unity.
    fn traces_of_twists(self, t: Integer, q: &Integer) -> Vec<Integer> {
        let v = ((q.clone() * 4u32 - t.clone().square()) / self.radicand()).sqrt();
        let up_to_sign: Vec<Integer> = match self {
            Self::Zero => vec![(t.clone() + v.clone() * 3u32) / 2u32, (t.clone() - v * 3u32) / 2u32, t],
            Self::TwelveCubed => vec![v, t],
        };
        up_to_sign.into_iter().flat_map(|t| [-t.clone(), t]).collect()
    }
}

/// The trace of Frobenius of a curve with j = 0 or 1728.
pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let field = &curve.ring;
    if !has_extra_automorphisms(curve) {
        return Method::Cm.refuse("j = 0 or 1728");
    }
    if *field.p() <= 3 {
        return supersingular::trace(curve);
    }
    let j = if field.is_zero(&curve.c4()) { SpecialJ::Zero } else { SpecialJ::TwelveCubed };
    let kappa = match j {
        SpecialJ::Zero => curve.short_a6()?,
        SpecialJ::TwelveCubed => curve.short_a4()?,
    };
    if field.p().mod_u(j.automorphisms()) == 1 {
        trace_at_split_p(field, j, &kappa)
    } else {
        trace_at_inert_p(field, j, &kappa)
    }
}

/// The trace where p ≢ 1 mod w. For odd d it is zero. For even d it is (−p)^(d/2)·(ζ + 1/ζ), with ζ = κ^((q − 1)/w).
fn trace_at_inert_p(field: &FiniteField, j: SpecialJ, kappa: &Scalar) -> Result<Integer> {
    let d = field.degree() as u32;
    if d % 2 == 1 {
        return Ok(Integer::new());
    }
    let zeta = field.pow(kappa, &((field.q() - 1u32) / j.automorphisms()))?;
    // ζ + 1/ζ is the reduction of an integer from −2 to 2. As p ≥ 5, that integer is the residue of least absolute
    // value.
    let sum = field.as_zq().n().balanced(field.constant(&field.add(&zeta, &field.inv(&zeta)?)));
    let sign = if d.is_multiple_of(4) { 1 } else { -1 };
    Ok(sum * field.as_zq().p_power(d / 2) * sign)
}

/// The trace where p ≡ 1 mod w.
fn trace_at_split_p(field: &FiniteField, j: SpecialJ, kappa: &Scalar) -> Result<Integer> {
    let p = field.p();
    let d = field.degree();
    let prime = FiniteField::prime(p);
    // The trace t over GF(p) for κ = 1. Up to a root of unity its Frobenius is a + b·√−D, of trace 2a.
    let a = cornacchia(&prime, j.radicand())?;
    let t = candidates::decide(&j.untwisted(&prime), j.traces_of_twists(a * 2, p))?;

    // The trace mod p is the norm of the Hasse invariant, and that invariant is t·κ^((p − 1)/w). Mod p the traces of
    // the twists are a unit times the w-th roots of unity, which are distinct. So only one of them fits.
    let character = prime.pow(&prime.integer(&field.norm(kappa)?), &((p.clone() - 1u32) / j.automorphisms()))?;
    let residue = prime.mul(&prime.power(&prime.integer(&t), d)?, &character);
    let traces = j.traces_of_twists(extend(&t, p, &d.into())?, &field.q());
    let found = traces.into_iter().find(|trace| prime.integer(trace) == residue);
    found.ok_or(Error::Internal("no twist has the trace mod p"))
}

/// The a of p = a² + D·b², where D is the `radicand`. It is the first remainder below √p in Euclid's algorithm on p and
/// √−D (Cohen, Algorithm 1.5.2). Either root serves: if a root r exceeds p/2, the next remainder is p − r, and the
/// later ones are those of that root.
fn cornacchia(prime: &FiniteField, radicand: i64) -> Result<Integer> {
    let mut previous = prime.p().clone();
    let mut remainder = prime.constant(&prime.square_root(&prime.int(-radicand))?);
    while remainder.clone().square() > *prime.p() {
        previous %= &remainder;
        std::mem::swap(&mut previous, &mut remainder);
    }
    Ok(remainder)
}
