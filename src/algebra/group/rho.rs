//! Logarithms of prime order ℓ by random walks (Pollard 1978), on several threads (van Oorschot and Wiener 1999).
//!
//! The group is written additively, and the task is to find log a, the k with a = k·base. Each walk is at a member
//! u·base + v·a with known u and v, and the hash of that member chooses the next step from a fixed list (Teske 2001).
//! So two walks that meet stay together, and both reach the same *distinguished* member: one whose hash has zeros in
//! certain bits. Only distinguished members are stored. Two pairs (u, v) and (u′, v′) for one member give
//!
//! ```text
//! u·base + v·a = u′·base + v′·a,     so     log a = (u′ − u)/(v − v′) mod ℓ.
//! ```
//!
//! A meeting takes about √(πℓ/2) ≈ 1.25·√ℓ steps in all. The benchmark's part `groups` has one such logarithm.

use super::Group;
use crate::error::{Error, Result};
use crate::runtime::{Rng, parallel, watch};
use rug::Integer;
use rug::ops::RemRounding;
use std::collections::HashMap;
use std::sync::Mutex;

/// The number of walks that one thread takes side by side, which on a curve share each inversion.
const WALKS: usize = 128;

/// The number of steps that a walk chooses among. From about 20 on, a walk is as good as a random one (Teske 2001).
/// It must divide 256, so that the choice depends only on the lowest byte of the hash.
const STEPS: usize = 64;
const _: () = assert!(STEPS.is_power_of_two() && STEPS <= 256);

/// The u and v of a member u·base + v·a. Both lie in \[0, ℓ). Since ℓ < 2^127, every conversion of such a value to a
/// `u128` in this file is exact, and the sum of two values does not overflow.
#[derive(Clone, Copy)]
struct RhoLabel {
    u: u128,
    v: u128,
}

impl RhoLabel {
    #[inline]
    fn add(self, other: Self, l: u128) -> Self {
        // If sum < ℓ, then sum − ℓ wraps round to a number above sum. So the minimum of the two is sum mod ℓ.
        let reduce = |sum: u128| sum.min(sum.wrapping_sub(l));
        Self { u: reduce(self.u + other.u), v: reduce(self.v + other.v) }
    }
}

/// The number z of bits that are zero in the hash of a distinguished member, where √ℓ has `half` bits.
///
/// A search stores about 2^(half − z) members. For a moderate ℓ, z is chosen to make that 2^13. For a larger ℓ, z is
/// limited to half/2 + 2, because every walk goes on for about 2^z steps after a meeting. For a still larger ℓ, z is
/// raised again so that at most about 2^18 members are stored.
fn distinguishing_zeros(half: u32) -> u32 {
    half.saturating_sub(13).min(half / 2 + 2).max(half.saturating_sub(18))
}

/// What the threads share.
struct RhoSearch<'a, G: Group> {
    group: &'a G,
    a: &'a G::Member,
    base: &'a G::Member,
    l: &'a Integer,
    steps: Vec<(G::Member, RhoLabel)>,
    /// The labels of the distinguished members that have been reached, by the hashes of those members.
    distinguished: Mutex<HashMap<u64, RhoLabel>>,
    answer: Mutex<Option<Integer>>,
}

impl<G: Group> RhoSearch<'_, G> {
    fn random_member(&self, rng: &mut Rng) -> Result<(G::Member, RhoLabel)> {
        let group = self.group;
        let u = rng.below(self.l);
        let v = rng.below(self.l);
        let member = group.sum(&group.repeated(&u, self.base)?, &group.repeated(&v, self.a)?)?;
        Ok((member, RhoLabel { u: u.to_u128_wrapping(), v: v.to_u128_wrapping() }))
    }

    /// Computes a candidate for the logarithm from two labels with the same hash, and stores it as the answer if it is
    /// correct. It may be wrong if v = v′, or if two different members had the same hash.
    fn solve(&self, label: RhoLabel, other: RhoLabel) -> Result<()> {
        let numerator = Integer::from(other.u) - label.u;
        let denominator = Integer::from(label.v) - other.v;
        let k = match denominator.invert(self.l) {
            Ok(inverse) => (numerator * inverse).rem_euc(self.l),
            Err(_) => Integer::new(),
        };
        if self.group.repeated(&k, self.base)? == *self.a {
            *watch::lock(&self.answer) = Some(k);
        }
        Ok(())
    }

    /// Takes the walks of one thread, until some thread has found the answer.
    fn walk(&self, seed: u64) -> Result<()> {
        let group = self.group;
        let l = self.l.to_u128_wrapping();
        let zeros = distinguishing_zeros(self.l.significant_bits() / 2);
        // The progress bar ends at twice the expected number of steps.
        let bar_end = (2.5 * self.l.to_f64().sqrt()) as usize >> zeros;

        let mut rng = Rng::new(seed);
        let mut members = Vec::with_capacity(WALKS);
        let mut labels = Vec::with_capacity(WALKS);
        for _ in 0..WALKS {
            let (member, label) = self.random_member(&mut rng)?;
            members.push(member);
            labels.push(label);
        }

        let mut chosen = Vec::with_capacity(WALKS);
        while watch::lock(&self.answer).is_none() {
            watch::progress(watch::lock(&self.distinguished).len(), bar_end)?;
            chosen.clear();
            for (member, label) in members.iter_mut().zip(&mut labels) {
                // The lowest byte of the hash chooses the step, so the zeros are looked for above it.
                let mut hash = group.hash(member);
                if (hash >> 8).trailing_zeros() >= zeros {
                    let earlier = watch::lock(&self.distinguished).insert(hash, *label);
                    if let Some(other) = earlier {
                        self.solve(*label, other)?;
                        // From here this walk would only repeat the earlier one, so it starts again at random.
                        (*member, *label) = self.random_member(&mut rng)?;
                        hash = group.hash(member);
                    }
                }
                let (step, step_label) = &self.steps[hash as usize % STEPS];
                *label = label.add(*step_label, l);
                chosen.push(step);
            }
            group.advance(&mut members, &chosen)?;
        }
        Ok(())
    }
}

/// The k with a = k·base, where `base` has a prime order ℓ below 2^127 and `a` is a multiple of it.
pub fn log<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    let mut search =
        RhoSearch { group, a, base, l, steps: Vec::new(), distinguished: Mutex::default(), answer: Mutex::default() };
    let mut rng = Rng::new(0);
    for _ in 0..STEPS {
        let step = search.random_member(&mut rng)?;
        search.steps.push(step);
    }
    let seeds: Vec<u64> = (1..=parallel::threads() as u64).collect();
    for outcome in watch::map(&seeds, |&seed| search.walk(seed)) {
        outcome?;
    }
    watch::lock(&search.answer).take().ok_or(Error::Internal("a walk ended without a logarithm"))
}
