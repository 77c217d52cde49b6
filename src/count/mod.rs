//! The trace of Frobenius of a curve over a finite field: a file for each method, and the choice here.

mod agm;

mod bsgs;
mod candidates;
mod cm;
mod cost;
mod enumerate;
mod known;
mod lift;
mod matching;
mod prime_order;
mod sea;
mod subfield;
mod supersingular;
mod unit_root;
mod verify;

pub use known::CountedCurve;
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

/// In a field of up to this many bits, a count is cheaper than the tests for a special curve.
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

    fn refuse<T>(self, needs: &'static str) -> Result<T> {
        Err(CountError::Needs { method: self.name(), needs }.into())
    }
}

/// Whether j is 0 or 1728.
fn has_extra_automorphisms(curve: &Curve<impl Field>) -> bool {
    curve.ring.is_zero(&curve.c4()) || curve.ring.is_zero(&curve.c6())
}

/// The fastest method for a curve.
fn choose(curve: &Curve<FiniteField>) -> Result<Method> {
    let (field, q, general) = (&curve.ring, curve.ring.q(), cost::fastest(&curve.ring));

    Ok(if q <= enumerate::FASTEST_UP_TO {
        Method::Enumerate
    } else if curve.in_words().map_or_else(|| has_extra_automorphisms(curve), |words| has_extra_automorphisms(&words)) {
        Method::Cm
    } else if general == Method::Bsgs && q.significant_bits() <= UNTESTED_BITS {
        Method::Bsgs
    } else if field.degree() > 1 && field.is_in_subfield(&curve.j_invariant()?)? {
        Method::Subfield
    } else if field.degree() <= 2 && is_supersingular(curve)? {
        Method::Supersingular
    } else {
        general
    })
}

/// The trace of Frobenius, and the method that found it.
pub fn trace(curve: &Curve<FiniteField>, forced: Option<Method>) -> Result<(Integer, Method)> {
    let method = forced.map_or_else(|| choose(curve), Ok)?;
    let trace = match method {
        Method::Enumerate => enumerate::trace(curve),
        Method::Bsgs => bsgs::trace(curve),
        Method::Cm => cm::trace(curve),
        Method::Supersingular => supersingular::trace(curve),
        Method::Subfield => subfield::trace(curve),
        Method::Sea => sea::trace(curve),
        Method::Lift => lift::trace(&curve.over_zq()?),
        Method::Agm => agm::trace(&curve.over_zq()?),
    };
    let trace = match (method, trace) {
        // A curve with few Elkies primes can need some that are above p.
        (Method::Sea, Err(Error::Count(_))) if forced.is_none() => return self::trace(curve, Some(Method::Lift)),
        (Method::Lift, Err(Error::Memory { .. }))
            if forced.is_none() && *curve.ring.p() > curve.ring.q().significant_bits() =>
        {
            return self::trace(curve, Some(Method::Sea));
        }
        (_, trace) => trace?,
    };
    if trace.clone().abs() > hasse_bound(&curve.ring) {
        return Err(Error::Internal("a count is outside Hasse's bound"));
    }
    Ok((trace, method))
}

/// The number of points, by the fastest method.
pub fn count(curve: &Curve<FiniteField>) -> Result<Integer> {
    Ok(curve.ring.q() + 1u32 - trace(curve, None)?.0)
}

/// ⌊2√q⌋.
fn hasse_bound(field: &impl Field) -> Integer {
    let q = field.q();
    q.to_u32().map_or_else(|| (q * 4u32).sqrt(), |q| (4 * u64::from(q)).isqrt().into())
}
