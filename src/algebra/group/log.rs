//! Logarithms. Before each slow stage comes a search for a small answer, which costs a small part of that stage.

use super::{Factored, Group, product, rho, steps};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;
use rug::ops::Pow;

/// Up to this many bits a logarithm of prime order is found by baby steps and giant steps.
const TABLE_BITS: u32 = 28;

/// Above this many bits Pollard's method would take days.
const RHO_BITS: u32 = 80;

/// An order that this effort does not factor is worth the longest search for a small answer.
const QUICK_EFFORT: u32 = 19;

/// The baby steps of the search that comes before the order. They cost about as much as a few multiples.
fn first_reach(group: &impl Group) -> usize {
    let bits = group.bits() as usize;
    (bits.saturating_mul(bits) / 128).min(1 << 10)
}

/// The baby steps of the longest search, which takes a fraction of a second.
fn longest_reach(group: &impl Group) -> usize {
    let words = group.bits().div_ceil(64) as usize;
    ((1 << 20) / words / words).clamp(1 << 10, 1 << 16)
}

/// The logarithm to a base of prime order ℓ, if it or its negative is below reach².
fn near_zero<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    l: &Integer,
    reach: usize,
) -> Result<Option<Integer>> {
    let negative = group.repeated(&Integer::from(l - 1u32), a)?;
    for m in steps::rising_to(reach) {
        if let Some(k) = steps::log_below_square(group, a, base, m)? {
            return Ok(Some(k));
        }
        if let Some(k) = steps::log_below_square(group, &negative, base, m)? {
            return Ok(Some((l - k) % l));
        }
    }
    Ok(None)
}

/// [`Group::prime_log`] by methods that work in any group.
pub fn generic_log<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    let bits = l.significant_bits();
    if bits <= TABLE_BITS {
        let m = l.to_usize_wrapping().isqrt() + 1;
        return steps::log_below_square(group, a, base, m)?.ok_or(Error::Internal("a multiple has no logarithm"));
    }
    // Pollard's method takes about √ℓ steps.
    let share = (l.to_f64().sqrt() / 256.0) as usize;
    match near_zero(group, a, base, l, share.min(longest_reach(group)))? {
        Some(k) => Ok(k),
        None if bits <= RHO_BITS => rho::log(group, a, base, l),
        None => Err(AlgebraError::HopelessLog { bits, limit: RHO_BITS }.into()),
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
pub fn log_within<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    order: &[(Integer, u32)],
) -> Result<Option<Integer>> {
    let whole = product(order);
    if group.repeated(&whole, a)? != group.identity() {
        return Ok(None);
    }
    // The cheap primes may show that there is no answer. Then come the largest, so that a refusal waits for no walk.
    let (cheap, dear): (Vec<_>, Vec<_>) = order.iter().partition(|(l, _)| l.significant_bits() <= TABLE_BITS);
    watch::stage("logarithm", || {
        let mut k = Integer::new();
        for (l, exponent) in cheap.into_iter().chain(dear.into_iter().rev()) {
            let power = l.clone().pow(exponent);
            let others = whole.clone() / &power;
            let own_a = group.repeated(&others, a)?;
            let own_base = group.repeated(&others, base)?;
            let Some(part) = prime_power_log(group, &own_a, &own_base, l, *exponent)? else {
                return Ok(None);
            };
            k += others.clone().invert(&power).unwrap_or_default() * others * part;
        }
        Ok(Some(k % whole))
    })
}

fn is_unsplit(error: &Error) -> bool {
    matches!(error, Error::Algebra(cause) if matches!(**cause, AlgebraError::Unsplit { .. }))
}

/// The least k ≥ 0 with a = k·base, if there is one. `order` factors the order of `base` with an effort, and in a
/// large group is not called for a small answer.
pub fn log<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    effort: u32,
    order: impl Fn(u32) -> Result<Factored>,
) -> Result<Option<Integer>> {
    // In a small group no stage is slow.
    if group.bits() > TABLE_BITS
        && let Some(k) = steps::small_log(group, a, base, first_reach(group))?
    {
        return Ok(Some(k));
    }
    let factors = match order(effort.min(QUICK_EFFORT)) {
        Err(error) if is_unsplit(&error) => match steps::small_log(group, a, base, longest_reach(group))? {
            Some(k) => return Ok(Some(k)),
            None if effort > QUICK_EFFORT => order(effort)?,
            None => return Err(error),
        },
        quick => quick?,
    };
    log_within(group, a, base, &factors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::group::{Units, order};
    use crate::algebra::{Field, FiniteField, Ring, integer};
    use crate::runtime::Rng;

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
        assert_eq!(log_within(&units, &field.pow(&base, &k).unwrap(), &base, &factors).unwrap(), Some(k));
    }
}
