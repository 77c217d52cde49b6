//! The order of a member of a group, from a multiple of it.
//!
//! The group is written additively, and n *kills* a if n·a = 0. If m·n kills a, with m and n coprime, the order of a is
//! the order of n·a times the order of m·a. For r primes, halving the list of primes in this way costs O(log r)
//! multiplications by integers of full size, whereas treating each prime separately would cost r of them.

use super::Group;
use crate::algebra::integer;
use crate::error::Result;
use rug::Integer;
use rug::ops::Pow;

/// A positive integer as its primes with their exponents.
pub type Factored = Vec<(Integer, u32)>;

/// The integer with these factors.
pub fn product(factors: &[(Integer, u32)]) -> Integer {
    factors.iter().map(|(p, exponent)| p.clone().pow(exponent)).product()
}

/// The order of `a`, which the number with these `factors` kills.
pub fn order_within<G: Group>(group: &G, a: &G::Member, factors: &[(Integer, u32)]) -> Result<Factored> {
    if *a == group.identity() || factors.is_empty() {
        return Ok(Vec::new());
    }
    // A single prime power p^most kills `a`, so the order is found by multiplying by p until the result is zero.
    if let [(p, most)] = factors {
        let mut multiple = a.clone();
        let mut exponent = 0;
        while multiple != group.identity() && exponent < *most {
            multiple = group.repeated(p, &multiple)?;
            exponent += 1;
        }
        return Ok(if exponent == 0 { Vec::new() } else { vec![(p.clone(), exponent)] });
    }
    let (m, n) = factors.split_at(factors.len() / 2);
    let mut order = order_within(group, &group.repeated(&product(n), a)?, m)?;
    order.extend(order_within(group, &group.repeated(&product(m), a)?, n)?);
    Ok(order)
}

/// The factored order of `a`, which `multiple` must kill. A composite divisor of `multiple` that is prime to the order
/// is left unfactored. `effort` bounds the work of factoring, and `hints` gives numbers that may share a factor with a
/// divisor that is hard to factor.
pub fn order<G: Group>(
    group: &G,
    a: &G::Member,
    multiple: &Integer,
    effort: u32,
    hints: integer::Hints,
) -> Result<Factored> {
    let is_needed = |part: &Integer| {
        let without_part = integer::coprime_part(multiple, part);
        Ok(group.repeated(&without_part, a)? != group.identity())
    };
    let factors = integer::factor_where(multiple, effort, &is_needed, hints)?;
    order_within(group, a, &factors)
}
