//! A user's functions, and the built-ins.

use crate::lang::Value;
use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::syntax::Definition;
use crate::lang::value::Signature;
use crate::lang::value::object::{HashKey, Object};
use std::fmt;
use std::sync::Arc;

pub struct FunctionObject<'a>(pub &'a Arc<Definition>);

pub struct BuiltinObject<'a>(pub &'a Signature);

impl Object<'_> for FunctionObject<'_> {
    fn type_name(&self) -> &'static str {
        "function"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Definition { name, source, span, .. } = &**self.0;
        write!(out, "fn {name}{}", &source.text[span.start..span.end])
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        let statement = fmt::from_fn(|out| self.write(out));
        script.shared(self.0, |script| Ok(script.binding(&statement.to_string(), &self.0.name))).map(Some)
    }

    /// Only a function itself is known to do the same.
    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Function(other) if Arc::ptr_eq(other, self.0))))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(self.0.name.to_string()))
    }
}

impl Object<'_> for BuiltinObject<'_> {
    fn type_name(&self) -> &'static str {
        "function"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.name)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(Some(matches!(other, Value::Builtin(other) if other.name == self.0.name)))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Text(self.0.name.to_string()))
    }
}
