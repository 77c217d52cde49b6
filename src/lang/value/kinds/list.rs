//! Lists.

use crate::lang::export::save::SessionScript;
use crate::lang::failure::Outcome;
use crate::lang::value::object::{Components, HashKey, Layout, Object};
use crate::lang::value::text::write_list;
use crate::lang::value::{List, Size};
use crate::lang::{Format, Value};
use rug::Integer;
use std::fmt;
use std::sync::Arc;

pub struct ListObject<'a>(pub &'a Arc<List>);

impl Object<'_> for ListObject<'_> {
    fn type_name(&self) -> &'static str {
        "list"
    }

    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write_list(out, self.0.iter())
    }

    fn save(&self, script: &mut SessionScript) -> Outcome<Option<String>> {
        script.shared_if_long(self.0, |script| script.list(self.0, SessionScript::value)).map(Some)
    }

    fn equals(&self, _: &Value) -> Outcome<Option<bool>> {
        Ok(None)
    }

    fn hash_key(&self) -> Outcome<HashKey> {
        Ok(HashKey::Components(Components { values: self.0.to_vec(), may_equal_lists: true, ..Components::default() }))
    }

    fn layout(&self, _: Format) -> Outcome<Layout> {
        Ok(Layout::Items)
    }

    fn size(&self) -> Size {
        self.0.size()
    }

    fn count(&self) -> Option<Integer> {
        Some(self.0.len().into())
    }

    fn item(&self, offset: &Integer) -> Value {
        self.0[offset.to_usize_wrapping()].clone()
    }
}
