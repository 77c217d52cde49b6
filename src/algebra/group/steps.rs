//! Shanks's baby steps and giant steps, in a form that needs neither the order of the base nor a negative.
//!
//! With m steps of each kind, a + j·base = i·m·base for 1 ≤ i, j ≤ m gives the logarithm i·m − j, which is below m².
//! The least logarithm has the least i, and with it the greatest j.

use super::Group;
use crate::error::Result;
use crate::runtime::watch;
use rug::Integer;

/// The sums that are taken together, which on a curve share one inversion. It is a power of 2.
const BLOCK: usize = 64;

/// Each search takes this many times the steps of the one before.
const GROWTH: usize = 16;

/// The members start + step, start + 2·step, and so on, which are made block by block.
struct Progression<'a, G: Group> {
    group: &'a G,
    /// The last members, and the multiple of the step that moves them past themselves.
    block: Vec<G::Member>,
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
            let is_growing = len < BLOCK;
            if is_growing {
                self.block.extend_from_within(..);
            }
            let moved = &mut self.block[if is_growing { len } else { 0 }..];
            self.group.advance(moved, &vec![&self.stride; len])?;
            self.hashes.extend(moved.iter().map(|member| self.group.hash(member)));
            if is_growing {
                self.stride = self.group.sum(&self.stride, &self.stride)?;
            }
        }
        Ok(self.hashes[n - 1])
    }
}

/// The least k with a = k·base, if there is one below m².
pub fn log_below_square<G: Group>(group: &G, a: &G::Member, base: &G::Member, m: usize) -> Result<Option<Integer>> {
    let mut babies = Progression::new(group, a, base)?;
    let mut table = (1..=m).map(|j| Ok((babies.hash(j)?, j))).collect::<Result<Vec<_>>>()?;
    table.sort_unstable();
    let mut giants = Progression::new(group, &group.identity(), &group.repeated(&m.into(), base)?)?;
    for i in 1..=m {
        let hash = giants.hash(i)?;
        let end = table.partition_point(|entry| entry.0 <= hash);
        for (_, j) in table[..end].iter().rev().take_while(|entry| entry.0 == hash) {
            watch::checkpoint()?;
            let k = Integer::from(i * m - j);
            if group.repeated(&k, base)? == *a {
                return Ok(Some(k));
            }
        }
    }
    Ok(None)
}

/// Numbers of steps that rise to `reach`, so that a very small answer does not wait for a long search.
pub fn rising_to(reach: usize) -> impl Iterator<Item = usize> {
    let shorter = |&m: &usize| Some(m / GROWTH).filter(|&m| m >= 4);
    let falling: Vec<_> = std::iter::successors(Some(reach), shorter).collect();
    falling.into_iter().rev()
}

/// [`log_below_square`] for m = `reach`, in a time that depends on the answer.
pub fn small_log<G: Group>(group: &G, a: &G::Member, base: &G::Member, reach: usize) -> Result<Option<Integer>> {
    for m in rising_to(reach) {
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
