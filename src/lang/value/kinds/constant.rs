//! `nothing`, `true` and `false`.

use crate::lang::Value;
use crate::lang::failure::Outcome;
use crate::lang::value::object::{HashKey, Object};
use std::fmt;

pub struct NothingObject;

pub struct BoolObject(pub bool);

impl Object<'_> for NothingObject {
    fn type_name(&self) -> &'static str {
        "nothing"
    }

    fn description(&self) -> String {
        "nothing".to_owned()
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("nothing")
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Nothing)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(String::new()))
    }
}

impl Object<'_> for BoolObject {
    fn type_name(&self) -> &'static str {
        "boolean"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.0)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Bool(truth) if *truth == self.0)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(self.0.to_string()))
    }
}
