//! The valuation of a zero: `at_least(k)`, or `infinity`.

use crate::lang::Value;
use crate::lang::failure::Outcome;
use crate::lang::value::compare::less;
use crate::lang::value::object::{HashKey, Object};
use rug::Rational;
use std::fmt;
use std::sync::Arc;

/// The k, unless it is infinite.
pub struct BoundObject<'a>(pub Option<&'a Arc<Rational>>);

impl Object<'_> for BoundObject<'_> {
    fn type_name(&self) -> &'static str {
        "bound"
    }

    fn description(&self) -> String {
        "the valuation of a zero".to_owned()
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(bound) => write!(out, "at_least({bound})"),
            None => out.write_str("infinity"),
        }
    }

    /// A bound equals itself, and differs from whatever it is known to lie above. Anything else is not decided.
    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        match other {
            Value::AtLeast(bound) if bound.as_ref() == self.0 => Ok(Some(true)),
            Value::AtLeast(_) | Value::Number(..) => {
                let own = Value::AtLeast(self.0.cloned());
                match (less(&own, other), less(other, &own)) {
                    (Ok(true), _) | (_, Ok(true)) => Ok(Some(false)),
                    (is_below, is_above) => Ok(Some(is_below? == is_above?)),
                }
            }
            _ => Ok(None),
        }
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::None)
    }
}
