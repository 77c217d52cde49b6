//! Equality and order.

use super::arithmetic::{meet, moved, same_curve};
use super::composition::meet_isogenies;
use crate::algebra::Ring;
use crate::error::Error;
use crate::lang::Value;
use crate::lang::failure::{Outcome, fail};
use crate::lang::syntax::Comparison;
use crate::runtime::watch;
use rug::Rational;
use std::sync::Arc;

/// Whether two values are equal. p-adic values are, if the digits that both know agree.
pub fn equal(left: &Value, right: &Value) -> Outcome<bool> {
    Ok(match (left, right) {
        (Value::Nothing, Value::Nothing) => true,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::Number(r, a), Value::Number(s, b)) => meet((r, a), (s, b)).map(|(ring, a, b)| ring.equal(&a, &b))?,
        (Value::AtLeast(a), Value::AtLeast(b)) if a == b => true,
        (Value::AtLeast(_), Value::AtLeast(_) | Value::Number(..)) | (Value::Number(..), Value::AtLeast(_)) => {
            match (less(left, right), less(right, left)) {
                (Ok(true), _) | (_, Ok(true)) => false,
                (below, above) => below? == above?,
            }
        }
        (Value::Ring(a), Value::Ring(b)) => a == b,
        (Value::Curve(a), Value::Curve(b)) => same_curve(a, b)?.is_some(),
        (Value::Point(e, p), Value::Point(f, q)) => match same_curve(e, f)? {
            Some(curve) => curve.are_equal(&moved(&curve.ring, e, p)?, &moved(&curve.ring, f, q)?)?,
            None => false,
        },
        // A point equals the list that it prints as, and the point at infinity equals 0.
        (Value::Point(curve, point), other) | (other, Value::Point(curve, point)) => {
            let is_zero = point.coordinates().is_none() && other.as_integer().is_some_and(|n| *n == 0);
            is_zero || equal(&Value::numbers(&curve.ring, point.entries(&curve.ring))?, other)?
        }
        (Value::Isogeny(f), Value::Isogeny(g)) => meet_isogenies(f, g).map(|[f, g]| f.equals(&g))??,
        (Value::Polygon(a), Value::Polygon(b)) => a.vertices == b.vertices,
        (Value::Function(f), Value::Function(g)) => Arc::ptr_eq(f, g),
        (Value::Builtin(f), Value::Builtin(g)) => f.name == g.name,
        (Value::Table(a), Value::Table(b)) if a.headers != b.headers => false,
        (Value::Range(a), Value::Range(b)) if a == b => true,
        _ if left.count().is_some() && left.count() == right.count() => {
            for (a, b) in left.items()?.zip(right.items()?) {
                watch::checkpoint()?;
                if !equal(&a, &b)? {
                    return Ok(false);
                }
            }
            true
        }
        _ => false,
    })
}

/// Whether left < right.
pub fn less(left: &Value, right: &Value) -> Outcome<bool> {
    let unknown = |bound: &Rational| {
        let needed = bound.clone().floor().numer().to_i64().unwrap_or(0) + 1;
        Err(Error::precision(
            "the valuation of a value that is zero to its precision is too uncertain to compare",
            needed,
        )
        .into())
    };
    if let (Some(a), Some(b)) = (left.as_integer(), right.as_integer()) {
        return Ok(a < b);
    }
    match (left, right, left.as_rational(), right.as_rational()) {
        (.., Some(a), Some(b)) => Ok(a < b),
        (Value::Text(a), Value::Text(b), ..) => Ok(a < b),
        (Value::AtLeast(None), Value::AtLeast(_), ..) | (Value::AtLeast(None), _, _, Some(_)) => Ok(false),
        (Value::AtLeast(Some(bound)), _, _, Some(b)) => {
            if **bound >= b {
                Ok(false)
            } else {
                unknown(&b)
            }
        }
        (_, Value::AtLeast(None), Some(_), _) => Ok(true),
        (_, Value::AtLeast(Some(bound)), Some(a), _) => {
            if a < **bound {
                Ok(true)
            } else {
                unknown(&a)
            }
        }
        (Value::AtLeast(Some(bound)), Value::AtLeast(_), ..) => unknown(bound),
        (Value::List(a), Value::List(b), ..) => {
            for (x, y) in a.iter().zip(b.iter()) {
                if !equal(x, y)? {
                    return less(x, y);
                }
            }
            Ok(a.len() < b.len())
        }
        _ => fail(format!("{} and {} have no order", left.kind(), right.kind())),
    }
}

pub fn holds(comparison: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    Ok(match comparison {
        Comparison::Equal => equal(left, right)?,
        Comparison::Unequal => !equal(left, right)?,
        Comparison::Less => less(left, right)?,
        Comparison::AtMost => !less(right, left)?,
        Comparison::Greater => less(right, left)?,
        Comparison::AtLeast => !less(left, right)?,
    })
}
