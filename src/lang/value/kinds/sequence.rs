//! AGM sequences, whose items are curves and count from 0.

use crate::algebra::AnyRing;
use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::value::object::{Components, HashKey, Layout, Object};
use crate::lang::{Format, Table, Value};
use crate::lift::Sequence;
use rug::Integer;
use std::fmt;
use std::sync::Arc;

pub struct SequenceObject<'a>(pub &'a Arc<Sequence>);

impl SequenceObject<'_> {
    /// The call that makes the sequence, given the text of its first curve.
    fn call(&self, first: impl fmt::Display) -> String {
        format!("agm_sequence({first}, {})", self.0.multipliers.len())
    }
}

impl<'a> Object<'a> for SequenceObject<'a> {
    fn type_name(&self) -> &'static str {
        "sequence"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.call(self.item(&Integer::ZERO)))
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.shared(self.0, |script| Ok(self.call(script.value(&self.item(&Integer::ZERO))?))).map(Some)
    }

    fn equals(&self, _: &Value) -> Outcome<Option<bool>> {
        Ok(None)
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let values = self.0.curves.iter().cloned().map(Value::from).collect();
        Ok(HashKey::Components(Components { values, may_equal_lists: true, ..Components::default() }))
    }

    /// The formats for programs get one table, and the others those of the paper's Section 6.
    fn layout(&self, format: Format) -> Outcome<Layout> {
        let tables = match format {
            Format::Json | Format::Csv => vec![Table::of_sequence(self.0, None)?],
            Format::Table | Format::Markdown | Format::Latex => Table::paper_style(self.0)?,
        };
        Ok(Layout::Tables(tables.into_iter().map(Arc::new).collect()))
    }

    fn ring(&self) -> Option<&'a AnyRing> {
        Some(self.0.ring())
    }

    fn count(&self) -> Option<Integer> {
        Some(self.0.curves.len().into())
    }

    fn item(&self, offset: &Integer) -> Value {
        self.0.curves[offset.to_usize_wrapping()].clone().into()
    }

    fn first_index(&self) -> i32 {
        0
    }
}
