//! Logarithms of prime order by random walks.

use super::Group;
use crate::error::{Error, Result};
use crate::runtime::parallel;
use crate::runtime::{Rng, watch};
use rug::Integer;
use rug::ops::RemRounding;
use std::collections::HashMap;
use std::sync::Mutex;

/// The walks that one thread takes side by side, and the steps that they choose among.
const WALKS: usize = 128;
const STEPS: usize = 64;

/// A member u·base + v·a, with u and v.
type Known<M> = (M, [u128; 2]);

/// Pollard's rho method with distinguished points (van Oorschot and Wiener). It keeps about a million of them at most.
pub fn log<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    let random = |rng: &mut Rng| -> Result<Known<G::Member>> {
        let [u, v] = [rng.below(l), rng.below(l)];
        Ok((group.sum(&group.repeated(&u, base)?, &group.repeated(&v, a)?)?, [u, v].map(|c| c.to_u128_wrapping())))
    };
    let mut rng = Rng::new(0);
    let steps = (0..STEPS).map(|_| random(&mut rng)).collect::<Result<Vec<_>>>()?;
    let (half, n) = (l.significant_bits() / 2, l.to_u128_wrapping());
    let (rarity, expected) =
        (half.saturating_sub(13).min(half / 2 + 2).max(half.saturating_sub(18)), 1.25 * l.to_f64().sqrt());
    let (seen, answer) = (Mutex::new(HashMap::new()), Mutex::new(None));
    let work = |&seed: &u64| -> Result<()> {
        let mut rng = Rng::new(seed);
        let (mut members, mut labels): (Vec<_>, Vec<_>) =
            (0..WALKS).map(|_| random(&mut rng)).collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let mut chosen = Vec::with_capacity(WALKS);
        while watch::lock(&answer).is_none() {
            watch::progress(watch::lock(&seen).len(), (2.0 * expected) as usize >> rarity)?;
            chosen.clear();
            for (member, label) in members.iter_mut().zip(&mut labels) {
                let mut hash = group.hash(member);
                if (hash >> 8).trailing_zeros() >= rarity
                    && let Some(other) = { watch::lock(&seen).insert(hash, *label) }
                {
                    // u·base + v·a = u′·base + v′·a, unless only the hashes agree.
                    let [above, below] = [Integer::from(other[0]) - label[0], Integer::from(label[1]) - other[1]];
                    let k = below.invert(l).map(|inverse| (above * inverse).rem_euc(l)).unwrap_or_default();
                    if group.repeated(&k, base)? == *a {
                        *watch::lock(&answer) = Some(k);
                    }
                    (*member, *label) = random(&mut rng)?;
                    hash = group.hash(member);
                }
                let (step, added) = &steps[hash as usize % STEPS];
                *label = [0, 1].map(|k| label[k] + added[k]).map(|sum| sum.min(sum.wrapping_sub(n)));
                chosen.push(step);
            }
            group.advance(&mut members, &chosen)?;
        }
        Ok(())
    };
    watch::map(&(1..=parallel::threads() as u64).collect::<Vec<_>>(), work).into_iter().collect::<Result<()>>()?;
    watch::lock(&answer).take().ok_or(Error::Internal("a walk ended without a logarithm"))
}
