//! Orders and logarithms in a finite abelian group, such as the units of a field or the points of a curve.
//!
//! This file has the trait [`Group`] and its two simplest cases. `order.rs` finds the order of a member from a multiple
//! of it. `log.rs` reduces a logarithm to those of prime order, which `baby_giant.rs` and `rho.rs` find. The elements
//! of a group are called *members*, to tell them from the elements of a ring.

mod baby_giant;
mod log;
mod order;
mod rho;

pub use log::{generic_log, log, log_within};
pub use order::{Factored, order, order_within, product};

use super::{Field, FiniteField, Ring, Scalar};
use crate::error::{Error, Result};
use rug::Integer;

/// A group that is written additively.
pub trait Group: Sync {
    /// An element of the group.
    type Member: Clone + PartialEq + Send + Sync;

    /// The neutral element.
    fn identity(&self) -> Self::Member;
    /// a + b.
    fn sum(&self, a: &Self::Member, b: &Self::Member) -> Result<Self::Member>;
    /// n·a, for n ≥ 0.
    fn repeated(&self, n: &Integer, a: &Self::Member) -> Result<Self::Member>;
    /// A hash, which is the same for equal members, and seldom the same for different ones.
    fn hash(&self, a: &Self::Member) -> u64;
    /// The number of bits in a coordinate of a member, by which the cost of a sum is judged.
    fn bits(&self) -> u32;

    /// Adds `steps[i]` to `members[i]`. On a curve these sums share one inversion.
    fn advance(&self, members: &mut [Self::Member], steps: &[&Self::Member]) -> Result<()> {
        for (member, step) in members.iter_mut().zip(steps) {
            *member = self.sum(member, step)?;
        }
        Ok(())
    }

    /// Whether `a` is a multiple of `base`, where `base` has the prime order ℓ and ℓ·a = 0. In a cyclic group it always
    /// is. Any other group must replace this method before logarithms are taken in it.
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
        // The low 64 bits serve as the hash.
        a.to_u64_wrapping()
    }

    fn bits(&self) -> u32 {
        self.0.significant_bits()
    }
}
