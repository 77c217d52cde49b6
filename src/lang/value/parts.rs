//! The parts of a value: its items, and what a dot or an index reads.

use super::List;
use crate::lang::failure::{Outcome, fail};
use crate::lang::{Failure, Value};
use rug::Integer;

impl Value {
    /// The number of items, if this has items.
    pub fn count(&self) -> Option<Integer> {
        self.ask(|object| object.count())
    }

    /// The item at an offset from 0, which is below [`Value::count`].
    pub fn item(&self, offset: &Integer) -> Value {
        self.ask(|object| object.item(offset))
    }

    /// The items, one at a time.
    pub fn items(&self) -> Outcome<impl Iterator<Item = Value>> {
        let Some(count) = self.count() else { return fail(format!("expected a list or a range, not {}", self.kind())) };
        Ok((0u64..).take_while(move |&k| k < count).map(|k| self.item(&k.into())))
    }

    /// All the items at once.
    pub fn stored(&self) -> Outcome<Vec<Value>> {
        List::reserve(self.count().unwrap_or_default().to_f64())?;
        Ok(self.items()?.collect())
    }

    /// The names that [`Value::field`] takes.
    pub fn field_names(&self) -> Vec<String> {
        self.ask(|object| object.field_names())
    }

    /// `value.name`.
    pub fn field(&self, name: &str) -> Outcome<Value> {
        let names = self.field_names();
        if names.iter().any(|field| field == name) {
            return self.ask(|object| object.field(name));
        }
        let failure = Failure::new(format!("{} has no field `{name}`", self.kind()));
        Err(if names.is_empty() { failure } else { failure.hint(format!("its fields are {}", names.join(", "))) }
            .into())
    }

    /// The offset from 0 of an index.
    pub fn offset(&self, index: &Value) -> Outcome<Integer> {
        let Some(count) = self.count() else { return fail(format!("{} has no entries", self.kind())) };
        let Some(number) = index.as_integer() else {
            return fail(format!("an index must be an integer, not {}", index.kind()));
        };
        let first = self.ask(|object| object.first_index());
        let offset = number.clone() - first;
        if offset < 0 || offset >= count {
            let last = count + first - 1;
            return fail(format!("the index {} is out of range: the entries are {first}..{last}", index.brief()));
        }
        Ok(offset)
    }

    /// `value[index]`, for one index or for a list of them.
    pub fn entry(&self, index: &Value) -> Outcome<Value> {
        match (self, index) {
            (Self::Point(..), _) => Self::list([self.field("x")?, self.field("y")?])?.entry(index),
            (_, Self::List(_) | Self::Range(_)) => Self::try_list(index.items()?.map(|index| self.entry(&index))),
            _ => Ok(self.item(&self.offset(index)?)),
        }
    }
}
