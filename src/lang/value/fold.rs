//! The sum and the product of a list or a range.

use super::arithmetic::apply;
use super::edit::Edit;
use super::{IntegerRange, Value};
use crate::lang::failure::Outcome;
use crate::lang::syntax::Operator;
use crate::runtime::watch;
use rug::Integer;

/// Combines the items from the left. Lists and strings grow in place.
fn from_the_left(operator: Operator, first: Value, rest: impl Iterator<Item = Value>) -> Outcome<Value> {
    let mut total = first;
    for item in rest {
        watch::checkpoint()?;
        match Edit::appending(&total, &item)?.filter(|_| operator == Operator::Add) {
            Some(edit) => {
                total.admit(0, &total, &edit)?;
                total.edit(&[], edit);
            }
            None => total = apply(operator, &total, &item)?,
        }
    }
    Ok(total)
}

/// Combines each half of the items, and then the two. Exact values grow, and this keeps the operands of one size.
fn by_halves(operator: Operator, items: &[Value]) -> Outcome<Value> {
    if let [only] = items {
        return Ok(only.clone());
    }
    watch::checkpoint()?;
    let (low, high) = items.split_at(items.len() / 2);
    apply(operator, &by_halves(operator, low)?, &by_halves(operator, high)?)
}

/// Whether brackets cannot change the result: the items are rational, or lie in one exact ring.
fn are_associative(items: &[Value]) -> bool {
    let mut rings = items.iter().map(|item| item.as_number().map(|(ring, _)| ring));
    let mut own = None;
    rings.all(|ring| match ring {
        Some(ring) if ring.is_global() && ring.base().is_none() => true,
        Some(ring) => ring.is_exact() && *own.get_or_insert(ring) == ring,
        None => false,
    })
}

fn fold(operator: Operator, all: &Value, empty: usize) -> Outcome<Value> {
    match all {
        Value::List(items) if !items.is_empty() && are_associative(items) => by_halves(operator, items),
        _ => {
            let mut items = all.items()?;
            let first = items.next().unwrap_or(empty.into());
            from_the_left(operator, first, items)
        }
    }
}

/// The sum of the items.
pub fn sum(all: &Value) -> Outcome<Value> {
    let Value::Range(range) = all else { return fold(Operator::Add, all, 0) };
    Ok((range.count() * (range.first.clone() + &range.last) / 2u32).into())
}

/// The product of `count` integers from `first` on.
fn rising_factorial(first: &Integer, count: u64) -> Outcome<Integer> {
    if count <= 16 {
        return Ok((0..count).map(|k| first.clone() + k).product());
    }
    watch::checkpoint()?;
    let half = count / 2;
    Ok(rising_factorial(first, half)? * rising_factorial(&(first.clone() + half), count - half)?)
}

/// The product of the items.
pub fn product(all: &Value) -> Outcome<Value> {
    let Value::Range(range) = all else { return fold(Operator::Multiply, all, 1) };
    let IntegerRange { first, last } = &**range;
    let count = range.count();
    if *first <= 0 && *last >= 0 {
        return Ok(0.into());
    }
    let bits = first.significant_bits().max(last.significant_bits());
    watch::reserve_value(count.to_f64() * f64::from(bits) / 8.0, "the product")?;
    match last.to_u32() {
        // GMP builds a factorial from its primes, which is several times faster.
        Some(n) if *first == 1 || *first == 2 => Ok(Integer::from(Integer::factorial(n)).into()),
        _ => Ok(rising_factorial(first, count.to_u64_wrapping())?.into()),
    }
}
