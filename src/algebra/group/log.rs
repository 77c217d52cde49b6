//! The least k ≥ 0 with a = k·base (Pohlig and Hellman 1978).
//!
//! The group is written additively. Let the base have order n. For each prime power ℓ^e that exactly divides n,
//! multiplying both sides by n/ℓ^e gives an equation for k modulo ℓ^e, and the Chinese remainder theorem joins the
//! solutions. A logarithm to a base of order ℓ^e comes from e logarithms to a base of order ℓ. So the cost is that of
//! factoring n, and about √ℓ sums for the largest prime ℓ.
//!
//! Factoring n and taking √ℓ sums can both be infeasible even though k is small. So each slow stage is preceded by a
//! search for a small k (`baby_giant.rs`), which is sized to cost a small part of that stage. The sizes are estimates
//! from counts of sums, and not timings.
//!
//! `group.repeated(n, a)` is n·a. An *effort* bounds the work of factoring, which each unit doubles
//! (`integer/divisor.rs`).

use super::order::{Factored, product};
use super::{Group, baby_giant, rho};
use crate::error::{AlgebraError, Error, Result};
use crate::runtime::watch;
use rug::Integer;
use rug::ops::Pow;

/// If ℓ has at most this many bits, a logarithm of order ℓ is found with a table of about 2^14 baby steps at most.
const TABLE_BITS: u32 = 28;

/// If ℓ has more bits than this, Pollard's method needs more than 2^40 sums, which would take days. Also
/// `rho.rs` needs ℓ < 2^127.
const RHO_BITS: u32 = 80;
const _: () = assert!(RHO_BITS <= 127);

/// If this effort does not factor the order, the longest search for a small k is made before more effort is spent.
const QUICK_EFFORT: u32 = 19;

/// The number of baby steps in the search that is made before the order is computed. That search costs about as much as
/// a few multiplications of a member by a large integer.
fn first_search_steps(group: &impl Group) -> usize {
    let bits = group.bits() as usize;
    (bits.saturating_mul(bits) / 128).min(1 << 10)
}

/// The number of baby steps in the longest search. The cost of a sum grows like the square of the number of 64-bit
/// words in a coordinate, so this search takes a fraction of a second.
fn longest_search_steps(group: &impl Group) -> usize {
    let words = group.bits().div_ceil(64) as usize;
    ((1 << 20) / words / words).clamp(1 << 10, 1 << 16)
}

/// The logarithm k to a base of prime order ℓ, if k or ℓ − k is below steps².
fn log_near_zero<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    l: &Integer,
    steps: usize,
) -> Result<Option<Integer>> {
    let negative = group.repeated(&Integer::from(l - 1u32), a)?;
    for m in baby_giant::rising_to(steps) {
        if let Some(k) = baby_giant::log_below_square(group, a, base, m)? {
            return Ok(Some(k));
        }
        if let Some(k) = baby_giant::log_below_square(group, &negative, base, m)? {
            return Ok(Some((l - k) % l));
        }
    }
    Ok(None)
}

/// [`Group::prime_log`] by methods that work in any group.
pub fn generic_log<G: Group>(group: &G, a: &G::Member, base: &G::Member, l: &Integer) -> Result<Integer> {
    let bits = l.significant_bits();
    if bits <= TABLE_BITS {
        // ℓ has at most `TABLE_BITS` bits, so it fits a `usize`. Then m² > ℓ.
        let m = l.to_usize_wrapping().isqrt() + 1;
        return baby_giant::log_below_square(group, a, base, m)?.ok_or(Error::Internal("a multiple has no logarithm"));
    }
    // A small share of the √ℓ steps of Pollard's method.
    let steps = ((l.to_f64().sqrt() / 256.0) as usize).min(longest_search_steps(group));
    match log_near_zero(group, a, base, l, steps)? {
        Some(k) => Ok(k),
        None if bits <= RHO_BITS => rho::log(group, a, base, l),
        None => Err(AlgebraError::HopelessLog { bits, limit: RHO_BITS }.into()),
    }
}

