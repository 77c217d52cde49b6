//! The trace of Frobenius t = q + 1 − #E of a curve over a field of q = p^d elements. It has |t| ≤ 2√q (Silverman,
//! V.1.1).
//!
//! Each [`Method`] has a file of its name with a function `trace`, which refuses the curves that it cannot take.
//! [`choose`] picks one, with the times of `cost.rs`. Several share `candidates.rs`, `matching.rs` and `unit_root.rs`.
//! `counted_curve.rs`, `prime_order.rs` and `verify.rs` answer questions about the count.

mod agm;
mod bsgs;
mod candidates;
mod cm;
mod cost;
mod counted_curve;
mod enumerate;
mod lift;
mod matching;
mod prime_order;
mod sea;
mod subfield;
mod supersingular;
mod unit_root;
mod verify;

pub use counted_curve::CountedCurve;
pub use prime_order::has_prime_order;
pub use sea::kernels;
pub use subfield::extend;
pub use supersingular::{is_supersingular, supersingular_trace};
pub use unit_root::unit_root;
pub use verify::{Verdict, verify};

use crate::algebra::{Field, FiniteField};
use crate::curve::Curve;
use crate::error::{CountError, Error, Result};
use rug::Integer;

/// Up to this q, the points are enumerated. The bound must cover the fields that are too small for `bsgs.rs`.
/// Measured by `tools/thresholds.py`.
const ENUMERATED_UP_TO: u32 = 64;
const _: () = assert!(ENUMERATED_UP_TO >= bsgs::LEAST_FIELD);

/// If q has at most this many bits, a curve is not tested for a j in a subfield or for supersingularity: baby steps and
/// giant steps cost less than those tests could save. Measured by `tools/thresholds.py`.
const UNTESTED_BITS: u32 = 42;

/// A way to count points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Try every x, in a field of at most 2^24 elements.
    Enumerate,
    /// Baby steps and giant steps, in a field of 50 to 2^80 elements.
    Bsgs,
    /// Complex multiplication, for j = 0 or 1728.
    Cm,
    /// The few traces that a supersingular curve can have.
    Supersingular,
    /// Count over the field of j, and extend.
    Subfield,
    /// Newton's method on the canonical lift, for an ordinary j ≠ 0, 1728 and p up to 2^20.
    Lift,
    /// The AGM sequence of an ordinary curve: Algorithm 5.4 of Carls's paper, or Mestre's for p = 2.
    Agm,
    /// Schoof, Elkies and Atkin, for j ≠ 0, 1728 and a p above the small primes that it works with.
    Sea,
}

impl Method {
    pub(crate) const ALL: [Self; 8] =
        [Self::Enumerate, Self::Bsgs, Self::Cm, Self::Supersingular, Self::Subfield, Self::Lift, Self::Agm, Self::Sea];

    /// The name that scripts use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Enumerate => "enumerate",
            Self::Bsgs => "bsgs",
            Self::Cm => "cm",
            Self::Supersingular => "supersingular",
            Self::Subfield => "subfield",
            Self::Lift => "lift",
            Self::Agm => "agm",
            Self::Sea => "sea",
        }
    }

    /// The error for a curve that lacks what the method `needs`.
    fn refuse<T>(self, needs: &'static str) -> Result<T> {
        Err(CountError::Needs { method: self.name(), needs }.into())
    }

    fn trace(self, curve: &Curve<FiniteField>) -> Result<Integer> {
        match self {
            Self::Enumerate => enumerate::trace(curve),
            Self::Bsgs => bsgs::trace(curve),
            Self::Cm => cm::trace(curve),
            Self::Supersingular => supersingular::trace(curve),
            Self::Subfield => subfield::trace(curve),
            Self::Lift => lift::trace(&curve.over_zq()?),
            Self::Agm => agm::trace(&curve.over_zq()?),
            Self::Sea => sea::trace(curve),
        }
    }
}

/// The fastest method for a curve: the first whose condition holds.
fn choose(curve: &Curve<FiniteField>) -> Result<Method> {
    let field = &curve.ring;
    let q = field.q();
    let general = cost::fastest(field);
    Ok(if q <= ENUMERATED_UP_TO {
        Method::Enumerate
    } else if j_is_0_or_1728(curve) {
        Method::Cm
    } else if general == Method::Bsgs && q.significant_bits() <= UNTESTED_BITS {
        Method::Bsgs
    } else if field.degree() > 1 && field.is_in_subfield(&curve.j_invariant()?)? {
        Method::Subfield
    } else if field.degree() <= 2 && is_supersingular(curve)? {
        // A supersingular j lies in GF(p²), so in a larger field it was caught above.
        Method::Supersingular
    } else {
        general
    })
}

/// The method to take when the chosen one has failed.
fn fallback(failed: Method, error: &Error, field: &FiniteField) -> Option<Method> {
    match (failed, error) {
        // A curve with few Elkies primes can need primes ℓ above p, which SEA cannot use.
        (Method::Sea, Error::Count(_)) => Some(Method::Lift),
        // The memory of a lift grows with p, and that of SEA does not.
        (Method::Lift, Error::Memory { .. }) if *field.p() > field.q().significant_bits() => Some(Method::Sea),
        _ => None,
    }
}

/// The trace of Frobenius, and the method that found it. If a method is `forced`, no other is tried.
pub fn trace(curve: &Curve<FiniteField>, forced: Option<Method>) -> Result<(Integer, Method)> {
    let method = match forced {
        Some(method) => method,
        None => choose(curve)?,
    };
    match method.trace(curve) {
        Ok(t) if *t.as_abs() <= hasse_bound(&curve.ring) => Ok((t, method)),
        Ok(_) => Err(Error::Internal("a count is outside Hasse's bound")),
        Err(error) => match fallback(method, &error, &curve.ring) {
            Some(other) if forced.is_none() => trace(curve, Some(other)),
            _ => Err(error),
        },
    }
}

/// The trace of Frobenius, by the fastest method.
fn fastest_trace(curve: &Curve<FiniteField>) -> Result<Integer> {
    let (t, _) = trace(curve, None)?;
    Ok(t)
}

/// The number of points, by the fastest method.
pub fn count(curve: &Curve<FiniteField>) -> Result<Integer> {
    Ok(curve.ring.q() + 1u32 - fastest_trace(curve)?)
}

/// Whether the curve has more automorphisms than ±1, that is, whether j = c4³/Δ or j − 1728 = c6²/Δ is zero.
fn has_extra_automorphisms(curve: &Curve<impl Field>) -> bool {
    curve.ring.is_zero(&curve.c4()) || curve.ring.is_zero(&curve.c6())
}

/// [`has_extra_automorphisms`], computed on 64-bit words if the field is GF(p) for an odd p that fits one. In so small
/// a field the test is a noticeable part of the time of a count.
fn j_is_0_or_1728(curve: &Curve<FiniteField>) -> bool {
    match curve.in_words() {
        Some(in_words) => has_extra_automorphisms(&in_words),
        None => has_extra_automorphisms(curve),
    }
}

/// ⌊2√q⌋.
fn hasse_bound(field: &impl Field) -> Integer {
    let q = field.q();
    match q.to_u32() {
        Some(small) => (4 * u64::from(small)).isqrt().into(),
        None => (q * 4u32).sqrt(),
    }
}
