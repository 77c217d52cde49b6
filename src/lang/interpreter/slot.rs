//! Values while they are in a variable or in the middle of a formula, where a small integer needs no allocation.

use crate::lang::failure::Outcome;
use crate::lang::syntax::{Comparison, Literal, Operator};
use crate::lang::value::{Value, arithmetic, compare};
use rug::Integer;
use std::borrow::Cow;

/// A value, or an integer that fits a word.
#[derive(Clone)]
pub enum Slot {
    Small(i64),
    Boxed(Value),
}

impl From<Value> for Slot {
    fn from(value: Value) -> Self {
        Self::Boxed(value)
    }
}

impl From<&Literal> for Slot {
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Small(n) => Self::Small(*n),
            Literal::Integer(n) => Self::Boxed(n.clone().into()),
            Literal::Text(text) => Self::Boxed(Value::Text(text.clone())),
            Literal::Bool(truth) => Self::Boxed(Value::Bool(*truth)),
        }
    }
}

/// The result of an operator, if it is an integer that fits a word.
#[inline]
pub fn on_words(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::FloorDivide if b > 0 => Some(a.div_euclid(b)),
        Operator::Remainder if b > 0 => Some(a.rem_euclid(b)),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

pub fn compare_words(a: i64, comparison: Comparison, b: i64) -> bool {
    match comparison {
        Comparison::Equal => a == b,
        Comparison::Unequal => a != b,
        Comparison::Less => a < b,
        Comparison::AtMost => a <= b,
        Comparison::Greater => a > b,
        Comparison::AtLeast => a >= b,
    }
}

/// A result, with `amend` applied unless it is a small integer. That one is passed on as a word: copying a whole result
/// just after it was written in parts stalls the processor for longer than a call takes.
#[inline(always)]
pub fn passed_on(result: Outcome<Slot>, amend: impl FnOnce(Outcome<Slot>) -> Outcome<Slot>) -> Outcome<Slot> {
    #[inline(never)]
    fn apart(result: Outcome<Slot>, amend: impl FnOnce(Outcome<Slot>) -> Outcome<Slot>) -> Outcome<Slot> {
        amend(result)
    }
    if let Ok(Slot::Small(n)) = result {
        std::mem::forget(result);
        return Ok(Slot::Small(n));
    }
    apart(result, amend)
}

impl Slot {
    pub const NOTHING: Self = Self::Boxed(Value::Nothing);

    pub fn into_value(self) -> Value {
        match self {
            Self::Small(n) => Integer::from(n).into(),
            Self::Boxed(value) => value,
        }
    }

    pub fn value(&self) -> Cow<'_, Value> {
        match self {
            Self::Small(n) => Cow::Owned(Integer::from(*n).into()),
            Self::Boxed(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        match self {
            Self::Small(n) => Some(*n),
            Self::Boxed(value) => value.as_integer()?.to_i64(),
        }
    }

    /// `self operator other`.
    #[inline]
    pub fn apply(&self, operator: Operator, other: &Self) -> Outcome<Self> {
        match self.as_small().and_then(|a| on_words(operator, a, other.as_small()?)) {
            Some(n) => Ok(Self::Small(n)),
            None => self.apply_boxed(operator, other).map(Self::Boxed),
        }
    }

    fn apply_boxed(&self, operator: Operator, other: &Self) -> Outcome<Value> {
        crate::runtime::watch::checkpoint()?;
        arithmetic::apply(operator, &self.value(), &other.value())
    }

    pub fn negate(&self) -> Outcome<Self> {
        match self.as_small().and_then(i64::checked_neg) {
            Some(n) => Ok(Self::Small(n)),
            None => arithmetic::negate(&self.value()).map(Self::Boxed),
        }
    }

    /// Whether `self comparison other`.
    pub fn holds(&self, comparison: Comparison, other: &Self) -> Outcome<bool> {
        let Some((a, b)) = self.as_small().zip(other.as_small()) else {
            return compare::holds(comparison, &self.value(), &other.value());
        };
        Ok(compare_words(a, comparison, b))
    }
}

/// The number of rounds of a loop over a value.
pub fn rounds(all: &Value) -> Option<Integer> {
    if let Value::Ring(field) = all { field.cardinality() } else { all.count() }
}

/// Calls `visit` on each item of a value until it says to stop, and shows the progress.
pub fn each_item(all: &Value, mut visit: impl FnMut(Slot) -> Outcome<bool>) -> Outcome<()> {
    let total = rounds(all).and_then(|count| count.to_usize()).unwrap_or(usize::MAX);
    let mut step = |done: usize, item: Slot| {
        // The body's own work has checkpoints, so one in some rounds will do, once there have been many.
        if done < 1024 || done.is_multiple_of(16) {
            crate::runtime::watch::progress(done, total)?;
        }
        visit(item)
    };
    if let Value::Range(range) = all
        && let Some(first) = range.first.to_i64()
        && let Some(last) = range.last.to_i64()
    {
        for (done, n) in (first..=last).enumerate() {
            if !step(done, Slot::Small(n))? {
                break;
            }
        }
        return Ok(());
    }
    if let Value::Ring(field) = all {
        for done in 0..total {
            if !step(done, Value::number(field, field.element_number(&done.into())?).into())? {
                break;
            }
        }
        return Ok(());
    }
    for (done, item) in all.items()?.enumerate() {
        if !step(done, item.into())? {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_integers_at_their_edges() {
        use Operator::*;
        let edges = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 3, 63, 1 << 32, i64::MAX];
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            for operator in [Add, Subtract, Multiply, Divide, FloorDivide, Remainder, Power] {
                let [x, y] = [a, b].map(|n| Value::from(Integer::from(n)));
                if let Some(n) = on_words(operator, a, b) {
                    let boxed = arithmetic::apply(operator, &x, &y).ok().map(|value| value.to_string());
                    assert_eq!(boxed, Some(n.to_string()), "{a} {operator:?} {b}");
                }
            }
        }
    }
}
