//! Orders and logarithms in a finite abelian group, such as the units of a field or the points of a curve.

mod log;
mod rho;
mod steps;

pub use log::{generic_log, log, log_within};

use super::integer;
use super::{Field, FiniteField, Ring, Scalar};
use crate::error::{Error, Result};
use rug::Integer;
use rug::ops::Pow;

/// A group that is written additively.
pub trait Group: Sync {
    type Member: Clone + PartialEq + Send + Sync;

    fn identity(&self) -> Self::Member;
    fn sum(&self, a: &Self::Member, b: &Self::Member) -> Result<Self::Member>;
    /// n·a, for n ≥ 0.
    fn repeated(&self, n: &Integer, a: &Self::Member) -> Result<Self::Member>;
    fn hash(&self, a: &Self::Member) -> u64;
    /// The size of a coordinate, by which the cost of a sum is judged.
    fn bits(&self) -> u32;

    /// Adds to each member the step of its number.
    fn advance(&self, members: &mut [Self::Member], steps: &[&Self::Member]) -> Result<()> {
        members.iter_mut().zip(steps).try_for_each(|(member, step)| self.sum(member, step).map(|sum| *member = sum))
    }

    /// Whether `a` is a multiple of `base`, where the prime ℓ kills both.
    fn is_in_span(&self, _a: &Self::Member, _base: &Self::Member, _l: &Integer) -> Result<bool> {
        Ok(true)
    }

    /// The k with a = k·base, where `base` has the prime order ℓ and `a` is a multiple of it.
    fn prime_log(&self, a: &Self::Member, base: &Self::Member, l: &Integer) -> Result<Integer>
    where
        Self: Sized,
    {
        generic_log(self, a, base, l)
    }
}

/// The units of a finite field.
pub struct Units<'a>(pub &'a FiniteField);

impl Group for Units<'_> {
    type Member = Scalar;

    fn identity(&self) -> Scalar {
        self.0.one()
    }

    fn sum(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        Ok(self.0.mul(a, b))
    }

    fn repeated(&self, n: &Integer, a: &Scalar) -> Result<Scalar> {
        self.0.pow(a, n)
    }

    fn hash(&self, a: &Scalar) -> u64 {
        self.0.fingerprint(a)
    }

    fn bits(&self) -> u32 {
        self.0.q().significant_bits()
    }
}

/// The units modulo a positive integer.
pub struct UnitsModulo<'a>(pub &'a Integer);

impl Group for UnitsModulo<'_> {
    type Member = Integer;

    fn identity(&self) -> Integer {
        Integer::from(1) % self.0
    }

    fn sum(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        Ok(Integer::from(a * b) % self.0)
    }

    fn repeated(&self, n: &Integer, a: &Integer) -> Result<Integer> {
        a.clone().pow_mod(n, self.0).map_err(|_| Error::NotInvertible)
    }

    fn hash(&self, a: &Integer) -> u64 {
        a.to_u64_wrapping()
    }

    fn bits(&self) -> u32 {
        self.0.significant_bits()
    }
}

/// A positive integer as its primes with their exponents.
pub type Factored = Vec<(Integer, u32)>;

pub fn product(factors: &[(Integer, u32)]) -> Integer {
    factors.iter().map(|(p, exponent)| p.clone().pow(exponent)).product()
}

/// The order of `a`, which the number with these `factors` kills.
pub fn order_within<G: Group>(group: &G, a: &G::Member, factors: &[(Integer, u32)]) -> Result<Factored> {
    if let [(p, most)] = factors {
        let (mut multiple, mut exponent) = (a.clone(), 0);
        while multiple != group.identity() && exponent < *most {
            (multiple, exponent) = (group.repeated(p, &multiple)?, exponent + 1);
        }
        return Ok(Vec::from_iter((exponent > 0).then(|| (p.clone(), exponent))));
    } else if *a == group.identity() || factors.is_empty() {
        return Ok(Vec::new());
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    let part = |own, others| order_within(group, &group.repeated(&product(others), a)?, own);
    Ok([part(low, high)?, part(high, low)?].concat())
}

/// The order of `a`, which `multiple` kills. A part of the multiple that the order has no prime of is not factored.
/// `hints` gives numbers that may share a factor with a hard part.
pub fn order<G: Group>(
    group: &G,
    a: &G::Member,
    multiple: &Integer,
    effort: u32,
    hints: integer::Hints,
) -> Result<Factored> {
    let is_needed = |part: &Integer| Ok(group.repeated(&integer::coprime_part(multiple, part), a)? != group.identity());
    let factors = integer::factor_where(multiple, effort, &is_needed, hints)?;
    order_within(group, a, &factors)
}
