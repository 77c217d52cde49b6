//! Baby steps and giant steps (Shanks 1971), in a form that needs neither the order of the base nor a negative.
//!
//! The group is written additively, and the task is to find k with a = k·base. With m steps of each kind, a match
//! a + j·base = i·m·base for 1 ≤ i, j ≤ m gives the logarithm k = i·m − j, which is below m². The least logarithm comes
//! from the least i that has a match, and from the greatest j for that i. The cost is 2m sums, and a table of m hashes.

use super::Group;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The number of sums that are taken together, which on a curve share one inversion. It is a power of 2, since a block
/// reaches this length by doubling.
const BLOCK: usize = 64;
const _: () = assert!(BLOCK.is_power_of_two());

/// Each search takes this many times as many steps as the search before it. So all the earlier searches together cost
/// at most a fifteenth of the last one.
const GROWTH: usize = 16;

/// The members start + step, start + 2·step, and so on, which are made block by block.
struct Progression<'a, G: Group> {
    group: &'a G,
    /// The members that were made last.
    block: Vec<G::Member>,
    /// The step times the length of the block. Adding it to the block gives the next members.
    stride: G::Member,
    /// The hashes of the members so far.
    hashes: Vec<u64>,
}

impl<'a, G: Group> Progression<'a, G> {
    fn new(group: &'a G, start: &G::Member, step: &G::Member) -> Result<Self> {
        let first = group.sum(start, step)?;
        Ok(Self { group, hashes: vec![group.hash(&first)], block: vec![first], stride: step.clone() })
    }

    /// The hash of start + n·step, for n ≥ 1.
    fn hash(&mut self, n: usize) -> Result<u64> {
        while self.hashes.len() < n {
            watch::checkpoint()?;
            let len = self.block.len();
            // A block of fewer than `BLOCK` members is doubled in length: the stride is added to a copy of it, which is
            // appended. A full block is advanced in place.
            let is_growing = len < BLOCK;
            let moved = if is_growing {
                self.block.extend_from_within(..);
                &mut self.block[len..]
            } else {
                &mut self.block[..]
            };
            self.group.advance(moved, &vec![&self.stride; len])?;
            self.hashes.extend(moved.iter().map(|member| self.group.hash(member)));
            if is_growing {
                self.stride = self.group.sum(&self.stride, &self.stride)?;
            }
        }
        Ok(self.hashes[n - 1])
    }
}

/// The member a + j·base. The table is sorted by the hash, and then by j.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HashedStep {
    hash: u64,
    j: usize,
}

/// The least k with a = k·base, if there is one below m².
pub fn log_below_square<G: Group>(group: &G, a: &G::Member, base: &G::Member, m: usize) -> Result<Option<Integer>> {
    let mut babies = Progression::new(group, a, base)?;
    let mut table = Vec::with_capacity(m);
    for j in 1..=m {
        table.push(HashedStep { hash: babies.hash(j)?, j });
    }
    table.sort_unstable();

    let giant_step = group.repeated(&m.into(), base)?;
    let mut giants = Progression::new(group, &group.identity(), &giant_step)?;
    for i in 1..=m {
        let hash = giants.hash(i)?;
        let end = table.partition_point(|baby| baby.hash <= hash);
        for baby in table[..end].iter().rev().take_while(|baby| baby.hash == hash) {
            watch::checkpoint()?;
            let k = Integer::from(i * m - baby.j);
            // Different members can have the same hash, so the candidate is checked.
            if group.repeated(&k, base)? == *a {
                return Ok(Some(k));
            }
        }
    }
    Ok(None)
}

/// The numbers m of steps for a series of searches, which rise by the factor `GROWTH` up to `most`. With them a very
/// small logarithm is found without a long search.
pub fn rising_to(most: usize) -> Vec<usize> {
    let mut counts = vec![most];
    let mut m = most / GROWTH;
    while m >= 4 {
        counts.push(m);
        m /= GROWTH;
    }
    counts.reverse();
    counts
}

/// [`log_below_square`] for m = `most`, in a time that depends on the answer.
pub fn small_log<G: Group>(group: &G, a: &G::Member, base: &G::Member, most: usize) -> Result<Option<Integer>> {
    for m in rising_to(most) {
        if let Some(k) = log_below_square(group, a, base, m)? {
            return Ok(Some(k));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::group::UnitsModulo;

    #[test]
    fn the_answer_is_the_least_for_a_base_of_any_order() {
        let modulus = Integer::from(211);
        for m in [1, 3, 14, 70] {
            for base in [1, 2, 14, 23, 210] {
                let powers: Vec<u32> = std::iter::successors(Some(1), |x| Some(x * base % 211)).take(m * m).collect();
                for a in 0..211 {
                    let found = log_below_square(&UnitsModulo(&modulus), &a.into(), &base.into(), m).unwrap();
                    assert_eq!(found, powers.iter().position(|&power| power == a).map(Integer::from));
                }
            }
        }
    }
}
