//! The Hasse invariant, which is zero exactly on supersingular curves.
//!
//! For y² = f(x) in characteristic p it is the coefficient of x^(p−1) in f^((p−1)/2) (Silverman, V.4.1). It is a
//! modular form of weight p − 1. So for p ≥ 5, with p − 1 = 12m + 4δ + 6ε where δ and ε are 0 or 1, it is
//!
//! ```text
//! Δ^m · c4^δ · (−c6)^ε · S(j),        S(j) = j^m·F(α, β; 1; 1728/j), cut after degree m,
//! ```
//!
//! where F is Gauss's hypergeometric series, and (α, β) is (1/12, 5/12) for ε = 0 and (7/12, 11/12) for ε = 1 (Kaneko
//! and Zagier 1998). The cost is that of one value of a polynomial of degree p/12.

use crate::algebra::series::hypergeometric::{self, TermRatio};
use crate::algebra::{Ring, Zq};
use crate::curve::Curve;
use crate::error::{CurveError, Error, Result};
use crate::kernel::Packed;
use rug::Integer;

/// The largest p for work that is linear in p.
pub const MAX_P: usize = 1 << 20;

/// p as a machine integer. Fails if p exceeds [`MAX_P`].
pub fn small_p(p: &Integer) -> Result<usize> {
    p.to_usize().filter(|&p| p <= MAX_P).ok_or_else(|| Error::limit("p, for a lift,", "2^20"))
}

/// A lift of S to `ring`, for p ≥ 5, with its coefficients from the highest degree down. The roots of S mod p are the
/// supersingular j other than 0 and 1728.
pub fn supersingular_polynomial(ring: &Zq, p: usize) -> Result<Packed> {
    // 12α and 12β.
    let alpha = if p % 4 == 1 { 1 } else { 7 };
    let beta = alpha + 4;
    // Term i + 1 over term i is 1728·(i + α)(i + β)/(i + 1)². As i ≤ p/12 < 2^17, both integers are below 2^45.
    let ratio = |i: i128| TermRatio::new(12 * (12 * i + alpha) * (12 * i + beta), (i + 1) * (i + 1));
    hypergeometric::terms(ring, p / 12 + 1, 0, ratio)
}

impl<R: Ring> Curve<R> {
    /// Whether a curve with j = 0 or 1728 over a field of characteristic p is supersingular; `None` for any other j.
    ///
    /// Such a curve is ordinary when p splits in the field of the cube roots of unity (j = 0) or of the fourth roots of
    /// unity (j = 1728) (Silverman, V.4.4 and V.4.5).
    pub fn supersingular_by_automorphisms(&self, p: &Integer) -> Option<bool> {
        if self.ring.is_zero(&self.c4()) {
            Some(p.mod_u(3) != 1)
        } else if self.ring.is_zero(&self.c6()) {
            Some(p.mod_u(4) != 1)
        } else {
            None
        }
    }
}

impl Curve<Zq> {
    /// [`small_p`] of the ring's p.
    pub fn small_p(&self) -> Result<usize> {
        small_p(self.ring.p())
    }

    /// The Hasse invariant of a curve over a finite field, which is given as Z_q modulo p. Its norm is the trace of
    /// Frobenius mod p.
    pub fn hasse_invariant(&self) -> Result<Packed> {
        let k = &self.ring;
        let p = self.small_p()?;
        match p {
            2 => return Ok(self.a1.clone()),
            3 => return Ok(self.b_invariants().b2),
            _ => {}
        }
        let s = k.compose(&supersingular_polynomial(k, p)?.reversed(), &self.j_invariant()?)?;
        let delta_power = k.power(&self.discriminant(), p / 12)?;
        // δ = 1 if p ≡ 2 mod 3, and ε = 1 if p ≡ 3 mod 4.
        let c4_power = if p % 3 == 2 { self.c4() } else { k.one() };
        let c6_power = if p % 4 == 3 { k.neg(&self.c6()) } else { k.one() };
        Ok(formula!(k: delta_power*c4_power*c6_power*s))
    }

    /// Fails if the curve is supersingular.
    pub fn require_ordinary(&self) -> Result<()> {
        self.nonzero_hasse_invariant().map(drop)
    }

    /// The Hasse invariant. Fails if it is zero, that is, if the curve is supersingular.
    pub fn nonzero_hasse_invariant(&self) -> Result<Packed> {
        let hasse = self.hasse_invariant()?;
        if hasse.is_zero() { Err(CurveError::Supersingular.into()) } else { Ok(hasse) }
    }
}
