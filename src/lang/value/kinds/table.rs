//! Tables, whose items are rows and whose fields are columns.

use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::value::Size;
use crate::lang::value::object::{Components, HashKey, Layout, Object};
use crate::lang::value::text::write_list;
use crate::lang::{Format, Table, Value};
use rug::Integer;
use std::fmt;
use std::sync::Arc;

pub struct TableObject<'a>(pub &'a Arc<Table>);

impl Object<'_> for TableObject<'_> {
    fn type_name(&self) -> &'static str {
        "table"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("table(")?;
        write_list(out, self.0.rows.iter())?;
        out.write_str(", headers = ")?;
        write_list(out, self.0.headers.iter().map(|header| Value::from(header.as_str())))?;
        out.write_str(")")
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        let call = |script: &mut SessionScript| {
            let rows = script.list(&self.0.rows, SessionScript::value)?;
            let headers = script.list(&self.0.headers, |_, header| Ok(Value::from(header.as_str()).to_string()))?;
            Ok(format!("table({rows}, headers = {headers})"))
        };
        script.shared(self.0, call).map(Some)
    }

    fn equals(&self, other: &Value) -> Outcome<Option<bool>> {
        Ok(matches!(other, Value::Table(other) if other.headers != self.0.headers).then_some(false))
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        let values = self.0.rows.to_vec();
        Ok(HashKey::Components(Components { values, may_equal_lists: true, ..Components::default() }))
    }

    fn layout(&self, _: Format) -> Outcome<Layout> {
        Ok(Layout::Tables(vec![self.0.clone()]))
    }

    fn size(&self) -> Size {
        self.0.rows.size()
    }

    fn count(&self) -> Option<Integer> {
        Some(self.0.rows.len().into())
    }

    fn item(&self, offset: &Integer) -> Value {
        self.0.rows[offset.to_usize_wrapping()].clone()
    }

    fn field_names(&self) -> Vec<String> {
        self.0.headers.clone()
    }

    fn field(&self, name: &str) -> Outcome<Value> {
        self.0.column_values(self.0.headers.iter().position(|header| header == name).unwrap_or_default())
    }
}