/// The logarithm to a `base` of order ℓ^e, if there is one. It needs ℓ^e·a = 0.
///
/// With e = i + j and k = k_0 + ℓ^i·k_1, it solves ℓ^j·a = k_0·(ℓ^j·base), and then a − k_0·base = k_1·(ℓ^i·base).
fn prime_power_log<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    l: &Integer,
    e: u32,
) -> Result<Option<Integer>> {
    if *a == group.identity() {
        return Ok(Some(Integer::new()));
    }
    if e == 1 {
        return if group.is_in_span(a, base, l)? { group.prime_log(a, base, l).map(Some) } else { Ok(None) };
    }
    let i = e / 2;
    let j = e - i;
    let l_to_i = l.clone().pow(i);
    let l_to_j = l.clone().pow(j);

    let low_a = group.repeated(&l_to_j, a)?;
    let low_base = group.repeated(&l_to_j, base)?;
    let Some(k0) = prime_power_log(group, &low_a, &low_base, l, i)? else { return Ok(None) };

    let minus_k0 = l_to_j * &l_to_i - &k0;
    let high_a = group.sum(a, &group.repeated(&minus_k0, base)?)?;
    let high_base = group.repeated(&l_to_i, base)?;
    let Some(k1) = prime_power_log(group, &high_a, &high_base, l, j)? else { return Ok(None) };
    Ok(Some(k0 + k1 * l_to_i))
}

/// The least k ≥ 0 with a = k·base, if there is one, for a `base` of that `order`. The primes of `order` should rise.
pub fn log_within<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    order: &[(Integer, u32)],
) -> Result<Option<Integer>> {
    let n = product(order);
    if group.repeated(&n, a)? != group.identity() {
        return Ok(None);
    }
    // The small primes come first, since they may show cheaply that there is no logarithm. The others come from the
    // largest down, so that a prime which is too large is refused before time is spent on the smaller ones.
    let (cheap, dear): (Vec<_>, Vec<_>) = order.iter().partition(|(l, _)| l.significant_bits() <= TABLE_BITS);
    watch::stage("logarithm", || {
        let mut k = Integer::new();
        for (l, e) in cheap.into_iter().chain(dear.into_iter().rev()) {
            let prime_power = l.clone().pow(e);
            let cofactor = n.clone() / &prime_power;
            let projected_a = group.repeated(&cofactor, a)?;
            let projected_base = group.repeated(&cofactor, base)?;
            let Some(residue) = prime_power_log(group, &projected_a, &projected_base, l, *e)? else { return Ok(None) };
            // The idempotent is 1 modulo ℓ^e, and 0 modulo the cofactor. The two are coprime, so the inverse exists.
            let idempotent = cofactor.clone().invert(&prime_power).unwrap_or_default() * cofactor;
            k += idempotent * residue;
        }
        Ok(Some(k % n))
    })
}

/// Whether the error says that an integer could not be factored within the effort.
fn is_unsplit(error: &Error) -> bool {
    matches!(error, Error::Algebra(cause) if matches!(**cause, AlgebraError::Unsplit { .. }))
}

/// The least k ≥ 0 with a = k·base, if there is one. `order` returns the factored order of `base`, given an effort. In
/// a large group it is not called if a first search finds a small k.
pub fn log<G: Group>(
    group: &G,
    a: &G::Member,
    base: &G::Member,
    effort: u32,
    order: impl Fn(u32) -> Result<Factored>,
) -> Result<Option<Integer>> {
    // In a small group no stage is slow.
    if group.bits() > TABLE_BITS
        && let Some(k) = baby_giant::small_log(group, a, base, first_search_steps(group))?
    {
        return Ok(Some(k));
    }
    let mut factors = order(effort.min(QUICK_EFFORT));
    if factors.as_ref().is_err_and(is_unsplit) {
        if let Some(k) = baby_giant::small_log(group, a, base, longest_search_steps(group))? {
            return Ok(Some(k));
        }
        if effort > QUICK_EFFORT {
            factors = order(effort);
        }
    }
    log_within(group, a, base, &factors?)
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
        let units = Units(&field);
        let base = field.int(7);
        let factors = order(&units, &base, &(field.q() - 1u32), 24, &|| Ok(Vec::new())).unwrap();
        let k = Rng::new(1).below(&product(&factors));
        assert_eq!(log_within(&units, &field.pow(&base, &k).unwrap(), &base, &factors).unwrap(), Some(k));
    }
}
