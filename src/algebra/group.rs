//! Orders and logarithms in a finite abelian group, such as the units of a field or the points of a curve.

use super::integer;
use super::{Field, FiniteField, Ring, Scalar};
use crate::error::{Error, Result};
use crate::kernel::parallel;
use crate::runtime::{Rng, watch};
use rug::Integer;
use rug::ops::{Pow, RemRounding};
use std::collections::HashMap;
use std::sync::Mutex;

/// Up to this many bits a logarithm of prime order is found by baby steps and giant steps.
const TABLE_BITS: u32 = 28;

/// Above this many bits Pollard's method would take days.
const RHO_BITS: u32 = 80;

/// The walks that one thread takes side by side, and the steps that they choose among.
const WALKS: usize = 128;
const STEPS: usize = 64;

/// A group that is written additively.
pub trait Group: Sync {
    type Member: Clone + PartialEq + Send + Sync;

    fn identity(&self) -> Self::Member;
    fn sum(&self, a: &Self::Member, b: &Self::Member) -> Result<Self::Member>;
    /// n·a, for n ≥ 0.
    fn repeated(&self, n: &Integer, a: &Self::Member) -> Result<Self::Member>;
    fn hash(&self, a: &Self::Member) -> u64;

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
}

/// The units modulo a positive integer.
pub struct Multiplicative<'a>(pub &'a Integer);

impl Group for Multiplicative<'_> {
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

fn baby_steps<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    let reach = l.to_usize_wrapping().isqrt() + 1;
    let (mut babies, mut member) = (HashMap::new(), group.identity());
    for j in 0..reach {
        babies.insert(group.hash(&member), j);
        member = group.sum(&member, base)?;
    }
    let (back, mut giant) = (group.repeated(&Integer::from(l - 1u32), &member)?, a.clone());
    for i in 0..reach {
        watch::checkpoint()?;
        if let Some(k) = babies.get(&group.hash(&giant)).map(|j| Integer::from(i * reach + j) % l)
            && group.repeated(&k, base)? == *a
        {
            return Ok(k);
        }
        giant = group.sum(&giant, &back)?;
    }
    Err(Error::Internal("a multiple has no logarithm"))
}

/// A member u·base + v·a, with u and v.
type Known<M> = (M, [u128; 2]);

/// Pollard's rho method with distinguished points (van Oorschot and Wiener). It keeps about a million of them at most.
fn rho<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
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

/// [`Group::prime_log`] by methods that work in any group.
pub fn generic_log<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    match l.significant_bits() {
        ..=TABLE_BITS => baby_steps(group, a, base, l),
        bits if bits <= RHO_BITS => rho(group, a, base, l),
        bits => Err(crate::error::AlgebraError::HopelessLog { bits }.into()),
    }
}

/// The logarithm to a `base` of order ℓ^exponent, by halving the exponent.
fn prime_power_log<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    l: &Integer,
    exponent: u32,
) -> Result<Option<Integer>> {
    if *a == group.identity() {
        return Ok(Some(Integer::new()));
    } else if exponent == 1 {
        return group.is_in_span(a, base, l)?.then(|| group.prime_log(a, base, l)).transpose();
    }
    let (low, high) = (exponent / 2, exponent - exponent / 2);
    let [small, large] = [low, high].map(|k| l.clone().pow(k));
    let Some(first) = prime_power_log(group, &group.repeated(&large, a)?, &group.repeated(&large, base)?, l, low)?
    else {
        return Ok(None);
    };
    let rest = group.sum(a, &group.repeated(&(small.clone() * large - &first), base)?)?;
    Ok(prime_power_log(group, &rest, &group.repeated(&small, base)?, l, high)?.map(|second| first + second * small))
}

/// The least k ≥ 0 with a = k·base, if there is one, for a `base` of that `order` (Pohlig and Hellman).
pub fn log<G: Group>(group: &G, a: &G::Member, base: &G::Member, order: &[(Integer, u32)]) -> Result<Option<Integer>> {
    let (whole, mut k) = (product(order), Integer::new());
    if group.repeated(&whole, a)? != group.identity() {
        return Ok(None);
    }
    watch::stage("logarithm", || {
        for (l, exponent) in order {
            let power = l.clone().pow(exponent);
            let others = whole.clone() / &power;
            let Some(part) =
                prime_power_log(group, &group.repeated(&others, a)?, &group.repeated(&others, base)?, l, *exponent)?
            else {
                return Ok(None);
            };
            k += others.clone().invert(&power).unwrap_or_default() * others * part;
        }
        Ok(Some(k % whole))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logarithm_undoes_a_power() {
        // p − 1 has high powers, and a prime for each method.
        let p = (1u32..)
            .map(|k| Integer::from(4_294_967_311u64) * 1009 * 1024 * 243 * k + 1u32)
            .find(|p| integer::primes::is_prime(p).unwrap());
        let field = FiniteField::prime(&p.unwrap());
        let (units, base) = (Units(&field), field.int(7));
        let factors = order(&units, &base, &(field.q() - 1u32), 24, &|| Ok(Vec::new())).unwrap();
        let k = Rng::new(1).below(&product(&factors));
        assert_eq!(log(&units, &field.pow(&base, &k).unwrap(), &base, &factors).unwrap(), Some(k));
    }
}
