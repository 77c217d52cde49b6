//! The points of a curve as a [`Group`], so that `algebra/group/` finds orders and logarithms in it.
//!
//! A curve over a finite field has two shortcuts that a generic group lacks: Weil's pairing tells whether a logarithm
//! exists (`pairing.rs`), and a logarithm to a base whose order is the characteristic p is easy (`anomalous.rs`).
//! `structure.rs` describes the whole group, and `torsion.rs` finds the order of a point over a number field.

mod anomalous;
mod pairing;
mod structure;
mod torsion;

pub use structure::GroupStructure;

use super::{Affine, Curve, Point};
use crate::algebra::field::Word;
use crate::algebra::group::{self, Group};
use crate::algebra::{Field, FiniteField, Ring};
use crate::error::Result;
use rug::Integer;

/// Up to this p, a logarithm to a base of order p is left to the generic search, which then needs only some 60 sums.
const SEARCHED_UP_TO: u32 = 1000;

/// The points over any type of finite field, without the shortcuts.
struct GenericPoints<'a, F: Field>(&'a Curve<F>);

impl<F: Field> Group for GenericPoints<'_, F> {
    type Member = Point<F>;

    fn identity(&self) -> Point<F> {
        None
    }

    fn sum(&self, a: &Point<F>, b: &Point<F>) -> Result<Point<F>> {
        self.0.add(a, b)
    }

    fn repeated(&self, n: &Integer, a: &Point<F>) -> Result<Point<F>> {
        self.0.multiple(n, a)
    }

    fn hash(&self, a: &Point<F>) -> u64 {
        let k = &self.0.ring;
        // The rotation, by an arbitrary amount, keeps (x, y) and (y, x) from having one hash.
        a.as_ref().map_or(0, |Affine { x, y }| k.fingerprint(x) ^ k.fingerprint(y).rotate_left(29))
    }

    fn bits(&self) -> u32 {
        self.0.ring.q().significant_bits()
    }

    fn advance(&self, members: &mut [Point<F>], steps: &[&Point<F>]) -> Result<()> {
        self.0.add_all(members, |i| steps[i])
    }
}

impl Group for Curve<FiniteField> {
    type Member = Point<FiniteField>;

    fn identity(&self) -> Self::Member {
        None
    }

    fn sum(&self, a: &Self::Member, b: &Self::Member) -> Result<Self::Member> {
        self.add(a, b)
    }

    fn repeated(&self, n: &Integer, a: &Self::Member) -> Result<Self::Member> {
        self.multiple(n, a)
    }

    fn hash(&self, a: &Self::Member) -> u64 {
        GenericPoints(self).hash(a)
    }

    fn bits(&self) -> u32 {
        GenericPoints(self).bits()
    }

    fn advance(&self, members: &mut [Self::Member], steps: &[&Self::Member]) -> Result<()> {
        GenericPoints(self).advance(members, steps)
    }

    /// Whether `a` is a multiple of `base`, where `base` has the prime order ℓ and ℓ kills `a`. Two independent points
    /// of order ℓ pair to a root of unity of order ℓ, which must lie in the field (Silverman, III.8.1.1). So if the
    /// field has none, the points that ℓ kills form a cyclic group, which `base` generates.
    fn is_in_span(&self, a: &Self::Member, base: &Self::Member, l: &Integer) -> Result<bool> {
        let has_roots_of_unity = (self.ring.q() - 1u32).is_divisible(l);
        Ok(!has_roots_of_unity || self.weil_pairing(a, base, l)? == self.ring.one())
    }

    fn prime_log(&self, a: &Self::Member, base: &Self::Member, l: &Integer) -> Result<Integer> {
        if let (Some(a), Some(base)) = (a, base)
            && l == self.ring.p()
            && *l > SEARCHED_UP_TO
        {
            return self.log_by_lift(a, base);
        }
        // Over GF(p) for an odd p below 2^64, the search is faster on plain machine words.
        let in_words = |point: &Self::Member| -> Point<Word> { Some(point.as_ref()?.map(|c| *c.as_ref())) };
        match self.in_words() {
            Some(curve) => group::generic_log(&GenericPoints(&curve), &in_words(a), &in_words(base), l),
            None => group::generic_log(&GenericPoints(self), a, base, l),
        }
    }
}
