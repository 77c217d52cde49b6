//! The order of a member of a group, from a multiple of it.
//!
//! If m·n kills a, with m and n coprime, the order of a is that of n·a times that of m·a. Halving the list of primes
//! in this way costs O(log r) multiplications of full size for r primes, where one for each prime would cost r.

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

/// The order of `a`, which `multiple` kills. A part of the multiple that the order has no prime of is not factored.
/// `hints` gives numbers that may share a factor with a hard part.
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
