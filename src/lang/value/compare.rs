//! Equality and order.

use crate::error::Error;
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};
use crate::lang::syntax::Comparison;
use crate::runtime::watch;
use rug::Rational;

impl Value {
    /// Whether two values are equal. The kind of either may decide, and otherwise they are if their items are.
    pub fn equals(&self, other: &Value) -> Outcome<bool> {
        if let Some(are_equal) = self.ask(|object| object.equals(other))? {
            return Ok(are_equal);
        } else if let Some(are_equal) = other.ask(|object| object.equals(self))? {
            return Ok(are_equal);
        } else if self.count().is_none() || self.count() != other.count() {
            return Ok(false);
        }
        for (a, b) in self.items()?.zip(other.items()?) {
            watch::checkpoint()?;
            if !a.equals(&b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The error for a comparison of a valuation with a number that its lower bound does not reach.
fn undecided(number: &Rational) -> Outcome<bool> {
    let needed = number.clone().floor().numer().to_i64().unwrap_or(0) + 1;
    let what = "the valuation of a value that is zero to its precision is too uncertain to compare";
    Err(Error::precision(what, needed).into())
}

/// Whether left < right.
pub fn less(left: &Value, right: &Value) -> Outcome<bool> {
    if let Some(a) = left.as_integer()
        && let Some(b) = right.as_integer()
    {
        return Ok(a < b);
    }
    match (left, right, left.as_rational(), right.as_rational()) {
        (.., Some(a), Some(b)) => Ok(a < b),
        (Value::Text(a), Value::Text(b), ..) => Ok(a < b),

        // `AtLeast(None)` is infinity.
        (Value::AtLeast(None), Value::AtLeast(_), ..) | (Value::AtLeast(None), _, _, Some(_)) => Ok(false),
        (_, Value::AtLeast(None), Some(_), _) => Ok(true),
        (Value::AtLeast(Some(bound)), _, _, Some(b)) if **bound >= b => Ok(false),
        (Value::AtLeast(Some(_)), _, _, Some(b)) => undecided(&b),
        (_, Value::AtLeast(Some(bound)), Some(a), _) if a < **bound => Ok(true),
        (_, Value::AtLeast(Some(_)), Some(a), _) => undecided(&a),
        (Value::AtLeast(Some(bound)), Value::AtLeast(_), ..) => undecided(bound),

        // The first items that differ decide.
        (Value::List(a), Value::List(b), ..) => {
            for (x, y) in a.iter().zip(b.iter()) {
                if !x.equals(y)? {
                    return less(x, y);
                }
            }
            Ok(a.len() < b.len())
        }
        _ => fail(format!("{} and {} have no order", left.kind(), right.kind())),
    }
}

/// Whether `left comparison right`.
pub fn holds(comparison: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    Ok(match comparison {
        Comparison::Equal => left.equals(right)?,
        Comparison::Unequal => !left.equals(right)?,
        Comparison::Less => less(left, right)?,
        Comparison::AtMost => !less(right, left)?,
        Comparison::Greater => less(right, left)?,
        Comparison::AtLeast => !less(left, right)?,
    })
}
