//! The Hasse invariant, which is zero exactly on supersingular curves.

use crate::algebra::series::hypergeometric;
use crate::algebra::series::hypergeometric::TermRatio;
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::{CurveError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The largest p for work that is linear in p.
pub const MAX_P: usize = 1 << 20;

/// p, if work that is linear in it is allowed.
pub fn small_p(p: &Integer) -> Result<usize> {
    p.to_usize().filter(|&p| p <= MAX_P).ok_or_else(|| Error::limit("p, for a lift,", "2^20"))
}

/// A lift of S, reversed, for p ≥ 5. The roots of S mod p are the supersingular j other than 0 and 1728.
///
/// S(j) = j^m·F(α, β; 1; 1728/j), cut after degree m = ⌊p/12⌋.
pub fn supersingular_polynomial(ring: &Zq, p: usize) -> Result<Packed> {
    let (alpha, beta) = if p % 4 == 1 { (1, 5) } else { (7, 11) };
    let ratio = |i: i128| TermRatio::new(12 * (12 * i + alpha) * (12 * i + beta), (i + 1) * (i + 1));
    hypergeometric::terms(ring, p / 12 + 1, 0, ratio)
}

impl<R: Ring> Curve<R> {
    /// Whether a curve with j = 0 or 1728 over a field of characteristic p is supersingular; nothing for other j.
    ///
    /// By Deuring's theorem it is ordinary when p splits in the field of its cube or fourth roots of unity.
    pub fn supersingular_by_automorphisms(&self, p: &Integer) -> Option<bool> {
        if self.ring.is_zero(&self.c4()) {
            return Some(p.mod_u(3) != 1);
        }
        self.ring.is_zero(&self.c6()).then(|| p.mod_u(4) != 1)
    }
}

impl Curve<Zq> {
    /// [`small_p`] of the ring's p.
    pub fn small_p(&self) -> Result<usize> {
        small_p(self.ring.p())
    }

    /// Over a finite field, the coefficient of x^(p−1) in f^((p−1)/2). Its norm is the trace mod p.
    pub fn hasse_invariant(&self) -> Result<Packed> {
        let (k, p) = (&self.ring, self.small_p()?);
        if p <= 3 {
            return Ok(if p == 2 { self.a1.clone() } else { self.b_invariants().b2.clone() });
        }
        // Δ^m · c4^δ · (−c6)^ε · S(j), with p − 1 = 12m + 4δ + 6ε.
        let s = k.compose(&supersingular_polynomial(k, p)?.reversed(), &self.j_invariant()?)?;
        let c4 = if p % 3 == 2 { self.c4() } else { k.one() };
        let c6 = if p % 4 == 3 { k.neg(&self.c6()) } else { k.one() };
        Ok(k.formula(&[(1, &[&k.power(&self.discriminant(), p / 12)?, &c4, &c6, &s])]))
    }

    /// The Hasse invariant of an ordinary curve.
    pub fn require_ordinary(&self) -> Result<Packed> {
        Some(self.hasse_invariant()?).filter(|hasse| !hasse.is_zero()).ok_or(Error::Curve(CurveError::Supersingular))
    }
}
