//! What every kind of value does. Each has a file in `kinds/` that implements [`Object`], and the rest of the language
//! asks a [`Value`] and does not match on it.

use super::table::Table;
use super::{Size, Value};
use crate::algebra::AnyRing;
use crate::error::Error;
use crate::lang::export::save::SessionScript;
use crate::lang::export::systems::ForeignScript;
use crate::lang::failure::{Outcome, fail};
use crate::lang::{Format, Style};
use rug::Integer;
use std::fmt;
use std::sync::Arc;

/// How a result is set out.
pub enum Layout {
    /// As its one line of text.
    Line,
    /// As its items.
    Items,
    /// As some tables.
    Tables(Vec<Arc<Table>>),
    /// As these fields, each with its value.
    Fields(Vec<String>),
}

/// What equal values of one kind have in common, for hashing.
pub enum HashKey {
    /// This text. Where it is empty, all of the kind are compared.
    Text(String),
    /// The element, in whichever ring it meets the others.
    Number,
    /// Equal components.
    Components(Components),
    /// Nothing: the value may equal some of any hash.
    None,
}

/// The parts of a value that decide its hash.
#[derive(Default)]
pub struct Components {
    pub values: Vec<Value>,
    /// Whether it can equal a list, or another value with items, that has other components.
    pub may_equal_lists: bool,
    /// Whether some value of its kind equals 0.
    pub may_equal_zero: bool,
}

/// A kind of value, as a view of one that lives for `'a`.
pub trait Object<'a> {
    /// The one word for the kind, as JSON and `type` have it.
    fn type_name(&self) -> &'static str;

    /// The kind, as a message names it.
    fn description(&self) -> String {
        let article = if self.type_name().starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
        format!("{article} {}", self.type_name())
    }

    /// One line of text, which reads back as an equal value wherever the kind has a literal.
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result;

    /// An expression that rebuilds the value in a saved session, unless its line of text does.
    fn save(&self, _script: &mut SessionScript) -> Outcome<Option<String>> {
        Ok(None)
    }

    /// Adds the statements that make the value in GP, Sage or Magma.
    fn export(&self, _script: &mut ForeignScript) -> Outcome<()> {
        fail(format!("another system takes a ring, an element or a curve, not {}", self.description()))
    }

    /// Whether the value equals another. With `None` the other decides, and after it their items do.
    fn equals(&self, other: &Value) -> Outcome<Option<bool>>;

    fn hash_key(&self) -> Outcome<HashKey>;

    fn layout(&self, _format: Format) -> Outcome<Layout> {
        Ok(Layout::Line)
    }

    /// A drawing that takes the place of the layout. It is given the text of that.
    fn figure(&self, _style: Style, _layout: &str) -> Outcome<Option<String>> {
        Ok(None)
    }

    /// The ring that the value lives over.
    fn ring(&self) -> Option<&'a AnyRing> {
        None
    }

    /// How much the value counts towards the limits on lists.
    fn size(&self) -> Size {
        Size::ONE
    }

    /// The number of items, if the kind has items.
    fn count(&self) -> Option<Integer> {
        None
    }

    /// The item at an offset from 0, which is below the count.
    fn item(&self, _offset: &Integer) -> Value {
        Value::Nothing
    }

    /// The index of the first item.
    fn first_index(&self) -> i32 {
        1
    }

    /// The names that a dot reads.
    fn field_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// The field of one of those names.
    fn field(&self, _name: &str) -> Outcome<Value> {
        Err(Error::Internal("a field has no value").into())
    }
}

/// Some names, as [`Object::field_names`] gives them.
pub fn names(all: &[&str]) -> Vec<String> {
    all.iter().map(|name| (*name).to_owned()).collect()
}
