//! The values of the language, as a program sees them.

use super::error::Error;
use crate::lang;
use rug::Integer;
use std::fmt;

/// Any value of agm's language: a number, a ring, a curve, a list and so on. A clone is cheap.
///
/// It prints as the shell prints it on one line. Built-ins compute with it through
/// [`Session::call`](super::Session::call).
#[derive(Clone)]
pub struct Value(pub(super) lang::Value);

impl Value {
    /// A list, unless it is above a limit.
    pub fn list(items: impl IntoIterator<Item = Value>) -> Result<Self, Error> {
        lang::Value::list(items.into_iter().map(|item| item.0)).map(Self).map_err(Error::of)
    }

    /// The word that the built-in `type` gives, such as `"integer"`, `"curve"` or `"nothing"`.
    pub fn type_name(&self) -> &'static str {
        self.0.type_name()
    }

    /// The integer, if this is one.
    pub fn as_integer(&self) -> Option<&Integer> {
        self.0.as_integer()
    }

    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let lang::Value::Bool(truth) = self.0 { Some(truth) } else { None }
    }

    /// The string, if this is one.
    pub fn as_str(&self) -> Option<&str> {
        if let lang::Value::Text(text) = &self.0 { Some(text) } else { None }
    }

    /// The items of a list or a range, the rows of a table, or the curves of a sequence.
    pub fn items(&self) -> Result<Vec<Value>, Error> {
        Ok(self.0.stored().map_err(Error::of)?.into_iter().map(Self).collect())
    }

    /// The names that [`Value::field`] takes.
    pub fn field_names(&self) -> Vec<String> {
        self.0.field_names()
    }

    /// What `value.name` is in the language.
    pub fn field(&self, name: &str) -> Result<Value, Error> {
        self.0.field(name).map(Self).map_err(Error::of)
    }

    /// What `==` says in the language. It fails for elements of unrelated rings.
    pub fn equals(&self, other: &Value) -> Result<bool, Error> {
        self.0.equals(&other.0).map_err(Error::of)
    }
}

impl From<Integer> for Value {
    fn from(n: Integer) -> Self {
        Self(n.into())
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Integer::from(n).into()
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self(lang::Value::Bool(truth))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
