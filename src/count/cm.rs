//! j = 0 and j = 1728, where the curve is y² = x³ + κ or y² = x³ + κ·x and has w = 6 or 4 twists.

use super::{Method, candidates, extend, has_extra_automorphisms, supersingular};
use crate::algebra::{Field, FiniteField, Ring, Roots};
use crate::curve::Curve;
use crate::error::{Error, Result};
use rug::Integer;

/// The a of p = a² + D·b², by Cornacchia's algorithm.
fn cornacchia(prime: &FiniteField, d: i64) -> Result<Integer> {
    let (mut upper, mut lower) = (prime.p().clone(), prime.constant(&prime.square_root(&prime.int(-d))?));
    while lower.clone().square() > *prime.p() {
        (lower, upper) = (upper % &lower, lower);
    }
    Ok(lower)
}

/// The traces of all twists of an ordinary curve with trace t.
fn twists(t: Integer, q: &Integer, w: u32) -> Vec<Integer> {
    let gap = q.clone() * 4u32 - t.clone().square();
    let half = match w {
        4 => vec![gap.sqrt(), t],
        _ => [3, -3].map(|k| ((gap.clone() / 3u32).sqrt() * k + &t) / 2).into_iter().chain([t]).collect(),
    };
    half.into_iter().flat_map(|t: Integer| [-t.clone(), t]).collect()
}

pub fn trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let (field, p, q, d) = (&curve.ring, curve.ring.p(), curve.ring.q(), curve.ring.degree());
    if !has_extra_automorphisms(curve) {
        return Method::Cm.refuse("j = 0 or 1728");
    } else if *p <= 3 {
        return supersingular::trace(curve);
    }
    let (w, kappa) = match field.is_zero(&curve.c4()) {
        true => (6, field.unscale(&curve.c6(), &(-864).into())?),
        false => (4, field.unscale(&curve.c4(), &(-48).into())?),
    };
    if p.mod_u(w) != 1 {
        if d % 2 == 1 {
            return Ok(Integer::new());
        }
        // For κ = 1 Frobenius is (−p)^(d/2), and κ multiplies it by the root of unity ζ.
        let zeta = field.pow(&kappa, &((q - 1u32) / w))?;
        let sum = field.as_zq().n().balanced(field.constant(&field.add(&zeta, &field.inv(&zeta)?)));
        return Ok(sum * field.as_zq().p_power(d as u32 / 2) * if d % 4 == 0 { 1 } else { -1 });
    }
    let prime = FiniteField::prime(p);
    let (plain, form) = match w {
        6 => (Curve::short(&prime, prime.zero(), prime.one()), 3),
        _ => (Curve::short(&prime, prime.one(), prime.zero()), 1),
    };
    let t = candidates::decide(&plain, twists(cornacchia(&prime, form)? * 2, p, w))?;
    // The trace is the norm of the Hasse invariant mod p, and that invariant is t·κ^((p−1)/w).
    let character = prime.pow(&prime.integer(&field.norm(&kappa)?), &((p.clone() - 1u32) / w))?;
    let residue = prime.mul(&prime.power(&prime.integer(&t), d)?, &character);
    let found = twists(extend(&t, p, &d.into())?, &q, w).into_iter().find(|t| prime.integer(t) == residue);
    found.ok_or(Error::Internal("no twist has the trace mod p"))
}
