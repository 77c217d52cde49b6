//! Ranges of integers.

use crate::lang::Value;
use crate::lang::failure::Outcome;
use crate::lang::value::IntegerRange;
use crate::lang::value::object::{Components, HashKey, Object};
use rug::Integer;
use std::fmt;

pub struct RangeObject<'a>(pub &'a IntegerRange);

impl Object<'_> for RangeObject<'_> {
    fn type_name(&self) -> &'static str {
        "range"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}..{}", self.0.first, self.0.last)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(matches!(other, Value::Range(range) if **range == *self.0).then_some(true))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let IntegerRange { first, last } = self.0.clone();
        let values = if first <= last { vec![first.into(), last.into()] } else { Vec::new() };
        Ok(HashKey::Components(Components { values, may_equal_lists: true, ..Components::default() }))
    }

    fn count(&self) -> Option<Integer> {
        Some(self.0.count())
    }

    fn item(&self, offset: &Integer) -> Value {
        (self.0.first.clone() + offset).into()
    }
}
